//! The replay mark in block RAM, and a number's comparison with it, a byte a cycle.

use crate::frame::shape::{NUMBER_BITS, NUMBER_BYTES};
use crate::parts::{Exceeds, Loadable, Pointer};
use crate::rtl::*;

const HALF_BYTE: usize = 4;
/// The cycles from a row's address to its byte in a register.
pub(super) const READ_LATENCY: usize = 2;

/// The number makes one turn, past the mark's bytes and into the other of two banks. To accept it
/// is to swap the banks.
#[derive(Default, LogicBlock)]
pub(super) struct SerialMark {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// A key begins. Its first number goes straight into the spare bank.
    pub(super) restart: Signal<In>,
    pub(super) key_byte_next: Signal<In>,
    pub(super) key_byte: Signal<In, Word>,
    pub(super) byte_next: Signal<In>,
    pub(super) number_byte: Signal<In, Word>,
    pub(super) number: Signal<Out, Word>,
    /// The turn takes eight cycles, and begins `READ_LATENCY` + 1 after this.
    pub(super) start: Signal<In>,
    pub(super) turning: Signal<Out>,
    pub(super) or_equal: Signal<In>,
    /// In the second cycle after the turn.
    pub(super) is_fresh: Signal<Out>,
    pub(super) swap: Signal<In>,
    loading: Register,
    reading: Register,
    fetching: Register,
    rotating: Register,
    comparing: Register,
    shifting: Register,
    shifted: Join,
    held: Loadable,
    place: Pointer,
    bank: Register,
    mark_row: Join,
    spare_row: Join,
    banks: Memory,
    mark_byte: Register<Word>,
    low: Exceeds,
    high: Exceeds,
    ahead: Register,
}

impl SerialMark {
    pub(super) fn new() -> Self {
        let place_bits = index_bits(NUMBER_BYTES);
        Self {
            key_byte: Signal::word(8),
            number_byte: Signal::word(8),
            number: Signal::word(NUMBER_BITS),
            shifted: Join::new(&[8, NUMBER_BITS - 8]),
            held: Loadable::new(NUMBER_BITS),
            place: Pointer::new(place_bits),
            mark_row: Join::new(&[1, place_bits]),
            spare_row: Join::new(&[1, place_bits]),
            banks: Memory::new(2 * NUMBER_BYTES, 8),
            mark_byte: Register::word(8),
            low: Exceeds::new(HALF_BYTE, 1),
            high: Exceeds::new(HALF_BYTE, 1),
            ..Self::default()
        }
    }
}

impl Logic for SerialMark {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, loading, reading, fetching, rotating, comparing, shifting, held);
        clock!(self, clock, place, bank, banks, mark_byte, low, high, ahead);
        self.loading.d.next = self.key_byte_next.val();
        self.reading.d.next =
            self.start.val() || (self.reading.q.val() && (!self.place.q.val()).any());
        self.fetching.d.next = self.reading.q.val();
        self.rotating.d.next = self.fetching.q.val();
        self.comparing.d.next = self.rotating.q.val();
        self.shifting.d.next = self.fetching.q.val() || self.byte_next.val();
        self.bank.d.next = self.bank.q.val() ^ self.swap.val();
        if self.rst.val() {
            self.reading.d.next = false;
            self.fetching.d.next = false;
            self.rotating.d.next = false;
            self.shifting.d.next = false;
            self.bank.d.next = false;
        }
        self.place.clear.next = self.start.val() || self.restart.val();
        self.place.step.next =
            self.reading.q.val() || self.rotating.q.val() || self.loading.q.val();

        self.shifted.parts[0].next = self.number_byte.val();
        if self.rotating.q.val() {
            self.shifted.parts[0].next = bit_cast(self.held.q.val(), 8);
        }
        self.shifted.parts[1].next = bit_cast(self.held.q.val() >> 8, NUMBER_BITS - 8);
        self.held.rst.next = self.rst.val();
        self.held.load.next = self.shifting.q.val();
        self.held.d.next = self.shifted.output.val();

        self.spare_row.parts[0].next = (!self.bank.q.val()).into();
        self.spare_row.parts[1].next = self.place.q.val();
        self.banks.write.next = self.rotating.q.val() || self.loading.q.val();
        self.banks.write_address.next = self.spare_row.output.val();
        // `place` runs two bytes ahead of the turn.
        self.banks.d.next = bit_cast(self.held.q.val() >> 16, 8);
        if self.loading.q.val() {
            self.banks.d.next = self.key_byte.val();
        }
        self.mark_row.parts[0].next = self.bank.q.val().into();
        self.mark_row.parts[1].next = self.place.q.val();
        self.banks.read.next = true;
        self.banks.read_address.next = self.mark_row.output.val();
        self.mark_byte.d.next = self.banks.q.val();

        self.low.left.next = bit_cast(self.held.q.val(), HALF_BYTE);
        self.low.right.next = bit_cast(self.mark_byte.q.val(), HALF_BYTE);
        self.low.or_equal.next = self.ahead.q.val();
        self.high.left.next = bit_cast(self.held.q.val() >> 4, HALF_BYTE);
        self.high.right.next = bit_cast(self.mark_byte.q.val() >> 4, HALF_BYTE);
        self.high.or_equal.next = self.low.q.val();
        self.ahead.d.next = self.or_equal.val();
        if self.comparing.q.val() {
            self.ahead.d.next = self.high.q.val();
        }

        self.number.next = self.held.q.val();
        self.turning.next = self.rotating.q.val();
        self.is_fresh.next = self.ahead.q.val();
    }
}
