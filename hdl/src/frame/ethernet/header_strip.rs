//! The last step of opening a frame.

use super::kept_lanes::KeptLanes;
use super::layout::{HEADER, HEADER_AT};
use super::position::Position;
use crate::parts::{Mask, PortRegister, frames_in, frames_out};
use crate::rtl::*;

/// Removes the four bytes after the two addresses. The addresses are delayed to meet what follows,
/// so that the frame has no gap. It takes good frames of 24 bytes or more, in which the bytes that
/// are not kept are zero.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct HeaderStrip {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    offered: Signal<Local>,
    step: Signal<Local>,
    input_ended: Signal<Local>,
    rest_keep: Signal<Local, Word>,
    /// The last beat has been taken, and bytes are left in the delay.
    flushing: Register,
    delayed_data: Register<Word>,
    delayed_keep: Register<Word>,
    own_bytes: Mask,
    /// The beat, above the delayed bytes.
    data: Join,
    keep: Join,
    kept: KeptLanes,
    position: Position,
    past_addresses: Network,
    addresses: Mask,
    rest: Mask,
    output: PortRegister,
    delay_filled: Constant<usize>,
    header_bytes: Constant<usize>,
    header_bits: Constant<usize>,
    lanes: Constant<usize>,
    width: Constant<usize>,
}

impl HeaderStrip {
    pub(super) fn new(lanes: usize) -> Self {
        let delay = HEADER.len().next_multiple_of(lanes);
        let position = Position::new(lanes, HEADER_AT.start + delay);
        Self {
            about: About::of::<Self>("header_strip"),
            s_frame: frames_in(lanes),
            m_frame: frames_out(lanes),
            rest_keep: Signal::word(lanes + delay),
            delayed_data: Register::word(8 * delay),
            delayed_keep: Register::word(delay),
            own_bytes: Mask::new(1, 8 * lanes),
            data: Join::new(&[8 * lanes, 8 * delay]),
            keep: Join::new(&[lanes, delay]),
            past_addresses: position.lanes_in(HEADER_AT.start + delay..),
            addresses: Mask::new(lanes, 8),
            rest: Mask::new(lanes, 8),
            output: PortRegister::new(lanes),
            delay_filled: position.reaches(delay),
            header_bytes: Constant::distance(HEADER.len()),
            header_bits: Constant::distance(8 * HEADER.len()),
            lanes: Constant::distance(lanes),
            width: Constant::distance(8 * lanes),
            kept: KeptLanes::new(lanes),
            position,
            ..Self::default()
        }
    }
}

impl Logic for HeaderStrip {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, delayed_data, delayed_keep);
        clock!(self, clock, flushing, position, output);
        self.own_bytes.d.next = self.s_frame.tdata.val();
        self.own_bytes.keep.next = (!self.flushing.q.val()).into();
        self.data.parts[0].next = self.own_bytes.q.val();
        self.data.parts[1].next = self.delayed_data.q.val();
        self.kept.tkeep.next = self.s_frame.tkeep.val();
        self.kept.ignore.next = self.flushing.q.val();
        self.keep.parts[0].next = self.kept.q.val();
        self.keep.parts[1].next = self.delayed_keep.q.val();
        self.rest_keep.next = self.keep.output.val() >> self.header_bytes.val();
        self.offered.next = self.flushing.q.val() || self.s_frame.tvalid.val();
        self.input_ended.next = self.flushing.q.val() || self.s_frame.tlast.val();

        self.past_addresses.input.next = self.position.q.val();
        self.addresses.d.next = bit_cast(self.data.output.val(), self.addresses.d.width());
        self.rest.d.next =
            bit_cast(self.data.output.val() >> self.header_bits.val(), self.rest.d.width());
        self.addresses.keep.next = !self.past_addresses.output.val();
        self.rest.keep.next = self.past_addresses.output.val();

        self.output.rst.next = self.rst.val();
        self.output.s_frame.tvalid.next =
            self.offered.val() && self.position.q.val().get_bit(self.delay_filled.val());
        self.output.s_frame.tdata.next = self.addresses.q.val() | self.rest.q.val();
        self.output.s_frame.tkeep.next =
            self.addresses.keep.val() | bit_cast(self.rest_keep.val(), self.rest.keep.width());
        self.output.s_frame.tlast.next =
            self.input_ended.val() && !self.rest_keep.val().get_bit(self.lanes.val());
        self.output.s_frame.tuser.next = false;
        self.s_frame.tready.next = self.output.s_frame.tready.val() && !self.flushing.q.val();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);

        self.step.next = self.offered.val() && self.output.s_frame.tready.val();
        self.position.rst.next = self.rst.val();
        self.position.step.next = self.step.val();
        self.position.last.next = self.output.s_frame.tlast.val();
        self.flushing.d.next = (self.flushing.q.val()
            || (self.step.val() && self.s_frame.tlast.val()))
            && !(self.step.val() && self.output.s_frame.tlast.val());
        if self.step.val() {
            self.delayed_data.d.next =
                bit_cast(self.data.output.val() >> self.width.val(), self.delayed_data.q.width());
            self.delayed_keep.d.next =
                bit_cast(self.keep.output.val() >> self.lanes.val(), self.delayed_keep.q.width());
        }
        if self.rst.val() {
            self.flushing.d.next = false;
        }
    }
}

#[test]
fn bytes_12_to_15_go() {
    use crate::stream_bench::{EVERY_WIDTH, Stage, beats, frames};
    for lanes in EVERY_WIDTH {
        let mut frames = frames(24..=48);
        let shorter = Stage::new(&HeaderStrip::new(lanes), lanes).pass(&beats(&frames, lanes));
        frames.iter_mut().for_each(|(bytes, _)| _ = bytes.drain(12..16));
        assert_eq!(shorter, frames);
    }
}
