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
    step: Signal<Local>,
    holding: Signal<Local>,
    ends: Signal<Local>,
    shows: Signal<Local>,
    /// The second field is going through, and the first stands still.
    passing: Loadable,
    /// The first field is on its way out, and the next beat waits at the input.
    sending: Loadable,
    first_field: Loadable,
    shifted: Join,
    position: Position,
    /// A held beat fills every lane.
    unkept: Mask,
    shown_data: Mask,
    shown_keep: Mask,
    output: StreamRegister,
    first_ends: Constant<usize>,
    first_held: Constant<usize>,
    second_ends: Constant<usize>,
    sending_ends: Constant<usize>,
    width: Constant<usize>,
    drives_port: Constant<bool>,
}

impl FieldSwap {
    /// The fields have `first` and `second` bytes, in whole beats.
    pub(super) fn new(lanes: usize, first: usize, second: usize) -> Self {
        let (position, s_frame) = (Position::new(lanes, 2 * first + second), frames_in(lanes));
        Self {
            about: About::of::<Self>("field_swap"),
            m_frame: frames_out(lanes),
            passing: Loadable::new(1),
            sending: Loadable::new(1),
            first_field: Loadable::new(8 * first),
            shifted: Join::new(&[8 * lanes, 8 * first]),
            unkept: Mask::new(1, s_frame.tkeep.width()),
            shown_data: Mask::new(1, 8 * lanes),
            shown_keep: Mask::new(1, s_frame.tkeep.width()),
            output: StreamRegister::new(lanes, Advance::WhenFree),
            first_ends: position.reaches(first - 1),
            first_held: position.reaches(first),
            second_ends: position.reaches(first + second - 1),
            sending_ends: position.reaches(2 * first + second - 1),
            width: Constant::distance(8 * lanes),
            drives_port: Constant::flag(false),
            position,
            s_frame,
            ..Self::default()
        }
    }

    /// Its output is the design's, and so is zero whenever it is not valid. Its input is a
    /// tagger's, in which no frame ends within the first field.
    pub(super) fn driving_port(self) -> Self {
        Self { output: self.output.resetting_beat(), drives_port: Constant::flag(true), ..self }
    }
}

impl Logic for FieldSwap {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first_field, passing, sending, position, output);
        self.holding.next = !self.position.q.val().get_bit(self.first_held.val());
        self.ends.next = self.s_frame.tlast.val() && !self.sending.q.val().any();
        if self.drives_port.val() {
            self.output.s_frame.tvalid.next = self.s_frame.tvalid.val() && !self.holding.val();
        } else {
            self.output.s_frame.tvalid.next = self.s_frame.tvalid.val()
                && (!self.holding.val() || (self.s_frame.tlast.val() && self.s_frame.tuser.val()));
        }
        self.shows.next = self.output.s_frame.tvalid.val() || !self.drives_port.val();
        self.shown_data.d.next = self.s_frame.tdata.val();
        if self.sending.q.val().any() {
            self.shown_data.d.next = bit_cast(self.first_field.q.val(), self.s_frame.tdata.width());
        }
        self.shown_data.keep.next = self.shows.val().into();
        self.unkept.d.next = !self.s_frame.tkeep.val();
        self.unkept.keep.next = (!self.sending.q.val().any()).into();
        self.shown_keep.d.next = !self.unkept.q.val();
        self.shown_keep.keep.next = self.shows.val().into();

        self.output.rst.next = self.rst.val();
        self.output.s_frame.tdata.next = self.shown_data.q.val();
        self.output.s_frame.tkeep.next = self.shown_keep.q.val();
        self.output.s_frame.tlast.next = self.shows.val() && self.ends.val();
        self.output.s_frame.tuser.next =
            self.output.s_frame.tlast.val() && self.s_frame.tuser.val();
        self.s_frame.tready.next = self.output.s_frame.tready.val() && !self.sending.q.val().any();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);

        self.step.next = self.output.s_frame.tready.val() && self.s_frame.tvalid.val();
        self.position.rst.next = self.rst.val();
        self.position.step.next = self.step.val();
        self.position.last.next = self.ends.val();
        self.shifted.parts[0].next = self.s_frame.tdata.val();
        self.shifted.parts[1].next = self.first_field.q.val();
        self.first_field.rst.next = false;
        self.first_field.load.next = self.step.val() && !self.passing.q.val().any();
        self.first_field.d.next =
            bit_cast(self.shifted.output.val() >> self.width.val(), self.first_field.q.width());
        self.passing.rst.next = self.rst.val();
        self.passing.load.next = self.step.val();
        self.passing.d.next = (self.position.q.val().get_bit(self.first_ends.val())
            && !self.position.q.val().get_bit(self.second_ends.val())
            && !self.ends.val())
        .into();
        self.sending.rst.next = self.rst.val();
        self.sending.load.next = self.step.val();
        self.sending.d.next = (self.position.q.val().get_bit(self.second_ends.val())
            && !self.position.q.val().get_bit(self.sending_ends.val())
            && !self.ends.val())
        .into();
    }
}

#[cfg(test)]
mod tests {
    use super::FieldSwap;
    use crate::stream_bench::{EVERY_WIDTH, Stage, beats, frames};

    #[test]
    fn the_fields_change_places() {
        for (lanes, first) in EVERY_WIDTH.into_iter().flat_map(|lanes| [(lanes, 8), (lanes, 16)]) {
            let mut frames = frames(25..=42);
            frames.iter_mut().step_by(3).for_each(|(_, is_bad)| *is_bad = true);
            let mut stage = Stage::new(&FieldSwap::new(lanes, first, 24 - first), lanes);
            let swapped = stage.pass(&beats(&frames, lanes));
            frames.iter_mut().for_each(|(bytes, _)| bytes[..24].rotate_left(first));
            assert_eq!(swapped, frames);
        }
    }

    #[test]
    fn a_frame_that_ends_in_the_first_field_vanishes_unless_it_is_bad() {
        for lanes in EVERY_WIDTH {
            let mut stage = Stage::new(&FieldSwap::new(lanes, 16, 8), lanes);
            assert_eq!(stage.pass(&beats(&frames(1..=16), lanes)), []);
            let bad: Vec<_> = frames(1..=24).into_iter().map(|(bytes, _)| (bytes, true)).collect();
            let marks: Vec<bool> = stage.pass(&beats(&bad, lanes)).iter().map(|it| it.1).collect();
            assert_eq!(marks, [true; 24]);
        }
    }
}
