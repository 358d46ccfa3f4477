use super::COUNT_BITS;
use crate::rtl::*;

/// A much longer carry chain would limit the clock.
const SEGMENT_BITS: usize = 9;
const SEGMENTS: usize = COUNT_BITS / SEGMENT_BITS;

/// Part of the count. It counts up in the cycle after `carry_in`.
#[derive(Default, LogicBlock)]
struct Segment {
    clock: Signal<In>,
    clear: Signal<In>,
    load: Signal<In>,
    d: Signal<In, Word>,
    carry_in: Signal<In>,
    carry_out: Signal<Out>,
    busy: Signal<Out>,
    q: Signal<Out, Word>,
    addend: Signal<Local, Word>,
    sum: Signal<Local, Word>,
    stepping: Register,
    count: Register<Word>,
    upper_bits: Constant<Word>,
    carry_bit: Constant<usize>,
}

impl Segment {
    fn new() -> Self {
        let is_upper = |bit| (1..SEGMENT_BITS).contains(&bit);
        Self {
            d: Signal::word(SEGMENT_BITS),
            q: Signal::word(SEGMENT_BITS),
            addend: Signal::word(SEGMENT_BITS + 1),
            sum: Signal::word(SEGMENT_BITS + 1),
            count: Register::word(SEGMENT_BITS),
            upper_bits: Constant::word(Word::from_fn(SEGMENT_BITS + 1, is_upper)),
            carry_bit: Constant::distance(SEGMENT_BITS),
            ..Self::default()
        }
    }
}

impl Logic for Segment {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, stepping, count);
        // The sum is not used while loading. With `load` as its addend, a bit needs just one LUT.
        self.addend.next = bit_cast(self.stepping.q.val(), self.addend.width());
        if self.load.val() {
            self.addend.next =
                bit_cast(self.stepping.q.val(), self.addend.width()) | self.upper_bits.val();
        }
        self.sum.next = bit_cast(self.count.q.val(), self.sum.width()) + self.addend.val();
        self.stepping.d.next = self.carry_in.val();
        self.count.d.next = bit_cast(self.sum.val(), self.count.q.width());
        if self.load.val() {
            self.count.d.next = self.d.val();
        }
        if self.clear.val() {
            self.stepping.d.next = false;
            self.count.d.next = 0.into();
        }
        self.carry_out.next = self.sum.val().get_bit(self.carry_bit.val()) && !self.load.val();
        self.busy.next = self.stepping.q.val();
        self.q.next = self.count.q.val();
    }
}

/// Counts blocks, and wraps. A step's carry passes one segment in each clock.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct BlockCounter {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) clear: Signal<In>,
    /// Not while busy.
    pub(super) load: Signal<In>,
    pub(super) d: Signal<In, Word>,
    pub(super) step: Signal<In>,
    /// From the cycle after `step` until `q` has moved on.
    pub(super) busy: Signal<Out>,
    pub(super) q: Signal<Out, Word>,
    loaded: Split,
    /// The most significant first.
    segment: Vec<Segment>,
    each_busy: Join,
    counting: Register,
    count: Join,
}

impl BlockCounter {
    pub(super) fn new() -> Self {
        Self {
            about: About::of::<Self>("ascon_block_counter"),
            d: Signal::word(COUNT_BITS),
            q: Signal::word(COUNT_BITS),
            loaded: Split::new(&[SEGMENT_BITS; SEGMENTS]),
            segment: (0..SEGMENTS).map(|_| Segment::new()).collect(),
            each_busy: Join::new(&[1; SEGMENTS]),
            count: Join::new(&[SEGMENT_BITS; SEGMENTS]),
            ..Self::default()
        }
    }
}

impl Logic for BlockCounter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, counting);
        self.loaded.input.next = self.d.val();
        for i in 0..self.segment.len() {
            clock!(self, clock, segment[i]);
            self.segment[i].clear.next = self.clear.val();
            self.segment[i].load.next = self.load.val();
            self.segment[i].d.next = self.loaded.parts[i].val();
            self.each_busy.parts[i].next = self.segment[i].busy.val().into();
            self.count.parts[i].next = self.segment[i].q.val();
        }
        self.segment[LAST].carry_in.next = self.step.val();
        for i in 1..self.segment.len() {
            self.segment[i - 1].carry_in.next = self.segment[i].carry_out.val();
        }
        self.counting.d.next = self.step.val() || self.each_busy.output.val().any();
        self.busy.next = self.counting.q.val();
        self.q.next = self.count.output.val();
    }
}
