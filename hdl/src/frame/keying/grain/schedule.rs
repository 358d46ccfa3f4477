//! When the cipher does what, from a frame's number to its first payload beat.

use crate::Role;
use crate::frame::shape::Shape;
use crate::rtl::*;

const MIXING_STEPS: usize = 320;
/// Loading the secret takes as long.
const REKEYING_STEPS: usize = 64;
/// The registers from a table to the `hash_next` that it brings about: `is_ready`, the core's
/// `tready`, and that signal's own.
const READY_TO_HASH_NEXT: usize = 3;

/// Counts the cycles since `start`, and looks up each output in a table. All are registers.
#[derive(Default, LogicBlock)]
pub(super) struct Schedule {
    pub(super) clock: Signal<In>,
    pub(super) stop: Signal<In>,
    pub(super) start: Signal<In>,
    /// The number is loaded for the last time.
    pub(super) started: Signal<Out>,
    /// The row of the secret that is needed two cycles later.
    pub(super) row: Signal<Out, Word>,
    /// A beat of the frame needs a key word.
    pub(super) hash_next: Signal<In>,
    pub(super) run: Signal<Out>,
    pub(super) load: Signal<Out>,
    pub(super) feed_back: Signal<Out>,
    pub(super) add_secret: Signal<Out>,
    /// The output gives a key word. While `every_step`, that is half of it, the upper if `run`.
    pub(super) emit: Signal<Out>,
    pub(super) every_step: Signal<Out>,
    /// The window starts with the pad.
    pub(super) opening: Signal<Out>,
    /// The frame may go on.
    pub(super) ready: Signal<Out>,
    next_count: Signal<Local, Word>,
    count: Register<Word>,
    waiting: Register,
    running: Register,
    loading: Register,
    loaded: Register,
    mixing: Register,
    rekeying: Register,
    emitting: Register,
    dense: Register,
    at_pad: Register,
    is_ready: Register,
    ended: Register,
    /// Bit n of each table is for the cycle in which the count is n.
    load_at: Constant<Word>,
    started_at: Constant<Word>,
    run_at: Constant<Word>,
    feed_back_at: Constant<Word>,
    add_secret_at: Constant<Word>,
    emit_at: Constant<Word>,
    every_step_at: Constant<Word>,
    opening_at: Constant<Word>,
    ready_at: Constant<Word>,
    ended_at: Constant<Word>,
}

impl Schedule {
    pub(super) fn new(shape: &Shape) -> Self {
        let (steps, tag_beats) = (2 * shape.width, shape.tag_beats());
        let rows = REKEYING_STEPS / steps;
        let rekeying = rows + MIXING_STEPS / steps;
        let emitting = rekeying + rows;
        // The pad and as many key bits come from every step. One more word covers the zero byte
        // that precedes the payload.
        let spaced = emitting + 2 * tag_beats;
        let end = spaced + 1;
        // Before its first hashed beat a verifier takes in a tag's length, and a tagger starts a
        // frame and sends the number.
        let unhashed = match shape.role {
            Role::Tagger => 1 + shape.number_beats(),
            Role::Verifier => tag_beats,
        };
        let lead = READY_TO_HASH_NEXT + unhashed;
        let bits = index_bits(end + 2);
        let table = |when: &dyn Fn(usize) -> bool| Constant::word(Word::from_fn(1 << bits, when));
        Self {
            row: Signal::word(index_bits(rows)),
            next_count: Signal::word(bits),
            count: Register::word(bits),
            load_at: table(&|at| at < rows),
            started_at: table(&|at| at + 1 == rows),
            run_at: table(&|at| {
                at < emitting || (at < spaced && (at - emitting) % 2 == 1) || at == spaced
            }),
            feed_back_at: table(&|at| (rows..emitting).contains(&at)),
            add_secret_at: table(&|at| (rekeying..emitting).contains(&at)),
            emit_at: table(&|at| (emitting..end).contains(&at)),
            every_step_at: table(&|at| at < spaced),
            opening_at: table(&|at| at == emitting + tag_beats),
            ready_at: table(&|at| at >= end - lead),
            ended_at: table(&|at| at >= end),
            ..Self::default()
        }
    }
}

impl Logic for Schedule {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, count, waiting, running, loading, mixing, rekeying, emitting);
        clock!(self, clock, loaded, dense, at_pad, is_ready, ended);
        self.waiting.d.next = self.stop.val() || (self.waiting.q.val() && !self.start.val());
        self.next_count.next =
            self.count.q.val() + bit_cast(!self.ended.q.val(), self.count.q.width());
        if self.stop.val() || (self.waiting.q.val() && !self.start.val()) {
            self.next_count.next = 0.into();
        }
        self.count.d.next = self.next_count.val();
        self.running.d.next = self.hash_next.val() || self.run_at.val().get_bit(self.count.q.val());
        self.loading.d.next = self.load_at.val().get_bit(self.count.q.val());
        self.loaded.d.next = !self.stop.val() && self.started_at.val().get_bit(self.count.q.val());
        self.mixing.d.next = self.feed_back_at.val().get_bit(self.count.q.val());
        self.rekeying.d.next = self.add_secret_at.val().get_bit(self.count.q.val());
        self.emitting.d.next =
            self.hash_next.val() || self.emit_at.val().get_bit(self.count.q.val());
        self.dense.d.next = self.every_step_at.val().get_bit(self.count.q.val());
        self.at_pad.d.next = self.opening_at.val().get_bit(self.count.q.val());
        self.is_ready.d.next = !self.stop.val() && self.ready_at.val().get_bit(self.count.q.val());
        self.ended.d.next = !self.stop.val() && self.ended_at.val().get_bit(self.count.q.val());

        self.started.next = self.loaded.q.val();
        self.row.next = bit_cast(self.next_count.val(), self.row.width());
        self.run.next = self.running.q.val();
        self.load.next = self.loading.q.val();
        self.feed_back.next = self.mixing.q.val();
        self.add_secret.next = self.rekeying.q.val();
        self.emit.next = self.emitting.q.val();
        self.every_step.next = self.dense.q.val();
        self.opening.next = self.at_pad.q.val();
        self.ready.next = self.is_ready.q.val();
    }
}
