//! The queue's pointers.

use crate::parts::{Loadable, Pointer};
use crate::rtl::*;

/// Keeps count of a queue in a memory. The distance between two pointers takes three cycles to
/// work out, so each step corrects it for the beat that left meanwhile.
#[derive(Default, LogicBlock)]
pub(super) struct Ledger {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// A beat is written at `tail`.
    pub(super) push: Signal<In>,
    pub(super) is_last: Signal<In>,
    pub(super) is_bad: Signal<In>,
    pub(super) tail: Signal<Out, Word>,
    /// The beat at `head` leaves when it is there and `wanted`.
    pub(super) has_beat: Signal<Out>,
    pub(super) wanted: Signal<In>,
    pub(super) head: Signal<Out, Word>,
    pub(super) room: Signal<Out>,
    pop: Signal<Local>,
    readable: Signal<Local, Word>,
    /// Bit i says that there are more than i beats.
    tally: Join,
    tally_now: Signal<Local, Word>,
    written: Register<Word>,
    releasing: Register,
    rewinding: Register,
    /// The ends of the beats that may leave, and of all, are inverted so that a sum gives a distance.
    not_released: Loadable,
    read: Pointer,
    not_readable: Register<Word>,
    not_written: Register<Word>,
    free: Register<Word>,
    popped: Register,
    tally_then: Register<Word>,
    any_left: Register,
    has_room: Register,
    whole_frames: Constant<bool>,
    all_ones: Constant<Word>,
    margin_bits: Constant<usize>,
}

impl Ledger {
    /// `room` falls with `margin` rows free; both are powers of two. With `whole_frames`, a frame
    /// may leave only after a good last beat, and three cycles pass before the next.
    pub(super) fn new(rows: usize, margin: usize, whole_frames: bool) -> Self {
        let bits = index_bits(rows);
        Self {
            tail: Signal::word(bits),
            head: Signal::word(bits),
            readable: Signal::word(bits),
            tally: Join::new(&[1; 4]),
            tally_now: Signal::word(2),
            written: Register::word(bits),
            releasing: Register::bit().only_if(whole_frames),
            rewinding: Register::bit().only_if(whole_frames),
            not_released: Loadable::resetting_to(!Word::zeros(bits)),
            read: Pointer::new(bits),
            not_readable: Register::word(bits).only_if(whole_frames),
            not_written: Register::word(bits),
            free: Register::word(bits),
            tally_then: Register::word(3),
            whole_frames: Constant::flag(whole_frames),
            all_ones: Constant::word(!Word::zeros(bits)),
            margin_bits: Constant::distance(index_bits(margin)),
            ..Self::default()
        }
    }
}

impl Logic for Ledger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, written);
        clock!(
            self,
            clock,
            not_released,
            read,
            releasing,
            rewinding,
            not_readable,
            not_written,
            free,
            popped
        );
        clock!(self, clock, tally_then, any_left, has_room);
        self.releasing.d.next = self.push.val() && self.is_last.val() && !self.is_bad.val();
        // A reset rewinds too, and so stays out of the enable.
        self.rewinding.d.next =
            self.rst.val() || (self.push.val() && self.is_last.val() && self.is_bad.val());
        if !self.whole_frames.val() {
            self.written.d.next =
                self.written.q.val() + bit_cast(self.push.val(), self.written.q.width());
            if self.rst.val() {
                self.written.d.next = 0.into();
            }
        } else if self.rewinding.q.val() {
            self.written.d.next = !self.not_released.q.val();
        } else if self.push.val() {
            self.written.d.next = self.written.q.val() + 1;
        }
        self.not_released.rst.next = self.rst.val();
        self.not_released.load.next = self.releasing.q.val();
        self.not_released.d.next = !self.written.q.val();
        self.pop.next = self.wanted.val() && self.any_left.q.val();
        self.read.clear.next = self.rst.val();
        self.read.step.next = self.pop.val();
        self.popped.d.next = self.pop.val();

        self.not_written.d.next = !self.written.q.val();
        self.free.d.next = self.not_written.q.val() + self.read.q.val();
        self.has_room.d.next = (self.free.q.val() >> self.margin_bits.val()).any();
        self.not_readable.d.next = self.not_released.q.val() + self.read.q.val();
        if self.whole_frames.val() {
            self.readable.next = !self.not_readable.q.val();
        } else {
            self.readable.next = !self.free.q.val();
        }
        self.tally.parts[0].next = (self.readable.val() >> 2).any().into();
        self.tally.parts[1].next = ((self.readable.val() >> 2).any()
            || (self.readable.val().get_bit(1) && self.readable.val().get_bit(0)))
        .into();
        self.tally.parts[2].next = (self.readable.val() >> 1).any().into();
        self.tally.parts[3].next = self.readable.val().any().into();
        if self.popped.q.val() {
            self.tally_then.d.next = bit_cast(self.tally.output.val() >> 1, 3);
            self.tally_now.next = bit_cast(self.tally_then.q.val() >> 1, 2);
        } else {
            self.tally_then.d.next = bit_cast(self.tally.output.val(), 3);
            self.tally_now.next = bit_cast(self.tally_then.q.val(), 2);
        }
        self.any_left.d.next =
            self.tally_now.val().get_bit(1) || (self.tally_now.val().get_bit(0) && !self.pop.val());

        if self.rst.val() {
            self.releasing.d.next = false;
            self.not_written.d.next = self.all_ones.val();
            self.free.d.next = self.all_ones.val();
            self.not_readable.d.next = self.all_ones.val();
            self.popped.d.next = false;
            self.tally_then.d.next = 0.into();
            self.any_left.d.next = false;
        }

        self.tail.next = self.written.q.val();
        self.head.next = self.read.q.val();
        self.has_beat.next = self.any_left.q.val();
        self.room.next = self.has_room.q.val();
    }
}
