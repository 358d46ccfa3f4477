use super::key_register::KeyChange;
use super::limit::Limit;
use super::map::{DROPPED, FORGED, GOOD, MALFORMED, REPLAYED, UNSEALED};
use super::register_file::RegisterFile;
use super::rx_limit::RxLimit;
use crate::FrameDesign;
use crate::frame::ports::{AxiLite, CorePorts, KeyStatus, Nesting, Verdict};
use crate::frame::shape::Shape;
use crate::rtl::*;

/// A verifier behind AXI4-Lite registers.
///
/// frames -> core -> limit -> frames
/// bus    -> registers -> core
#[derive(LogicBlock, Documented, DocumentedFields)]
pub(super) struct Verifier {
    about: About,
    io: CorePorts,
    events: Join,
    registers: RegisterFile,
    core: OneOf<CorePorts>,
    limit: RxLimit,
}

variant_of!(CorePorts: Verifier);

impl Verifier {
    pub(super) fn new(core: OneOf<CorePorts>, design: &FrameDesign, nesting: Nesting) -> Self {
        let all = [GOOD, FORGED, REPLAYED, MALFORMED, UNSEALED, DROPPED];
        let is_present = all.map(|it| !it.needs_ethernet || design.scheme().is_ethernet());
        let counters: Vec<_> =
            all.into_iter().zip(is_present).filter(|it| it.1).map(|it| it.0).collect();
        let widths: Vec<usize> = is_present.into_iter().rev().map(usize::from).collect();
        Self {
            about: nesting.about(About::of::<Self>("registers")),
            io: CorePorts::of(design),
            events: Join::new(&widths),
            registers: RegisterFile::new(&counters),
            core,
            limit: RxLimit::new(&Shape::of(design), design.most_frames()),
        }
    }
}

impl Logic for Verifier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, registers, core, limit);
        self.registers.rst.next = self.io.rst.val();
        self.core.rst.next = self.io.rst.val();
        self.limit.rst.next = self.io.rst.val();

        Stream::join(&mut self.io.s_axis_frame, &mut self.core.s_axis_frame);
        Stream::join(&mut self.core.m_axis_frame, &mut self.limit.s_frame);
        Stream::join(&mut self.limit.m_frame, &mut self.io.m_axis_frame);
        Stream::join(&mut self.core.m_axis_number, &mut self.io.m_axis_number);
        Stream::join(&mut self.io.s_axis_pad, &mut self.core.s_axis_pad);

        AxiLite::join(&mut self.io.s_axil, &mut self.registers.s_axil);
        Stream::join(&mut self.registers.m_key, &mut self.core.s_axis_key);
        KeyChange::join(&mut self.registers.change, &mut self.limit.change);
        KeyStatus::join(&mut self.core.key, &mut self.registers.key);
        KeyStatus::join(&mut self.core.key, &mut self.io.key);
        Limit::join(&mut self.registers.limit, &mut self.limit.limit);
        self.io.irq.next = self.limit.limit.waiting.val();

        Verdict::join(&mut self.core.frame, &mut self.io.frame);
        self.io.accepted_number.next = self.core.accepted_number.val();
        self.io.frame_unsealed.next = self.core.frame_unsealed.val();
        self.io.frame_dropped.next = self.core.frame_dropped.val();
        self.limit.authentic.next = self.core.frame.authentic.val();
        self.limit.accepted_number.next = self.core.accepted_number.val();
        self.events.parts[5].next = self.core.frame.authentic.val().into();
        self.events.parts[4].next = self.core.frame.forged.val().into();
        self.events.parts[3].next = self.core.frame.replayed.val().into();
        self.events.parts[2].next = self.core.frame.malformed.val().into();
        self.events.parts[1].next = self.core.frame_unsealed.val().into();
        self.events.parts[0].next = self.core.frame_dropped.val().into();
        self.registers.events.next = self.events.output.val();
    }
}
