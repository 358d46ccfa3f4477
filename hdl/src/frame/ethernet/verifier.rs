//! An Ethernet verifier.

use super::field_swap::FieldSwap;
use super::frame_filter::FrameFilter;
use super::header_check::{Findings, HeaderCheck};
use super::header_strip::HeaderStrip;
use super::layout::{HEADER_AT, NUMBER_BYTES};
use crate::FrameDesign;
use crate::frame::ports::{CorePorts, KeyStatus, Nesting, Verdict};
use crate::parts::{Advance, Fifo, FifoSpec, KeyInterlock};
use crate::rtl::*;

/// The beats that can wait for the core. A forged number makes it wait for two pads out of turn,
/// and one block RAM is this deep at its widest.
const FIFO_ROWS: usize = 256;

/// Checks sealed Ethernet frames, and delivers what was sealed. The wire cannot wait, so nothing
/// before the FIFO stalls.
///
/// frames -> check -> filter -> fifo -> swap -> core -> strip -> frames
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Verifier {
    about: About,
    io: CorePorts,
    interlock: KeyInterlock,
    check: HeaderCheck,
    filter: FrameFilter,
    fifo: Fifo,
    /// Moves the number to the front. It takes in the addresses and the header while the core
    /// closes the frame before, so that the two do not both cost time.
    swap: FieldSwap,
    core: OneOf<CorePorts>,
    strip: HeaderStrip,
}

variant_of!(CorePorts: Verifier);

impl Verifier {
    pub(super) fn new(core: OneOf<CorePorts>, design: &FrameDesign, nesting: Nesting) -> Self {
        let lanes = design.width() / 8;
        let smallest = FifoSpec::sized(design.width(), FrameFilter::overrun(lanes), None);
        Self {
            about: nesting.about(About::of::<Self>("ethernet")),
            io: CorePorts::of(design),
            interlock: KeyInterlock::new(),
            check: HeaderCheck::new(lanes, design.scheme().tag_bytes()),
            filter: FrameFilter::new(lanes),
            fifo: Fifo::new(FifoSpec { rows: FIFO_ROWS, drives_port: false, ..smallest })
                .with_empty(),
            swap: FieldSwap::new(lanes, HEADER_AT.end, NUMBER_BYTES, Advance::WhenFree),
            core,
            strip: HeaderStrip::new(lanes),
        }
    }
}

impl Logic for Verifier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, interlock, check, filter, fifo, swap, core, strip);
        self.interlock.rst.next = self.io.rst.val();
        self.check.rst.next = self.io.rst.val();
        self.filter.rst.next = self.io.rst.val();
        self.fifo.rst.next = self.io.rst.val();
        self.swap.rst.next = self.io.rst.val();
        self.core.rst.next = self.io.rst.val();
        self.strip.rst.next = self.io.rst.val();

        Stream::join(&mut self.io.s_axis_frame, &mut self.check.s_frame);
        Stream::join(&mut self.check.m_frame, &mut self.filter.s_frame);
        Stream::join(&mut self.filter.m_frame, &mut self.fifo.s_frame);
        Stream::join(&mut self.fifo.m_frame, &mut self.swap.s_frame);
        Stream::join(&mut self.swap.m_frame, &mut self.core.s_axis_frame);
        Stream::join(&mut self.core.m_axis_frame, &mut self.strip.s_frame);
        Stream::join(&mut self.strip.m_frame, &mut self.io.m_axis_frame);
        Findings::join(&mut self.check.beat, &mut self.filter.beat);
        self.filter.fifo_room.next = self.fifo.room.val();
        self.filter.fifo_empty.next = self.fifo.empty.val();

        Stream::join(&mut self.io.s_axis_key, &mut self.interlock.s_key);
        Stream::join(&mut self.interlock.m_key, &mut self.core.s_axis_key);
        self.interlock.key_usable.next = self.core.key.loaded.val();
        self.interlock.busy.next =
            self.filter.busy.val() || !self.fifo.empty.val() || self.swap.m_frame.tvalid.val();
        self.filter.open.next = self.interlock.open.val();

        Stream::join(&mut self.core.m_axis_number, &mut self.io.m_axis_number);
        Stream::join(&mut self.io.s_axis_pad, &mut self.core.s_axis_pad);
        KeyStatus::join(&mut self.core.key, &mut self.io.key);
        Verdict::join(&mut self.core.frame, &mut self.io.frame);
        self.io.accepted_number.next = self.core.accepted_number.val();
        self.io.frame_unsealed.next = self.filter.unsealed.val();
        self.io.frame_dropped.next = self.filter.dropped.val();
    }
}
