//! An Ethernet tagger.

use super::field_swap::FieldSwap;
use super::header_insert::HeaderInsert;
use super::layout::{HEADER_AT, NUMBER_BYTES};
use super::number_supply::NumberSupply;
use super::zero_fill::ZeroFill;
use crate::FrameDesign;
use crate::frame::ports::{CorePorts, KeyStatus, Nesting};
use crate::parts::{Advance, FrameGate, KeyInterlock, PortRegister, RegisterSlice};
use crate::rtl::*;

/// Seals Ethernet frames, so that they are still Ethernet frames.
///
/// frames -> gate -> fill -> insert -> slice -> core -> swap -> output -> frames
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Tagger {
    about: About,
    io: CorePorts,
    interlock: KeyInterlock,
    numbers: NumberSupply,
    gate: FrameGate,
    fill: ZeroFill,
    insert: HeaderInsert,
    /// Its `tready` is a register, and moves all three stages before it.
    slice: RegisterSlice,
    core: OneOf<CorePorts>,
    /// Moves the number behind the header. It holds the number for as long as the core waits for
    /// its pad, so that wait is no gap on the wire.
    swap: FieldSwap,
    output: PortRegister,
}

variant_of!(CorePorts: Tagger);

impl Tagger {
    pub(super) fn new(core: OneOf<CorePorts>, design: &FrameDesign, nesting: Nesting) -> Self {
        let lanes = design.width() / 8;
        Self {
            about: nesting.about(About::of::<Self>("ethernet")),
            io: CorePorts::of(design),
            interlock: KeyInterlock::new(),
            numbers: NumberSupply::new(),
            gate: FrameGate::new(lanes, Advance::WithNext),
            fill: ZeroFill::new(lanes),
            insert: HeaderInsert::new(lanes),
            slice: RegisterSlice::new(lanes),
            core,
            swap: FieldSwap::new(lanes, NUMBER_BYTES, HEADER_AT.end, Advance::WithNext),
            output: PortRegister::new(lanes),
        }
    }
}

impl Logic for Tagger {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, interlock, numbers, gate, fill, insert, slice, core);
        clock!(self, io.clock, swap, output);
        self.interlock.rst.next = self.io.rst.val();
        self.numbers.rst.next = self.io.rst.val();
        self.gate.rst.next = self.io.rst.val();
        self.fill.rst.next = self.io.rst.val();
        self.insert.rst.next = self.io.rst.val();
        self.slice.rst.next = self.io.rst.val();
        self.core.rst.next = self.io.rst.val();
        self.swap.rst.next = self.io.rst.val();
        self.output.rst.next = self.io.rst.val();

        Stream::join(&mut self.io.s_axis_frame, &mut self.gate.s_frame);
        Stream::join(&mut self.gate.m_frame, &mut self.fill.s_frame);
        Stream::join(&mut self.fill.m_frame, &mut self.insert.s_frame);
        Stream::join(&mut self.insert.m_frame, &mut self.slice.s_frame);
        Stream::join(&mut self.slice.m_frame, &mut self.core.s_axis_frame);
        Stream::join(&mut self.core.m_axis_frame, &mut self.swap.s_frame);
        Stream::join(&mut self.swap.m_frame, &mut self.output.s_frame);
        Stream::join(&mut self.output.m_frame, &mut self.io.m_axis_frame);

        Stream::join(&mut self.io.s_axis_key, &mut self.interlock.s_key);
        Stream::join(&mut self.interlock.m_key, &mut self.core.s_axis_key);
        self.interlock.key_usable.next = self.core.key.loaded.val() && self.numbers.available.val();
        self.interlock.busy.next = self.gate.busy.val()
            || self.fill.m_frame.tvalid.val()
            || self.insert.m_frame.tvalid.val()
            || self.slice.m_frame.tvalid.val();
        self.numbers.key_taken.next =
            self.interlock.m_key.tvalid.val() && self.core.s_axis_key.tready.val();
        self.numbers.key_byte.next = self.io.s_axis_key.tdata.val();
        self.numbers.key_last.next = self.io.s_axis_key.tlast.val();
        self.numbers.take.next = self.gate.starts.val();
        self.gate.open.next = self.interlock.open.val();

        Stream::join(&mut self.core.m_axis_number, &mut self.io.m_axis_number);
        Stream::join(&mut self.io.s_axis_pad, &mut self.core.s_axis_pad);
        KeyStatus::join(&mut self.core.key, &mut self.io.key);
    }
}
