//! Moves the number between the front of a frame and its place behind the header.

use super::position::Position;
use crate::parts::{Advance, Loadable, Mask, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

/// Exchanges a frame's first two fields: it holds the first, passes the second, sends the first,
/// and passes the rest. Each beat that it holds costs a clock.
///
/// A frame that ends within the first field has sent nothing, and so it vanishes. If it is marked
/// bad, its last beat goes on alone.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct FieldSwap {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    holding: Signal<Local>,
    /// The first field is on its way out, and the next beat waits at the input.
    sending: Signal<Local>,
    /// Its beats, in order. Each follows the input until its own has come.
    first_field: Vec<Register<Word>>,
    /// A one for each of them that is due.
    unsent: Loadable,
    position: Position,
    arriving: Network,
    second_ends: Network,
    /// A held beat fills every lane.
    unkept: Mask,
    output: StreamRegister,
    first_held: Constant<usize>,
    all_beats: Constant<Word>,
}

impl FieldSwap {
    /// The fields have `first` and `second` bytes, in whole beats.
    pub(super) fn new(lanes: usize, first: usize, second: usize, advance: Advance) -> Self {
        let (position, s_frame) = (Position::new(lanes, first + second), frames_in(lanes));
        let beats = first / lanes;
        Self {
            about: About::of::<Self>("field_swap"),
            m_frame: frames_out(lanes),
            first_field: (0..beats).map(|_| Register::word(8 * lanes)).collect(),
            unsent: Loadable::new(beats),
            arriving: position.holds((0..first).step_by(lanes)),
            second_ends: position.holds([first + second - 1]),
            unkept: Mask::new(1, s_frame.tkeep.width()),
            output: StreamRegister::new(lanes, advance),
            first_held: position.reaches(first),
            all_beats: Constant::word(!Word::zeros(beats)),
            position,
            s_frame,
            ..Self::default()
        }
    }
}

impl Logic for FieldSwap {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, unsent, position, output);
        self.holding.next = !self.position.q.val().get_bit(self.first_held.val());
        self.sending.next = self.unsent.q.val().get_bit(0);

        self.output.rst.next = self.rst.val();
        self.output.s_frame.tvalid.next = self.s_frame.tvalid.val()
            && (!self.holding.val() || (self.s_frame.tlast.val() && self.s_frame.tuser.val()));
        self.output.s_frame.tdata.next = self.s_frame.tdata.val();
        if self.sending.val() {
            self.output.s_frame.tvalid.next = true;
            self.output.s_frame.tdata.next = self.first_field[0].q.val();
        }
        self.unkept.d.next = !self.s_frame.tkeep.val();
        self.unkept.keep.next = (!self.sending.val()).into();
        self.output.s_frame.tkeep.next = !self.unkept.q.val();
        self.output.s_frame.tlast.next = self.s_frame.tlast.val() && !self.sending.val();
        self.output.s_frame.tuser.next =
            self.output.s_frame.tlast.val() && self.s_frame.tuser.val();
        self.s_frame.tready.next = self.output.s_frame.tready.val() && !self.sending.val();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);

        self.position.rst.next = self.rst.val();
        self.position.step.next = self.s_frame.tvalid.val() && self.s_frame.tready.val();
        self.position.last.next = self.s_frame.tlast.val();
        self.arriving.input.next = self.position.q.val();
        self.second_ends.input.next = self.position.q.val();
        self.unsent.rst.next = self.rst.val();
        self.unsent.load.next = self.output.s_frame.tready.val();
        self.unsent.d.next = self.unsent.q.val() >> 1;
        if self.second_ends.output.val().any()
            && self.s_frame.tvalid.val()
            && !self.s_frame.tlast.val()
        {
            self.unsent.d.next = self.all_beats.val();
        }

        for i in 0..self.first_field.len() {
            dff_setup!(self, clock, first_field[i]);
        }
        // While sending, the output register is never empty, so the next stage alone decides.
        for i in 1..self.first_field.len() {
            if self.sending.val() && self.m_frame.tready.val() {
                self.first_field[i - 1].d.next = self.first_field[i].q.val();
            }
        }
        for i in 0..self.first_field.len() {
            if self.arriving.output.val().get_bit(i) {
                self.first_field[i].d.next = self.s_frame.tdata.val();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Advance, FieldSwap};
    use crate::stream_bench::{EVERY_WIDTH, Stage, beats, frames};

    #[test]
    fn the_fields_change_places() {
        let both_roles = |lanes| [(lanes, 8, Advance::WithNext), (lanes, 16, Advance::WhenFree)];
        for (lanes, first, advance) in EVERY_WIDTH.into_iter().flat_map(both_roles) {
            let mut frames = frames(25..=42);
            frames.iter_mut().step_by(3).for_each(|(_, is_bad)| *is_bad = true);
            let mut stage = Stage::new(&FieldSwap::new(lanes, first, 24 - first, advance), lanes);
            let swapped = stage.pass(&beats(&frames, lanes));
            frames.iter_mut().for_each(|(bytes, _)| bytes[..24].rotate_left(first));
            assert_eq!(swapped, frames);
        }
    }

    #[test]
    fn a_frame_that_ends_in_the_first_field_vanishes_unless_it_is_bad() {
        for lanes in EVERY_WIDTH {
            let mut stage = Stage::new(&FieldSwap::new(lanes, 16, 8, Advance::WhenFree), lanes);
            assert_eq!(stage.pass(&beats(&frames(1..=16), lanes)), []);
            let bad: Vec<_> = frames(1..=24).into_iter().map(|(bytes, _)| (bytes, true)).collect();
            let marks: Vec<bool> = stage.pass(&beats(&bad, lanes)).iter().map(|it| it.1).collect();
            assert_eq!(marks, [true; 24]);
        }
    }
}
