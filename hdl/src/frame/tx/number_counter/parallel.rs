use super::NumberCounter;
use crate::frame::shape::{NUMBER_BYTES, Shape};
use crate::parts::{Increment, Layers, Mask, Table};
use crate::rtl::*;

/// Holds the next frame's number. It moves on once the number has been both sent and asked
/// for, and it never wraps. Each byte counts by itself, with its carry worked out beforehand.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct ParallelCounter {
    about: About,
    io: NumberCounter,
    sends_last: Signal<Local>,
    /// The number has been both sent and asked for.
    due: Signal<Local>,
    /// Bit i says that a step would reach byte i.
    reach: Signal<Local, Word>,
    carries: Mask,
    renews: Signal<Local>,
    loading: Register,
    /// From the bottom: the bytes that count up in this cycle.
    changing: Register<Word>,
    each_change: Split,
    /// The most significant first.
    byte: Vec<Register<Word>>,
    increment: Vec<Increment>,
    count: Join,
    each_full: Join,
    full: Register<Word>,
    prefixes: Network,
    /// Bit i says that bytes 1 to i are all ones. They change only as byte 0 leaves all ones, so
    /// this may lag.
    full_above: Register<Word>,
    asking: Register,
    sent: Register,
    moving: Register,
    is_new: Register,
    spent: Register,
    beats: Mask,
    picked: Layers,
    single_beat: Constant<bool>,
    last_beat: Constant<usize>,
}

variant_of!(NumberCounter: ParallelCounter);

impl ParallelCounter {
    pub(super) fn new(io: NumberCounter, shape: &Shape) -> Self {
        let (width, beats) = (shape.width, shape.number_beats());
        // A single beat needs no picking, and is still there a cycle later.
        let pick = (beats > 1).then(|| Table::from([Gate::new(Op::Or, 0..beats)]));
        let prefix = |top: usize| Gate::new(Op::And, 1..=top);
        Self {
            about: About::of::<Self>("number_counter"),
            io,
            reach: Signal::word(NUMBER_BYTES + 1),
            carries: Mask::new(1, NUMBER_BYTES + 1),
            increment: (0..NUMBER_BYTES).map(|_| Increment::new(8)).collect(),
            changing: Register::word(NUMBER_BYTES),
            each_change: Split::new(&[1; NUMBER_BYTES]),
            byte: (0..NUMBER_BYTES).map(|_| Register::word(8)).collect(),
            count: Join::new(&[8; NUMBER_BYTES]),
            each_full: Join::new(&[1; NUMBER_BYTES]),
            full: Register::word(NUMBER_BYTES),
            prefixes: Network::new(NUMBER_BYTES, (1..NUMBER_BYTES).map(prefix).collect()),
            full_above: Register::word(NUMBER_BYTES - 1),
            beats: Mask::new(beats, width),
            picked: Layers::of_words(width, beats, pick.as_slice()),
            single_beat: Constant::flag(beats == 1),
            last_beat: Constant::distance(beats - 1),
            ..Self::default()
        }
    }
}

impl Logic for ParallelCounter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, loading, changing, full, full_above, picked);
        clock!(self, io.clock, asking, sent, moving, is_new, spent);
        self.sends_last.next = self.io.number.place.val().get_bit(self.last_beat.val());
        self.due.next = (self.sends_last.val() || self.sent.q.val()) && !self.asking.q.val();
        self.reach.next = 1.into();
        if self.full.q.val().get_bit(0) {
            self.reach.next = (bit_cast(self.full_above.q.val(), NUMBER_BYTES + 1) << 2) | 3.into();
        }
        self.carries.d.next = self.reach.val();
        self.carries.keep.next = self.due.val().into();
        self.loading.d.next = self.io.key.number_next.val();
        self.changing.d.next = bit_cast(self.carries.q.val(), NUMBER_BYTES);

        self.each_change.input.next = self.changing.q.val();
        self.increment[0].d.next = self.io.key.byte.val();
        for i in 1..self.byte.len() {
            self.increment[i].d.next = self.byte[i - 1].q.val();
        }
        for i in 0..self.byte.len() {
            clock!(self, io.clock, byte[i]);
            self.increment[i].count.next = self.byte[i].q.val();
            self.increment[i].step.next = self.each_change.parts[i].val().any();
            self.increment[i].load.next = self.loading.q.val();
            self.byte[i].d.next = self.increment[i].q.val();
            if self.io.rst.val() {
                self.byte[i].d.next = 0.into();
            }
            self.count.parts[i].next = self.byte[i].q.val();
            self.each_full.parts[i].next = self.byte[i].q.val().all().into();
        }
        self.full.d.next = self.each_full.output.val();
        self.prefixes.input.next = self.full.q.val();
        self.full_above.d.next = self.prefixes.output.val();

        self.renews.next = self.io.key.done.val() || (self.moving.q.val() && !self.spent.q.val());
        self.asking.d.next =
            self.renews.val() || (self.asking.q.val() && !self.io.m_number.tready.val());
        self.sent.d.next = (self.sends_last.val() || self.sent.q.val()) && self.asking.q.val();
        self.moving.d.next = self.due.val();
        self.is_new.d.next = self.renews.val() || (self.is_new.q.val() && !self.sends_last.val());
        self.spent.d.next =
            self.carries.q.val().get_bit(8) || (self.spent.q.val() && !self.io.key.start.val());
        if self.io.rst.val() {
            self.loading.d.next = false;
            self.changing.d.next = 0.into();
            self.asking.d.next = false;
            self.sent.d.next = false;
            self.moving.d.next = false;
            self.is_new.d.next = false;
            self.spent.d.next = false;
        }

        self.beats.d.next = self.count.output.val();
        self.beats.keep.next =
            self.io.number.place.val() | bit_cast(self.single_beat.val(), self.beats.keep.width());
        self.picked.advance.next = true;
        self.picked.d.next = self.beats.q.val();
        self.io.number.beat.next = self.picked.q.val();
        self.io.m_number.tdata.next = self.count.output.val();
        self.io.m_number.tvalid.next = self.asking.q.val();
        self.io.number.is_new.next = self.is_new.q.val();
        self.io.number.is_spent.next = self.spent.q.val();
    }
}
