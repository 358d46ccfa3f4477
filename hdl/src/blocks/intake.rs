//! The input handshakes, and the valid bits of the pipeline.

use super::shape::Shape;
use crate::parts::Counter;
use crate::rtl::*;

const COMMENT: &str = "\
Takes the streams of a message in one and the same cycle, and tracks the message down
the pipeline. A message of several beats stays on the ports until its last.";

#[derive(LogicBlock)]
pub(super) struct Intake {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) advance: Signal<In>,
    /// A good key is in place and no other is waiting.
    pub(super) open: Signal<In>,
    pub(super) source_tvalid: Signal<In>,
    pub(super) source_tready: Signal<Out>,
    pub(super) pad_tvalid: Signal<In>,
    pub(super) pad_tready: Signal<Out>,
    pub(super) tag_tvalid: Signal<In>,
    pub(super) tag_tready: Signal<Out>,
    /// A beat enters the pipeline.
    pub(super) step: Signal<Out>,
    pub(super) continuing: Signal<Out>,
    pub(super) arriving: Signal<Out>,
    /// Something may still read the key.
    pub(super) busy: Signal<Out>,
    tag_offered: Signal<Local>,
    offered: Signal<Local>,
    accepting: Signal<Local>,
    stepping: Signal<Local>,
    beat: Counter,
    started: Register,
    in_flight: Register<Word>,
    occupied: Register,
    folded: Constant<bool>,
    tagger: Constant<bool>,
    last_stage: Constant<usize>,
}

impl Intake {
    pub(super) fn new(shape: &Shape, depth: usize) -> Self {
        Self {
            about: About::module("intake", COMMENT),
            clock: Signal::bit(),
            rst: Signal::bit(),
            advance: Signal::bit(),
            open: Signal::bit(),
            source_tvalid: Signal::bit(),
            source_tready: Signal::bit(),
            pad_tvalid: Signal::bit(),
            pad_tready: Signal::bit(),
            tag_tvalid: Signal::bit().only_if(shape.verifier),
            tag_tready: Signal::bit().only_if(shape.verifier),
            step: Signal::bit().only_if(shape.folded()),
            continuing: Signal::bit().only_if(shape.folded()),
            arriving: Signal::bit(),
            busy: Signal::bit(),
            tag_offered: Signal::bit(),
            offered: Signal::bit(),
            accepting: Signal::bit(),
            stepping: Signal::bit(),
            beat: Counter::new(shape.beats),
            started: Register::bit().only_if(shape.folded()),
            in_flight: Register::word(depth),
            occupied: Register::bit(),
            folded: Constant::flag(shape.folded()),
            tagger: Constant::flag(!shape.verifier),
            last_stage: Constant::distance(depth - 1),
        }
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, started, in_flight, occupied);
        clock!(self, clock, beat);
        self.tag_offered.next = self.tagger.val() || self.tag_tvalid.val();
        self.offered.next =
            self.source_tvalid.val() && self.pad_tvalid.val() && self.tag_offered.val();
        self.stepping.next =
            self.advance.val() && (self.started.q.val() || (self.open.val() && self.offered.val()));
        if self.folded.val() {
            self.accepting.next = self.advance.val() && self.beat.at_end.val();
        } else {
            self.accepting.next = self.advance.val() && self.open.val();
        }
        self.source_tready.next =
            self.accepting.val() && self.pad_tvalid.val() && self.tag_offered.val();
        self.pad_tready.next =
            self.accepting.val() && self.source_tvalid.val() && self.tag_offered.val();
        self.tag_tready.next =
            self.accepting.val() && self.source_tvalid.val() && self.pad_tvalid.val();

        self.beat.clear.next = self.rst.val();
        self.beat.step.next = self.stepping.val();
        if self.rst.val() {
            self.started.d.next = false;
        } else if self.stepping.val() {
            self.started.d.next = !self.beat.at_end.val();
        }
        if self.rst.val() {
            self.in_flight.d.next = 0.into();
        } else if self.advance.val() {
            self.in_flight.d.next = (self.in_flight.q.val() << 1)
                | bit_cast(self.accepting.val() && self.offered.val(), self.in_flight.q.width());
        }
        self.occupied.d.next =
            self.open.val() || self.started.q.val() || self.in_flight.q.val().any();

        self.step.next = self.stepping.val();
        self.continuing.next = self.started.q.val();
        self.arriving.next = bit_cast(self.in_flight.q.val() >> self.last_stage.val(), 1).any();
        self.busy.next = self.occupied.q.val();
    }
}
