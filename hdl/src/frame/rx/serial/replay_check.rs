use crate::frame::bundles::{FrameEnd, KeyLoad};
use crate::frame::rx::bundles::Freshness;
use crate::frame::shape::{NUMBER_BITS, NUMBER_BYTES, Shape};
use crate::frame::timing::{END, LAST_BEAT, RxTiming, delay};
use crate::parts::{Comparator, Loadable, Pointer, Pulses};
use crate::rtl::*;

const HALF_BYTE: usize = 4;
/// From `starting` to the number's turn: `reading`, `fetching` and `rotating`.
const START_LATENCY: usize = 3;

/// Compares a frame's number, a byte a cycle, with the highest that has been accepted, or at first
/// with the key's first. That is in one of two banks of a memory. The number makes one turn past
/// it and into the other bank, and to accept the number is to swap the banks.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct ReplayCheck {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) key: KeyLoad<In>,
    pub(super) end: FrameEnd<In>,
    /// The next beat to enter the beat delay is part of the number.
    pub(super) number_next: Signal<In>,
    /// Each beat, one cycle after it has left the beat delay.
    pub(super) number_byte: Signal<In, Word>,
    /// The eight cycles of the turn, each just before a byte of the digest.
    pub(super) turning: Signal<Out>,
    pub(super) freshness: Freshness<Out>,
    pub(super) accepted_number: Signal<Out, Word>,
    starting: Pulses,
    byte_next: Pulses,
    loading: Register,
    reading: Register,
    fetching: Register,
    rotating: Register,
    comparing: Register,
    shifting: Register,
    accepted: Register,
    shifted: Join,
    number: Loadable,
    place: Pointer,
    bank: Register,
    highest_row: Join,
    spare_row: Join,
    banks: Memory,
    highest_byte: Register<Word>,
    low: Comparator,
    high: Comparator,
    /// The number is fresh, going by its bytes so far.
    ahead: Register,
}

impl ReplayCheck {
    pub(super) fn new(shape: &Shape, timing: &RxTiming) -> Self {
        let place_bits = index_bits(NUMBER_BYTES);
        Self {
            about: About::of::<Self>("replay_check").opaque(),
            key: KeyLoad::new(),
            end: FrameEnd::of(shape),
            number_byte: Signal::word(8),
            accepted_number: Signal::word(NUMBER_BITS),
            starting: delay(END, timing.shared.digest - 1 - START_LATENCY),
            byte_next: delay(LAST_BEAT, timing.shared.delayed_last_beat + 1),
            shifted: Join::new(&[8, NUMBER_BITS - 8]),
            number: Loadable::new(NUMBER_BITS),
            place: Pointer::new(place_bits),
            highest_row: Join::new(&[1, place_bits]),
            spare_row: Join::new(&[1, place_bits]),
            banks: Memory::new(2 * NUMBER_BYTES, 8),
            highest_byte: Register::word(8),
            low: Comparator::new(HALF_BYTE, 1),
            high: Comparator::new(HALF_BYTE, 1),
            ..Self::default()
        }
    }
}

impl Logic for ReplayCheck {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, loading, reading, fetching, rotating, comparing, shifting, number);
        clock!(self, clock, place, bank, banks, highest_byte, low, high, ahead);
        clock!(self, clock, starting, byte_next, accepted);
        self.starting.rst.next = self.rst.val();
        self.starting.d.next = self.end.pulse.val();
        self.byte_next.rst.next = self.rst.val();
        self.byte_next.d.next = self.number_next.val();
        self.accepted.d.next = self.freshness.accept_next.val();
        self.loading.d.next = self.key.number_next.val();
        self.reading.d.next =
            self.starting.q.val() || (self.reading.q.val() && (!self.place.q.val()).any());
        self.fetching.d.next = self.reading.q.val();
        self.rotating.d.next = self.fetching.q.val();
        self.comparing.d.next = self.rotating.q.val();
        self.shifting.d.next = self.fetching.q.val() || self.byte_next.q.val();
        self.bank.d.next = self.bank.q.val() ^ (self.key.done.val() || self.accepted.q.val());
        if self.rst.val() {
            self.reading.d.next = false;
            self.fetching.d.next = false;
            self.rotating.d.next = false;
            self.shifting.d.next = false;
            self.bank.d.next = false;
            self.accepted.d.next = false;
        }
        self.place.clear.next = self.starting.q.val() || self.key.start.val();
        self.place.step.next =
            self.reading.q.val() || self.rotating.q.val() || self.loading.q.val();

        self.shifted.parts[0].next = self.number_byte.val();
        if self.rotating.q.val() {
            self.shifted.parts[0].next = bit_cast(self.number.q.val(), 8);
        }
        self.shifted.parts[1].next = bit_cast(self.number.q.val() >> 8, NUMBER_BITS - 8);
        self.number.rst.next = self.rst.val();
        self.number.load.next = self.shifting.q.val();
        self.number.d.next = self.shifted.output.val();

        self.spare_row.parts[0].next = (!self.bank.q.val()).into();
        self.spare_row.parts[1].next = self.place.q.val();
        self.banks.write.next = self.rotating.q.val() || self.loading.q.val();
        self.banks.write_address.next = self.spare_row.output.val();
        // `place` runs two bytes ahead of the turn.
        self.banks.d.next = bit_cast(self.number.q.val() >> 16, 8);
        if self.loading.q.val() {
            self.banks.d.next = self.key.byte.val();
        }
        self.highest_row.parts[0].next = self.bank.q.val().into();
        self.highest_row.parts[1].next = self.place.q.val();
        self.banks.read.next = true;
        self.banks.read_address.next = self.highest_row.output.val();
        self.highest_byte.d.next = self.banks.q.val();

        self.low.left.next = bit_cast(self.number.q.val(), HALF_BYTE);
        self.low.right.next = bit_cast(self.highest_byte.q.val(), HALF_BYTE);
        self.low.or_equal.next = self.ahead.q.val();
        self.high.left.next = bit_cast(self.number.q.val() >> 4, HALF_BYTE);
        self.high.right.next = bit_cast(self.highest_byte.q.val() >> 4, HALF_BYTE);
        self.high.or_equal.next = self.low.q.val();
        self.ahead.d.next = self.freshness.or_equal.val();
        if self.comparing.q.val() {
            self.ahead.d.next = self.high.q.val();
        }

        self.accepted_number.next = self.number.q.val();
        self.turning.next = self.rotating.q.val();
        self.freshness.is_fresh.next = self.ahead.q.val();
    }
}
