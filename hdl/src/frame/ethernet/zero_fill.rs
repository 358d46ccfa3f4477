//! The first step of sealing.

use super::kept_lanes::KeptLanes;
use super::layout::MIN_FRAME_BYTES;
use super::position::Position;
use crate::parts::{Advance, Mask, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

/// Fills a short frame with zeros to 60 bytes, so that no MAC will. That could hide a wrongly
/// packed beat from the core, so such a frame is marked bad here.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct ZeroFill {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    step: Signal<Local>,
    input_ended: Signal<Local>,
    last_leaves: Signal<Local>,
    /// The frame's own beats have all gone.
    filling: Register,
    /// For each four lanes of the beat that is leaving: a kept one lay above an empty one.
    has_holes: Register<Word>,
    /// It was empty, partial before the last, or marked bad.
    is_flawed: Register,
    /// An earlier beat of the frame that is leaving was flawed.
    was_bad: Register,
    kept: KeptLanes,
    position: Position,
    below_minimum: Network,
    own_bytes: Mask,
    holes: Network,
    output: StreamRegister,
    minimum_reached: Constant<usize>,
    top_lane: Constant<usize>,
}

impl ZeroFill {
    pub(super) fn new(lanes: usize) -> Self {
        let (position, groups) = (Position::new(lanes, MIN_FRAME_BYTES), lanes.div_ceil(4));
        let any_in_group = |group: usize| Gate::new(Op::Or, (4 * group..lanes).take(4));
        Self {
            about: About::of::<Self>("zero_fill"),
            s_frame: frames_in(lanes),
            m_frame: frames_out(lanes),
            below_minimum: position.lanes_in(..MIN_FRAME_BYTES),
            own_bytes: Mask::new(lanes, 8),
            has_holes: Register::word(groups),
            holes: Network::new(lanes, (0..groups).map(any_in_group).collect()),
            output: StreamRegister::new(lanes, Advance::WithNext),
            minimum_reached: position.reaches(MIN_FRAME_BYTES - 1),
            top_lane: Constant::distance(lanes - 1),
            kept: KeptLanes::new(lanes),
            position,
            ..Self::default()
        }
    }
}

impl Logic for ZeroFill {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_holes, is_flawed);
        clock!(self, clock, filling, was_bad, position, output);
        self.kept.tkeep.next = self.s_frame.tkeep.val();
        self.kept.ignore.next = self.filling.q.val();
        self.own_bytes.d.next = self.s_frame.tdata.val();
        self.own_bytes.keep.next = self.kept.q.val();
        self.below_minimum.input.next = self.position.q.val();
        self.input_ended.next = self.filling.q.val() || self.s_frame.tlast.val();
        self.holes.input.next = !self.kept.q.val() & (self.kept.q.val() >> 1);
        if self.output.s_frame.tready.val() {
            self.has_holes.d.next = self.holes.output.val();
            self.is_flawed.d.next = !self.filling.q.val()
                && (!self.kept.q.val().get_bit(0)
                    || (self.s_frame.tlast.val() && self.s_frame.tuser.val())
                    || (!self.s_frame.tlast.val()
                        && !self.kept.q.val().get_bit(self.top_lane.val())));
        }

        self.output.rst.next = self.rst.val();
        self.output.s_frame.tvalid.next = self.filling.q.val() || self.s_frame.tvalid.val();
        self.output.s_frame.tdata.next = self.own_bytes.q.val();
        self.output.s_frame.tkeep.next = self.kept.q.val() | self.below_minimum.output.val();
        self.output.s_frame.tlast.next =
            self.input_ended.val() && self.position.q.val().get_bit(self.minimum_reached.val());
        self.output.s_frame.tuser.next = false;
        self.s_frame.tready.next = self.output.s_frame.tready.val() && !self.filling.q.val();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);
        self.m_frame.tuser.next =
            self.is_flawed.q.val() || self.has_holes.q.val().any() || self.was_bad.q.val();

        self.step.next = self.output.s_frame.tvalid.val() && self.output.s_frame.tready.val();
        self.position.rst.next = self.rst.val();
        self.position.step.next = self.step.val();
        self.position.last.next = self.output.s_frame.tlast.val();
        self.filling.d.next = (self.filling.q.val() && !self.step.val())
            || (self.step.val() && (self.input_ended.val() && !self.output.s_frame.tlast.val()));
        self.last_leaves.next = self.m_frame.tready.val() && self.m_frame.tlast.val();
        self.was_bad.d.next = (self.was_bad.q.val() && !self.m_frame.tvalid.val())
            || (self.m_frame.tvalid.val() && self.m_frame.tuser.val() && !self.last_leaves.val());
        if self.rst.val() {
            self.filling.d.next = false;
            self.was_bad.d.next = false;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ZeroFill;
    use crate::stream_bench::{EVERY_WIDTH, Stage, beats, frames};

    #[test]
    fn short_frames_grow_to_60_bytes_and_keep_their_mark() {
        for lanes in EVERY_WIDTH {
            let mut frames = frames(1..=70);
            frames.iter_mut().step_by(3).for_each(|(_, is_bad)| *is_bad = true);
            let filled = Stage::new(&ZeroFill::new(lanes), lanes).pass(&beats(&frames, lanes));
            frames.iter_mut().for_each(|(bytes, _)| bytes.resize(bytes.len().max(60), 0));
            assert_eq!(filled, frames);
        }
    }

    #[test]
    fn a_wrongly_packed_beat_makes_its_frame_bad_and_no_other() {
        let mut stage = Stage::new(&ZeroFill::new(4), 4);
        for (beat, keep) in (0..2).flat_map(|beat| (0..16).map(move |keep| (beat, keep))) {
            let mut beats = beats(&frames([8, 8]), 4);
            beats[beat].keep = keep;
            let marks: Vec<bool> = stage.pass(&beats).iter().map(|frame| frame.1).collect();
            let is_packed = keep == 15 || (beats[beat].last && [1, 3, 7].contains(&keep));
            assert_eq!(marks, [!is_packed, false], "tkeep {keep:04b} on beat {beat}");
        }
    }
}
