//! Tells a tagger's input port when the numbers have run out.

use super::layout::NUMBER_BYTES;
use super::position::Position;
use crate::parts::{Increment, Pulses};
use crate::rtl::*;

/// Counts frames from the key's first number, as the core will. The core says that it has used the
/// last one only when that frame has ended, by which time the next would have come in.
///
/// The count is a ring of bytes, which turns once for each frame to add one.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct NumberSupply {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// A beat of a key goes to the core.
    pub(super) key_taken: Signal<In>,
    pub(super) key_byte: Signal<In, Word>,
    pub(super) key_last: Signal<In>,
    /// A frame takes a number.
    pub(super) take: Signal<In>,
    /// There is a number for the next frame. It falls with `take`.
    pub(super) available: Signal<Out>,
    loads: Signal<Local>,
    key_position: Position,
    got_byte: Register<Word>,
    started: Register,
    loading: Register,
    counting: Register,
    /// One of those two.
    turning: Register,
    turn_ends: Pulses,
    count: Register<Word>,
    lowest: Increment,
    turned: Join,
    /// After a turn, it says that the count has wrapped.
    carry: Register,
    number_passed: Constant<usize>,
}

impl NumberSupply {
    pub(super) fn new() -> Self {
        let key_position = Position::new(1, NUMBER_BYTES);
        Self {
            about: About::of::<Self>("number_supply").opaque(),
            key_byte: Signal::word(8),
            lowest: Increment::new(8),
            got_byte: Register::word(8),
            turn_ends: Pulses::new(NUMBER_BYTES),
            count: Register::word(8 * NUMBER_BYTES),
            turned: Join::new(&[8, 8 * (NUMBER_BYTES - 1)]),
            number_passed: key_position.reaches(NUMBER_BYTES),
            key_position,
            ..Self::default()
        }
    }
}

impl Logic for NumberSupply {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        clock!(self, clock, key_position, got_byte, started, loading, counting, turning);
        clock!(self, clock, turn_ends, carry);
        self.key_position.rst.next = self.rst.val();
        self.key_position.step.next = self.key_taken.val();
        self.key_position.last.next = self.key_last.val();
        self.loads.next =
            self.key_taken.val() && !self.key_position.q.val().get_bit(self.number_passed.val());
        self.got_byte.d.next = self.key_byte.val();
        self.loading.d.next = self.loads.val();

        self.started.d.next = self.take.val();
        self.turn_ends.rst.next = self.rst.val();
        self.turn_ends.d.next = self.started.q.val();
        self.counting.d.next =
            self.started.q.val() || (self.counting.q.val() && !self.turn_ends.q.val());
        self.turning.d.next = self.loads.val() || self.counting.d.val();
        self.lowest.count.next = bit_cast(self.count.q.val(), 8);
        self.lowest.step.next = self.carry.q.val();
        self.lowest.load.next = self.loading.q.val();
        self.lowest.d.next = self.got_byte.q.val();
        self.turned.parts[0].next = self.lowest.q.val();
        self.turned.parts[1].next = bit_cast(self.count.q.val() >> 8, self.turned.parts[1].width());
        if self.turning.q.val() {
            self.count.d.next = self.turned.output.val();
        }
        self.carry.d.next = self.started.q.val()
            || (self.carry.q.val() && (!self.counting.q.val() || self.lowest.count.val().all()));
        if self.loading.q.val() {
            self.carry.d.next = false;
        }
        if self.rst.val() {
            self.started.d.next = false;
            self.loading.d.next = false;
            self.counting.d.next = false;
            self.turning.d.next = false;
            self.carry.d.next = false;
        }
        self.available.next = !(self.take.val()
            || self.started.q.val()
            || self.turning.q.val()
            || self.carry.q.val());
    }
}

#[test]
fn numbers_run_out_after_the_highest_and_at_no_other_carry() {
    let mut bench = crate::bench::Bench::new(&NumberSupply::new());
    let with_a_zero = (0..8).map(|byte| !(0x80 << (8 * byte)) - 1);
    for first in [u64::MAX, u64::MAX - 1, u64::MAX - 258, 0].into_iter().chain(with_a_zero) {
        for (index, byte) in first.to_le_bytes().into_iter().chain([0xff; 3]).enumerate() {
            bench.set("key_byte", byte).set("key_last", index == 10).pulse("key_taken");
        }
        let taken = (0..300).take_while(|_| {
            (0..9).for_each(|_| bench.tick());
            bench.is_high("available").then(|| bench.pulse("take")).is_some()
        });
        assert_eq!(taken.count() as u64, (!first).min(299) + 1, "from {first:#x}");
    }
}
