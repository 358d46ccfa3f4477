//! One output stream: it takes results off the datapath, and shows each from a register.
//!
//! That register holds with gates, since an enable would take `tready` by way of a global buffer.

use super::shape::Shape;
use crate::rtl::*;

#[derive(Default, LogicBlock)]
pub(super) struct Channel {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) advance: Signal<In>,
    /// A result's last beat is on `beat`.
    pub(super) arriving: Signal<In>,
    pub(super) beat: Signal<In, Word>,
    /// A new result needs the output.
    pub(super) due: Signal<In>,
    /// The other stream has stalled the pipeline.
    pub(super) held_up: Signal<In>,
    pub(super) stream: StreamOut,
    /// A result finds the output occupied, and waits in the next cycle.
    pub(super) stalls: Signal<Out>,
    pub(super) is_waiting: Signal<Out>,
}

port_group!(Channel);
variant_of!(Channel: Gathering, FullRate);

impl Channel {
    pub(super) fn build(shape: &Shape, width: usize, beat_bits: usize) -> OneOf<Self> {
        let io = Self {
            beat: Signal::word(beat_bits),
            stream: StreamOut::new(width),
            ..Self::default()
        };
        if shape.folded() { OneOf::new(Gathering::new(io)) } else { OneOf::new(FullRate::new(io)) }
    }
}

/// For results of several beats. A cycle lies between any two, so `tready` need reach no data.
#[derive(Default, LogicBlock)]
struct Gathering {
    io: Channel,
    blocked: Signal<Local>,
    has_next: Signal<Local>,
    kept: Signal<Local, Word>,
    taken: Signal<Local, Word>,
    gathered: Register<Word>,
    waiting: Register,
    taking: Register,
    shown: Register<Word>,
    valid: Register,
    beat_bits: Constant<usize>,
    slack: Constant<usize>,
}

impl Gathering {
    fn new(io: Channel) -> Self {
        let (width, beat_bits) = (io.stream.tdata.width(), io.beat.width());
        let padded_bits = width.next_multiple_of(beat_bits.max(1));
        Self {
            io,
            kept: Signal::word(width),
            taken: Signal::word(width),
            gathered: Register::word(padded_bits),
            shown: Register::word(width),
            beat_bits: Constant::distance(beat_bits),
            slack: Constant::distance(padded_bits - width),
            ..Self::default()
        }
    }
}

impl Logic for Gathering {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.clock, gathered);
        clock!(self, io.clock, waiting, taking, shown, valid);
        if self.io.advance.val() {
            self.gathered.d.next = (self.gathered.q.val() << self.beat_bits.val())
                | bit_cast(self.io.beat.val(), self.gathered.q.width());
        }

        self.blocked.next = self.valid.q.val() && !self.io.stream.tready.val();
        self.has_next.next = self.waiting.q.val() || self.io.due.val();
        self.io.stalls.next = self.has_next.val() && self.blocked.val();
        self.waiting.d.next = self.io.stalls.val();
        self.taking.d.next = self.has_next.val() && !self.blocked.val();
        self.valid.d.next = self.blocked.val() || self.taking.q.val();

        self.kept.next = self.shown.q.val();
        self.taken.next = 0.into();
        if self.taking.q.val() {
            self.kept.next = 0.into();
            self.taken.next =
                bit_cast(self.gathered.q.val() >> self.slack.val(), self.taken.width());
        }
        self.shown.d.next = self.kept.val() | self.taken.val();
        if self.io.rst.val() {
            self.waiting.d.next = false;
            self.taking.d.next = false;
            self.shown.d.next = 0.into();
            self.valid.d.next = false;
        }
        self.io.stream.tdata.next = self.shown.q.val();
        self.io.stream.tvalid.next = self.valid.q.val();
        self.io.is_waiting.next = self.waiting.q.val();
    }
}

/// For a result in every cycle: a skid buffer. `gathered` and `shown` are zero unless they hold a
/// result, which leaves each bit's gates with few enough inputs for one LUT.
#[derive(Default, LogicBlock)]
struct FullRate {
    io: Channel,
    fresh: Signal<Local>,
    has_next: Signal<Local>,
    mask: Signal<Local, Word>,
    passed: Signal<Local, Word>,
    stored: Signal<Local, Word>,
    following: Signal<Local, Word>,
    filling: Signal<Local, Word>,
    gathered: Register<Word>,
    skid: Register<Word>,
    waiting: Register,
    shown: Register<Word>,
    valid: Register,
    /// The opposites of `waiting` and `valid`, to lie among the data's gates.
    skid_is_free: Register,
    empty: Register,
    ones: Constant<Word>,
}

impl FullRate {
    fn new(io: Channel) -> Self {
        let width = io.beat.width();
        Self {
            io,
            mask: Signal::word(width),
            passed: Signal::word(width),
            stored: Signal::word(width),
            following: Signal::word(width),
            filling: Signal::word(width),
            gathered: Register::word(width),
            skid: Register::word(width),
            shown: Register::word(width),
            ones: Constant::word(!Word::zeros(width)),
            ..Self::default()
        }
    }
}

impl Logic for FullRate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.clock, gathered);
        clock!(self, io.clock, skid, waiting, shown, valid, skid_is_free, empty);
        self.mask.next = 0.into();
        if self.io.arriving.val() {
            self.mask.next = self.ones.val();
        }
        if self.io.advance.val() {
            self.gathered.d.next = self.io.beat.val() & self.mask.val();
        }

        self.fresh.next = self.io.due.val() && !self.io.held_up.val();
        self.has_next.next = self.waiting.q.val() || self.fresh.val();
        self.io.stalls.next =
            self.has_next.val() && self.valid.q.val() && !self.io.stream.tready.val();
        self.waiting.d.next = self.io.stalls.val();
        self.valid.d.next =
            self.has_next.val() || (self.valid.q.val() && !self.io.stream.tready.val());
        self.skid_is_free.d.next = self.io.stream.tready.val()
            || self.empty.q.val()
            || (self.skid_is_free.q.val() && !self.fresh.val());
        self.empty.d.next = !self.fresh.val()
            && (self.empty.q.val() || (self.skid_is_free.q.val() && self.io.stream.tready.val()));

        self.passed.next = 0.into();
        self.stored.next = 0.into();
        if !self.skid_is_free.q.val() {
            self.stored.next = self.skid.q.val();
        } else if !self.io.held_up.val() {
            self.passed.next = self.gathered.q.val();
        }
        self.following.next = self.passed.val() | self.stored.val();
        self.skid.d.next = self.following.val();
        self.filling.next = 0.into();
        if self.empty.q.val() {
            self.filling.next = self.following.val();
        }
        if self.io.stream.tready.val() {
            self.shown.d.next = self.following.val();
        } else {
            self.shown.d.next = self.shown.q.val() | self.filling.val();
        }
        if self.io.rst.val() {
            self.waiting.d.next = false;
            self.valid.d.next = false;
            self.empty.d.next = true;
            // `gathered` takes one cycle more to empty, and an empty skid hides it.
            self.skid_is_free.d.next = false;
            self.skid.d.next = 0.into();
            self.shown.d.next = 0.into();
        }
        self.io.stream.tdata.next = self.shown.q.val();
        self.io.stream.tvalid.next = self.valid.q.val();
        self.io.is_waiting.next = self.waiting.q.val();
    }
}
