//! The second step of sealing.

use super::kept_lanes::KeptLanes;
use super::layout::{HEADER, HEADER_AT, header_byte};
use super::position::Position;
use crate::parts::{Advance, Mask, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

/// Inserts 88 B5 52 01 after the two addresses. What follows comes out of a delay of four bytes,
/// which is flushed at the end. A frame must have 16 bytes or more.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct HeaderInsert {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    step: Signal<Local>,
    input_ended: Signal<Local>,
    /// The last beat has been taken, and bytes are left in the delay.
    flushing: Register,
    delayed_data: Register<Word>,
    delayed_keep: Register<Word>,
    delayed_user: Register,
    /// The beat, above the delayed bytes.
    data: Join,
    keep: Join,
    kept: KeptLanes,
    position: Position,
    in_addresses: Network,
    header: Network,
    past_header: Network,
    addresses: Mask,
    rest: Mask,
    output: StreamRegister,
    lanes: Constant<usize>,
    width: Constant<usize>,
}

impl HeaderInsert {
    pub(super) fn new(lanes: usize) -> Self {
        let (position, delay) = (Position::new(lanes, HEADER_AT.end), HEADER.len());
        Self {
            about: About::of::<Self>("header_insert"),
            s_frame: frames_in(lanes),
            m_frame: frames_out(lanes),
            delayed_data: Register::word(8 * delay),
            delayed_keep: Register::word(delay),
            data: Join::new(&[8 * lanes, 8 * delay]),
            keep: Join::new(&[lanes, delay]),
            in_addresses: position.lanes_in(..HEADER_AT.start),
            header: position.bytes(header_byte),
            past_header: position.lanes_in(HEADER_AT.end..),
            addresses: Mask::new(lanes, 8),
            rest: Mask::new(lanes, 8),
            output: StreamRegister::new(lanes, Advance::WithNext),
            lanes: Constant::distance(lanes),
            width: Constant::distance(8 * lanes),
            kept: KeptLanes::new(lanes),
            position,
            ..Self::default()
        }
    }
}

impl Logic for HeaderInsert {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, delayed_data, delayed_keep, delayed_user);
        clock!(self, clock, flushing, position, output);
        self.data.parts[0].next = self.s_frame.tdata.val();
        self.data.parts[1].next = self.delayed_data.q.val();
        self.kept.tkeep.next = self.s_frame.tkeep.val();
        self.kept.ignore.next = self.flushing.q.val();
        self.keep.parts[0].next = self.kept.q.val();
        self.keep.parts[1].next = self.delayed_keep.q.val();
        self.output.s_frame.tuser.next = self.s_frame.tuser.val();
        if self.flushing.q.val() {
            self.output.s_frame.tuser.next = self.delayed_user.q.val();
        }
        self.input_ended.next = self.flushing.q.val() || self.s_frame.tlast.val();

        self.in_addresses.input.next = self.position.q.val();
        self.header.input.next = self.position.q.val();
        self.past_header.input.next = self.position.q.val();
        self.addresses.d.next = self.s_frame.tdata.val();
        self.addresses.keep.next = self.in_addresses.output.val();
        self.rest.d.next = bit_cast(self.data.output.val(), self.rest.d.width());
        self.rest.keep.next = self.past_header.output.val();

        self.output.rst.next = self.rst.val();
        self.output.s_frame.tvalid.next = self.flushing.q.val() || self.s_frame.tvalid.val();
        self.output.s_frame.tdata.next =
            self.addresses.q.val() | self.header.output.val() | self.rest.q.val();
        self.output.s_frame.tkeep.next = !self.past_header.output.val()
            | bit_cast(self.keep.output.val(), self.rest.keep.width());
        self.output.s_frame.tlast.next =
            self.input_ended.val() && !self.keep.output.val().get_bit(self.lanes.val());
        self.s_frame.tready.next = self.output.s_frame.tready.val() && !self.flushing.q.val();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);

        self.step.next = self.output.s_frame.tvalid.val() && self.output.s_frame.tready.val();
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
            self.delayed_user.d.next = self.output.s_frame.tuser.val();
        }
        if self.rst.val() {
            self.flushing.d.next = false;
        }
    }
}

#[test]
fn the_header_goes_in_at_offset_12() {
    use crate::stream_bench::{EVERY_WIDTH, Stage, beats, frames};
    for lanes in EVERY_WIDTH {
        let mut frames = frames(16..=40);
        frames.iter_mut().step_by(3).for_each(|(_, is_bad)| *is_bad = true);
        let longer = Stage::new(&HeaderInsert::new(lanes), lanes).pass(&beats(&frames, lanes));
        frames.iter_mut().for_each(|(bytes, _)| _ = bytes.splice(12..12, [0x88, 0xb5, 0x52, 1]));
        assert_eq!(longer, frames);
    }
}
