//! Decides which frames reach a verifier's core.

use super::header_check::{Findings, findings};
use super::layout::HEADER_AT;
use crate::parts::{Advance, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

/// Drops a frame for which there is no key or no room, and ends an unsealed one within its header.
/// If the room runs out in mid-frame, the part that has gone is ended as a bad frame.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct FrameFilter {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) beat: Findings<In>,
    pub(super) m_frame: StreamOut,
    /// The key allows a frame to start.
    pub(super) open: Signal<In>,
    pub(super) fifo_room: Signal<In>,
    pub(super) fifo_empty: Signal<In>,
    /// Part of a frame has gone, or a beat is here.
    pub(super) busy: Signal<Out>,
    pub(super) dropped: Signal<Out>,
    pub(super) unsealed: Signal<Out>,
    may_start: Signal<Local>,
    passes: Signal<Local>,
    is_unsealed: Signal<Local>,
    is_cut: Signal<Local>,
    in_frame: Register,
    /// It stays until the FIFO is empty. A drop makes the numbers jump, which takes time, and in
    /// a FIFO that was still nearly full that would cause the next drop.
    overflowed: Register,
    was_dropped: Register,
    was_unsealed: Register,
    output: StreamRegister,
}

impl FrameFilter {
    /// The most beats that it gives once `fifo_room` is low. It lets a header finish, so that no
    /// frame is both dropped and unsealed.
    pub(super) fn overrun(lanes: usize) -> usize {
        const REGISTERS_ON_THE_WAY: usize = 2;
        REGISTERS_ON_THE_WAY + HEADER_AT.end / lanes
    }

    pub(super) fn new(lanes: usize) -> Self {
        Self {
            about: About::of::<Self>("frame_filter"),
            s_frame: frames_in(lanes).never_stalled(),
            beat: findings(),
            m_frame: frames_out(lanes).never_stalled(),
            output: StreamRegister::new(lanes, Advance::Always),
            ..Self::default()
        }
    }
}

impl Logic for FrameFilter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, in_frame, overflowed, was_dropped, was_unsealed, output);
        self.overflowed.d.next =
            !self.fifo_empty.val() && (self.overflowed.q.val() || !self.fifo_room.val());
        self.may_start.next = self.open.val() && !self.overflowed.q.val();
        self.passes.next = self.in_frame.q.val() || (self.beat.first.val() && self.may_start.val());
        self.is_unsealed.next = self.beat.differs.val().any() || self.beat.lacks_header.val();
        self.is_cut.next =
            self.overflowed.q.val() && self.beat.past_header.val() && !self.s_frame.tlast.val();

        self.output.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.output.s_frame);
        self.output.s_frame.tvalid.next = self.s_frame.tvalid.val() && self.passes.val();
        self.output.s_frame.tlast.next =
            self.s_frame.tlast.val() || self.is_unsealed.val() || self.is_cut.val();
        // What is left of an unsealed frame is not marked bad, and so vanishes in the field swap.
        self.output.s_frame.tuser.next =
            (self.s_frame.tuser.val() && !self.is_unsealed.val()) || self.is_cut.val();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);

        self.in_frame.d.next = self.passes.val() && !self.output.s_frame.tlast.val();
        self.was_unsealed.d.next = self.passes.val() && self.is_unsealed.val();
        self.was_dropped.d.next = (self.beat.first.val() && !self.may_start.val())
            || (self.in_frame.q.val() && self.is_cut.val());
        if self.rst.val() {
            self.in_frame.d.next = false;
            self.overflowed.d.next = false;
            self.was_unsealed.d.next = false;
            self.was_dropped.d.next = false;
        }

        self.busy.next = self.in_frame.q.val() || self.output.m_frame.tvalid.val();
        self.dropped.next = self.was_dropped.q.val();
        self.unsealed.next = self.was_unsealed.q.val();
    }
}

#[test]
fn each_frame_meets_the_first_rule_that_matches() {
    use crate::stream_bench::{Stage, beats, frames};
    let (frame, mut stage) = (frames([40]), Stage::new(&FrameFilter::new(8), 8));
    // Sends five beats. Gives what left, and the counts of `dropped` and `unsealed`.
    let mut send = |open: bool, unsealed: bool, room_for: usize, empties: bool| {
        stage.bench.set("open", open).set("fifo_room", true).set("fifo_empty", empties).tick();
        let mut pulses = [0, 0];
        for (index, beat) in beats(&frame, 8).into_iter().enumerate() {
            stage.bench.set("beat_first", index == 0).set("beat_past_header", index >= 2);
            stage.bench.set("beat_differs", unsealed && index == 1);
            stage.bench.set("fifo_room", index < room_for).set("fifo_empty", false);
            stage.cycle(Some(beat), true);
            pulses[0] += stage.bench.get("dropped");
            pulses[1] += stage.bench.get("unsealed");
        }
        stage.bench.set("beat_past_header", false);
        (stage.drain().pop().map(|(bytes, is_bad)| (bytes.len(), is_bad)), pulses)
    };
    assert_eq!(send(true, false, 5, true), (Some((40, false)), [0, 0]));
    assert_eq!(send(true, true, 5, true), (Some((16, false)), [0, 1]));
    assert_eq!(send(false, true, 5, true), (None, [1, 0]));
    assert_eq!(send(true, true, 0, true), (Some((16, false)), [0, 1]), "a header may finish");
    assert_eq!(send(true, false, 2, true), (Some((32, true)), [1, 0]));
    assert_eq!(send(true, false, 5, false), (None, [1, 0]), "room alone is not enough");
    assert_eq!(send(true, false, 5, true), (Some((40, false)), [0, 0]));
}
