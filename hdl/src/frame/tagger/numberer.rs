//! The count of a tagger's frames.

use crate::frame::shape::NUMBER_BITS;
use crate::rtl::*;

const COMMENT: &str = "\
Holds the next frame's number. It moves on once the number has been both sent and asked
for, and it never wraps. Each byte counts by itself, with its carry worked out beforehand.";

const BYTES: usize = NUMBER_BITS / 8;

#[derive(Default, LogicBlock)]
pub(super) struct Numberer {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) restart: Signal<In>,
    pub(super) number_next: Signal<In>,
    pub(super) key_byte: Signal<In, Word>,
    pub(super) keyed: Signal<In>,
    /// The number is read for the last time in this cycle or the next.
    pub(super) stamping: Signal<In>,
    pub(super) m_number: StreamOut,
    /// No frame has had this number.
    pub(super) is_new: Signal<Out>,
    /// Every number has had a frame.
    pub(super) is_spent: Signal<Out>,
    due: Signal<Local>,
    carries: Signal<Local, Word>,
    renews: Signal<Local>,
    /// All ones while loading, when the sum is not used. A bit's sum and its load then share a LUT.
    increment: Signal<Local, Word>,
    loading: Register,
    /// From the bottom: the bytes that change in this cycle.
    changing: Register<Word>,
    each_change: Split,
    /// The most significant first.
    byte: Vec<Register<Word>>,
    incoming: Vec<Signal<Local, Word>>,
    whole: Join,
    each_full: Join,
    full: Register<Word>,
    prefixes: Network,
    /// Bit i says that bytes 1 to i are all ones. They change only as byte 0 leaves all ones, so
    /// this may lag.
    full_above: Register<Word>,
    asking: Register,
    stamped: Register,
    moving: Register,
    unused: Register,
    spent: Register,
}

impl Numberer {
    pub(super) fn new() -> Self {
        let prefix = |top: usize| Gate::new(Op::And, 1..=top);
        Self {
            about: About::module("numberer", COMMENT),
            key_byte: Signal::word(8),
            m_number: StreamOut::new(NUMBER_BITS),
            carries: Signal::word(BYTES + 1),
            increment: Signal::word(8),
            changing: Register::word(BYTES),
            each_change: Split::new(&[1; BYTES]),
            byte: (0..BYTES).map(|_| Register::word(8)).collect(),
            incoming: (0..BYTES).map(|_| Signal::word(8)).collect(),
            whole: Join::new(&[8; BYTES]),
            each_full: Join::new(&[1; BYTES]),
            full: Register::word(BYTES),
            prefixes: Network::new(BYTES, (1..BYTES).map(prefix).collect()),
            full_above: Register::word(BYTES - 1),
            ..Self::default()
        }
    }
}

impl Logic for Numberer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, loading, changing, full, full_above);
        clock!(self, clock, asking, stamped, moving, unused, spent);
        self.due.next = (self.stamping.val() || self.stamped.q.val()) && !self.asking.q.val();
        self.carries.next = 0.into();
        if self.due.val() {
            self.carries.next = 1.into();
            if self.full.q.val().get_bit(0) {
                self.carries.next = (bit_cast(self.full_above.q.val(), BYTES + 1) << 2) | 3.into();
            }
        }
        self.loading.d.next = self.number_next.val();
        self.changing.d.next = bit_cast(self.carries.val(), BYTES);
        if self.number_next.val() {
            self.changing.d.next = 255.into();
        }

        self.increment.next = 1.into();
        if self.loading.q.val() {
            self.increment.next = 255.into();
        }
        self.each_change.input.next = self.changing.q.val();
        self.incoming[0].next = self.key_byte.val();
        for i in 1..self.byte.len() {
            self.incoming[i].next = self.byte[i - 1].q.val();
        }
        for i in 0..self.byte.len() {
            dff_setup!(self, clock, byte[i]);
            if self.rst.val() {
                self.byte[i].d.next = 0.into();
            } else if self.each_change.parts[i].val().any() {
                self.byte[i].d.next = self.byte[i].q.val() + self.increment.val();
                if self.loading.q.val() {
                    self.byte[i].d.next = self.incoming[i].val();
                }
            }
            self.whole.parts[i].next = self.byte[i].q.val();
            self.each_full.parts[i].next = self.byte[i].q.val().all().into();
        }
        self.full.d.next = self.each_full.output.val();
        self.prefixes.input.next = self.full.q.val();
        self.full_above.d.next = self.prefixes.output.val();

        self.renews.next = self.keyed.val() || (self.moving.q.val() && !self.spent.q.val());
        self.asking.d.next =
            self.renews.val() || (self.asking.q.val() && !self.m_number.tready.val());
        self.stamped.d.next = (self.stamping.val() || self.stamped.q.val()) && self.asking.q.val();
        self.moving.d.next = self.due.val();
        self.unused.d.next = self.renews.val() || (self.unused.q.val() && !self.stamping.val());
        self.spent.d.next =
            self.carries.val().get_bit(8) || (self.spent.q.val() && !self.restart.val());
        if self.rst.val() {
            self.changing.d.next = 0.into();
            self.asking.d.next = false;
            self.stamped.d.next = false;
            self.moving.d.next = false;
            self.unused.d.next = false;
            self.spent.d.next = false;
        }

        self.m_number.tdata.next = self.whole.output.val();
        self.m_number.tvalid.next = self.asking.q.val();
        self.is_new.next = self.unused.q.val();
        self.is_spent.next = self.spent.q.val();
    }
}
