//! The input handshakes, and the valid bits of the pipeline.

use super::shape::Shape;
use crate::parts::{Counter, LUT_INPUTS, tree};
use crate::rtl::*;

const COMMENT: &str = "\
Takes the streams of a message in one and the same cycle, and tracks the message down
the pipeline. A message of several beats stays on the ports until its last.
Holding is written with gates: an enable shared with the reset costs a level of logic.";

#[derive(Default, LogicBlock)]
pub(super) struct Intake {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// Two copies of one signal: the first for gates, and the second for enables.
    pub(super) flowing: Signal<In>,
    pub(super) advance: Signal<In>,
    /// A good key is in place and no other is waiting.
    pub(super) open: Signal<In>,
    pub(super) source_tvalid: Signal<In>,
    pub(super) source_tready: Signal<Out>,
    pub(super) pad_tvalid: Signal<In>,
    pub(super) pad_tready: Signal<Out>,
    pub(super) tag_tvalid: Signal<In>,
    pub(super) tag_tready: Signal<Out>,
    /// The row of the key that the beat after this one needs.
    pub(super) next_row: Signal<Out, Word>,
    /// A beat enters the pipeline.
    pub(super) step: Signal<Out>,
    pub(super) continuing: Signal<Out>,
    pub(super) arriving: Signal<Out>,
    /// Something may still read the key.
    pub(super) busy: Signal<Out>,
    tag_offered: Signal<Local>,
    has_beat: Signal<Local>,
    accepting: Signal<Local>,
    completes: Signal<Local>,
    moving: Signal<Local, Word>,
    moved: Signal<Local, Word>,
    /// It runs on after a message's last beat, in case another follows at once, so that no
    /// `tvalid` has to reach the key's memories. If none follows it goes back to zero.
    row: Optional<Counter>,
    /// The key store shows the row before `row`. If not, a message waits one cycle for it.
    primed: Register,
    started: Register,
    last: Register,
    /// The first stage's valid bit. Its gate has no input left to hold with, so it takes the
    /// enable and is masked after a reset.
    entered: Register,
    was_reset: Register,
    in_first_stage: Signal<Local>,
    /// The later stages' valid bits.
    in_flight: Register<Word>,
    readers: Join,
    groups: Network,
    occupied: Register<Word>,
    key_in_use: Register,
    folded: Constant<bool>,
    tagger: Constant<bool>,
    all_stages: Constant<Word>,
    last_stage: Constant<usize>,
}

impl Intake {
    pub(super) fn new(shape: &Shape, depth: usize) -> Self {
        let later = depth - 1;
        let readers = Join::new(&[1, usize::from(shape.folded()), 1, later]);
        let reader_count = readers.output.width();
        // One of the readers takes two of a gate's inputs.
        let groups =
            Network::new(reader_count, tree(Op::Or, reader_count, LUT_INPUTS - 1).remove(0));
        Self {
            about: About::module("intake", COMMENT),
            tag_tvalid: Signal::bit().only_if(shape.verifier),
            tag_tready: Signal::bit().only_if(shape.verifier),
            next_row: Signal::word(shape.key_address_bits()),
            step: Signal::bit().only_if(shape.key_turns()),
            continuing: Signal::bit().only_if(shape.folded()),
            moving: Signal::word(later),
            moved: Signal::word(later),
            row: Optional::new(shape.folded(), Counter::new(shape.beats)),
            primed: Register::bit().only_if(shape.folded()),
            started: Register::bit().only_if(shape.folded()),
            last: Register::bit().only_if(shape.folded()),
            in_flight: Register::word(later),
            occupied: Register::word(groups.output.width()),
            readers,
            groups,
            folded: Constant::flag(shape.folded()),
            tagger: Constant::flag(!shape.verifier),
            all_stages: Constant::word(!Word::zeros(later)),
            last_stage: Constant::distance(later - 1),
            ..Self::default()
        }
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, entered);
        clock!(self, clock, row, primed, started, last, was_reset, in_flight, occupied, key_in_use);
        self.tag_offered.next = self.tagger.val() || self.tag_tvalid.val();
        self.has_beat.next = self.started.q.val()
            || (self.open.val()
                && self.source_tvalid.val()
                && self.pad_tvalid.val()
                && self.tag_offered.val());
        if self.folded.val() {
            self.accepting.next = self.flowing.val() && self.last.q.val();
            self.completes.next = self.last.q.val();
        } else {
            self.accepting.next = self.flowing.val() && self.open.val();
            self.completes.next = self.has_beat.val();
        }
        self.source_tready.next =
            self.accepting.val() && self.pad_tvalid.val() && self.tag_offered.val();
        self.pad_tready.next =
            self.accepting.val() && self.source_tvalid.val() && self.tag_offered.val();
        self.tag_tready.next =
            self.accepting.val() && self.source_tvalid.val() && self.pad_tvalid.val();

        self.row.clear.next = self.advance.val() && !self.has_beat.val();
        self.row.step.next = self.advance.val();
        self.primed.d.next = (self.flowing.val() && self.has_beat.val())
            || (!self.flowing.val() && self.primed.q.val());
        self.started.d.next = (self.flowing.val()
            && self.has_beat.val()
            && self.primed.q.val()
            && !self.last.q.val())
            || (!self.flowing.val() && self.started.q.val());
        self.last.d.next = (self.flowing.val() && self.has_beat.val() && self.row.at_end.val())
            || (!self.flowing.val() && self.last.q.val());
        if self.advance.val() {
            self.entered.d.next = self.completes.val();
        }
        self.was_reset.d.next = self.rst.val();
        self.in_first_stage.next = self.entered.q.val() && !self.was_reset.q.val();
        self.moving.next = 0.into();
        if self.flowing.val() {
            self.moving.next = self.all_stages.val();
        }
        self.moved.next =
            (self.in_flight.q.val() << 1) | bit_cast(self.in_first_stage.val(), self.moved.width());
        self.in_flight.d.next =
            (self.moving.val() & self.moved.val()) | (!self.moving.val() & self.in_flight.q.val());

        // `open` enters at both levels, to cover a message that the first level has yet to see.
        self.readers.parts[0].next = self.open.val().into();
        self.readers.parts[1].next = self.primed.q.val().into();
        self.readers.parts[2].next = self.in_first_stage.val().into();
        self.readers.parts[3].next = self.in_flight.q.val();
        self.groups.input.next = self.readers.output.val();
        self.occupied.d.next = self.groups.output.val();
        self.key_in_use.d.next = self.open.val() || self.occupied.q.val().any();
        if self.rst.val() {
            self.primed.d.next = false;
            self.started.d.next = false;
            self.last.d.next = false;
            self.in_flight.d.next = 0.into();
            self.occupied.d.next = 0.into();
        }

        self.next_row.next = self.row.value.val();
        self.step.next = self.flowing.val() && self.has_beat.val() && self.primed.q.val();
        self.continuing.next = self.started.q.val();
        self.arriving.next = self.in_flight.q.val().get_bit(self.last_stage.val());
        self.busy.next = self.key_in_use.q.val();
    }
}
