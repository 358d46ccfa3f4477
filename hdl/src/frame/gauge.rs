//! Decides whether a frame is well formed.

use super::shape::Shape;
use crate::parts::{Countdown, Pulses};
use crate::rtl::*;

const COMMENT: &str = "\
Pulses `good` or `bad` for each frame. A bad one has a flawed beat, no payload, or too
long a payload.";

#[derive(Default, LogicBlock)]
pub(super) struct Gauge {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) flawed: Signal<In>,
    pub(super) finish: Signal<In>,
    pub(super) payload: Signal<In>,
    pub(super) keep: Signal<In, Word>,
    pub(super) good: Signal<Out>,
    pub(super) bad: Signal<Out>,
    /// The frame is too long to be worth a buffer's room.
    pub(super) overflow: Signal<Out>,
    is_sound: Signal<Local>,
    has_flaw: Register,
    had_flaw: Pulses,
    closing: Register,
    closed: Register,
    clearing: Register,
    full_beats: Countdown,
    has_payload: Register,
    too_long: Register,
    passed: Register,
    failed: Register,
    first_excess_lane: Constant<usize>,
}

impl Gauge {
    pub(super) const LATENCY: usize = 3;

    pub(super) fn new(shape: &Shape) -> Self {
        Self {
            about: About::module("gauge", COMMENT),
            keep: Signal::word(shape.lanes),
            overflow: Signal::bit().only_if(shape.buffers),
            had_flaw: Pulses::new(2),
            full_beats: Countdown::new(shape.max_bytes / shape.lanes),
            first_excess_lane: Constant::distance(shape.max_bytes % shape.lanes),
            ..Self::default()
        }
    }
}

impl Logic for Gauge {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, has_flaw, had_flaw, closing, clearing, full_beats, has_payload);
        clock!(self, clock, closed, too_long, passed, failed);
        self.has_flaw.d.next = self.flawed.val() || (self.has_flaw.q.val() && !self.finish.val());
        self.had_flaw.rst.next = false;
        self.had_flaw.d.next = self.has_flaw.q.val();
        self.closing.d.next = self.finish.val();
        self.closed.d.next = self.closing.q.val();
        self.clearing.d.next = self.closing.q.val() || self.rst.val();

        self.full_beats.clear.next = self.clearing.q.val();
        self.full_beats.step.next = self.payload.val();
        self.too_long.d.next = !self.clearing.q.val()
            && (self.too_long.q.val()
                || (self.payload.val()
                    && self.full_beats.done.val()
                    && self.keep.val().get_bit(self.first_excess_lane.val())));
        self.has_payload.d.next =
            !self.clearing.q.val() && (self.has_payload.q.val() || self.payload.val());
        self.is_sound.next =
            self.has_payload.q.val() && !self.had_flaw.q.val() && !self.too_long.q.val();
        self.passed.d.next = self.closed.q.val() && self.is_sound.val();
        self.failed.d.next = self.closed.q.val() && !self.is_sound.val();
        if self.rst.val() {
            self.has_flaw.d.next = false;
            self.closing.d.next = false;
            self.closed.d.next = false;
            self.passed.d.next = false;
            self.failed.d.next = false;
        }

        self.good.next = self.passed.q.val();
        self.bad.next = self.failed.q.val();
        self.overflow.next = self.too_long.q.val();
    }
}
