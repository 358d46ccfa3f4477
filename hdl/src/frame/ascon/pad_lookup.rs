use super::{BLOCK_BITS, COUNT_BITS, WORD_BITS};
use crate::parts::{Layers, Pulses, tree};
use crate::rtl::*;

/// Says whether `count - wanted` is 1 or 2, without a carry chain. It checks
/// `wanted + 1 + c == count`, where the lowest bits decide c. If that holds up to some bit, the
/// carry out of that bit can be read off its two operands.
#[derive(Default, LogicBlock)]
struct RangeCheck {
    clock: Signal<In>,
    wanted: Signal<In, Word>,
    count: Signal<In, Word>,
    in_range: Signal<Out>,
    carries: Signal<Local, Word>,
    differs: Layers,
}

impl RangeCheck {
    fn new() -> Self {
        Self {
            wanted: Signal::word(COUNT_BITS),
            count: Signal::word(COUNT_BITS),
            carries: Signal::word(COUNT_BITS),
            // Each bit's check fills a LUT.
            differs: Layers::new(COUNT_BITS - 1, &tree(Op::Or, COUNT_BITS - 1, 1)),
            ..Self::default()
        }
    }
}

impl Logic for RangeCheck {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, differs);
        self.carries.next = (self.wanted.val() & !self.count.val())
            | bit_cast(self.wanted.val().get_bit(0) == self.count.val().get_bit(0), COUNT_BITS);
        self.differs.advance.next = true;
        self.differs.d.next = bit_cast(
            ((self.wanted.val() ^ self.count.val()) >> 1) ^ self.carries.val(),
            COUNT_BITS - 1,
        );
        self.in_range.next = !self.differs.q.val().any();
    }
}

/// Answers each number with its half of a block. That is the keystream's present block or its
/// next one, or else the keystream has to seek. It takes a request while the last answer waits.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct PadLookup {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_number: StreamIn,
    pub(super) m_pad: StreamOut,
    /// The keystream's blocks are not pads.
    pub(super) invalidate: Signal<In>,
    /// To and from the keystream.
    pub(super) seek: Signal<Out>,
    pub(super) fetch: Signal<Out>,
    pub(super) ready: Signal<In>,
    pub(super) count: Signal<In, Word>,
    pub(super) counting: Signal<In>,
    pub(super) block: Signal<In, Word>,
    begins: Signal<Local>,
    hits: Signal<Local>,
    port_is_free: Signal<Local>,
    answers: Signal<Local>,
    range_check: RangeCheck,
    /// The states, one-hot: idle, comparing, seeking (after a miss), fetching (unless the pad is
    /// in the present block), answering.
    idle: Register,
    comparing: Pulses,
    seeking: Register,
    fetching: Register,
    answering: Register,
    /// The keystream has made pads since the last key.
    has_pads: Register,
    taking: Register,
    /// If the number is in range, it is in the next block.
    wants_next_block: Register,
    wants_odd: Register,
    valid: Register,
    gives_odd: Register,
    halves: Split,
}

impl PadLookup {
    pub(super) fn new() -> Self {
        let range_check = RangeCheck::new();
        Self {
            about: About::of::<Self>("ascon_pad_lookup"),
            s_number: StreamIn::new(WORD_BITS),
            m_pad: StreamOut::new(WORD_BITS).with_user(),
            count: Signal::word(COUNT_BITS),
            block: Signal::word(BLOCK_BITS),
            comparing: Pulses::new(range_check.differs.latency()),
            range_check,
            halves: Split::new(&[WORD_BITS; 2]),
            ..Self::default()
        }
    }
}

impl Logic for PadLookup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, wants_odd, gives_odd);
        clock!(self, clock, range_check, idle, comparing, seeking, fetching, answering);
        clock!(self, clock, has_pads, taking, wants_next_block, valid);
        self.range_check.wanted.next = bit_cast(self.s_number.tdata.val() >> 1, COUNT_BITS);
        self.range_check.count.next = self.count.val();
        self.begins.next = self.idle.q.val() && self.s_number.tvalid.val() && !self.counting.val();
        self.hits.next =
            self.comparing.q.val() && self.has_pads.q.val() && self.range_check.in_range.val();
        self.wants_next_block.d.next =
            self.s_number.tdata.val().get_bit(1) != self.count.val().get_bit(0);
        self.port_is_free.next = !self.valid.q.val() || self.m_pad.tready.val();
        self.answers.next = self.answering.q.val() && self.port_is_free.val();
        self.fetch.next = self.fetching.q.val() && self.port_is_free.val();

        self.idle.d.next = self.answers.val() || (self.idle.q.val() && !self.begins.val());
        self.comparing.rst.next = self.rst.val();
        self.comparing.d.next = self.begins.val();
        self.seeking.d.next = self.comparing.q.val() && !self.hits.val();
        self.fetching.d.next = self.seeking.q.val()
            || (self.hits.val() && self.wants_next_block.q.val())
            || (self.fetching.q.val() && !(self.fetch.val() && self.ready.val()));
        self.answering.d.next = (self.fetch.val() && self.ready.val())
            || (self.hits.val() && !self.wants_next_block.q.val())
            || (self.answering.q.val() && !self.port_is_free.val());

        self.has_pads.d.next =
            (self.has_pads.q.val() || self.seeking.q.val()) && !self.invalidate.val();
        self.taking.d.next = self.comparing.q.val();
        self.valid.d.next = self.answering.q.val() || !self.port_is_free.val();
        if self.idle.q.val() {
            self.wants_odd.d.next = self.s_number.tdata.val().get_bit(0);
        }
        if self.answers.val() {
            self.gives_odd.d.next = self.wants_odd.q.val();
        }
        if self.rst.val() {
            self.idle.d.next = true;
            self.seeking.d.next = false;
            self.fetching.d.next = false;
            self.answering.d.next = false;
            self.has_pads.d.next = false;
            self.taking.d.next = false;
            self.valid.d.next = false;
        }

        self.seek.next = self.seeking.q.val();
        self.s_number.tready.next = self.taking.q.val();
        self.halves.input.next = self.block.val();
        self.m_pad.tdata.next = self.halves.parts[1].val();
        if self.gives_odd.q.val() {
            self.m_pad.tdata.next = self.halves.parts[0].val();
        }
        self.m_pad.tvalid.next = self.valid.q.val();
        self.m_pad.tuser.next = false;
    }
}
