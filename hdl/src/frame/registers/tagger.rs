use super::key_register::KeyChange;
use super::limit::Limit;
use super::map::{GOOD, MALFORMED};
use super::register_file::RegisterFile;
use super::tx_limit::TxLimit;
use crate::FrameDesign;
use crate::frame::ports::{AxiLite, CorePorts, KeyStatus, Nesting};
use crate::frame::shape::Shape;
use crate::frame::timing::TxTiming;
use crate::rtl::*;

/// A tagger behind AXI4-Lite registers.
///
/// frames -> limit -> core -> frames
/// bus    -> registers -> limit -> core
#[derive(LogicBlock, Documented, DocumentedFields)]
pub(super) struct Tagger {
    about: About,
    io: CorePorts,
    frame_leaves: Signal<Local>,
    events: Join,
    registers: RegisterFile,
    limit: TxLimit,
    core: OneOf<CorePorts>,
}

variant_of!(CorePorts: Tagger);

impl Tagger {
    pub(super) fn new(core: OneOf<CorePorts>, design: &FrameDesign, nesting: Nesting) -> Self {
        let (shape, counters) = (&Shape::of(design), [GOOD, MALFORMED]);
        let shortest = design.scheme().sealed_bytes(1).div_ceil(shape.lanes);
        Self {
            about: nesting.about(About::of::<Self>("registers")),
            io: CorePorts::of(design),
            frame_leaves: Signal::bit(),
            events: Join::new(&counters.map(|_| 1)),
            registers: RegisterFile::new(&counters),
            limit: TxLimit::new(shape, TxTiming::of(shape).shared.period.max(shortest)),
            core,
        }
    }
}

impl Logic for Tagger {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, registers, limit, core);
        self.registers.rst.next = self.io.rst.val();
        self.limit.rst.next = self.io.rst.val();
        self.core.rst.next = self.io.rst.val();

        Stream::join(&mut self.io.s_axis_frame, &mut self.limit.s_frame);
        Stream::join(&mut self.limit.m_frame, &mut self.core.s_axis_frame);
        Stream::join(&mut self.core.m_axis_frame, &mut self.io.m_axis_frame);
        Stream::join(&mut self.core.m_axis_number, &mut self.io.m_axis_number);
        Stream::join(&mut self.io.s_axis_pad, &mut self.core.s_axis_pad);

        AxiLite::join(&mut self.io.s_axil, &mut self.registers.s_axil);
        Stream::join(&mut self.registers.m_key, &mut self.limit.s_key);
        Stream::join(&mut self.limit.m_key, &mut self.core.s_axis_key);
        KeyChange::join(&mut self.registers.change, &mut self.limit.change);
        KeyStatus::join(&mut self.core.key, &mut self.registers.key);
        KeyStatus::join(&mut self.core.key, &mut self.io.key);
        self.limit.key_loaded.next = self.core.key.loaded.val();
        Limit::join(&mut self.registers.limit, &mut self.limit.limit);
        self.io.irq.next = self.limit.limit.waiting.val();

        self.frame_leaves.next = self.core.m_axis_frame.tvalid.val()
            && self.core.m_axis_frame.tlast.val()
            && self.io.m_axis_frame.tready.val();
        self.events.parts[1].next =
            (self.frame_leaves.val() && !self.core.m_axis_frame.tuser.val()).into();
        self.events.parts[0].next =
            (self.frame_leaves.val() && self.core.m_axis_frame.tuser.val()).into();
        self.registers.events.next = self.events.output.val();
    }
}
