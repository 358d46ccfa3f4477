use super::NumberCounter;
use crate::frame::shape::NUMBER_BITS;
use crate::parts::{Increment, Loadable, Pulses};
use crate::rtl::*;

/// Holds the next frame's number, and never wraps. Once asked for, the number is shifted out a
/// byte at a time, and each byte comes back in at the top with the carry added.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct SerialCounter {
    about: About,
    io: NumberCounter,
    renews: Signal<Local>,
    increment: Increment,
    loading: Register,
    leaving: Register,
    shifting: Register,
    carry: Register,
    returning: Register<Word>,
    shifted: Join,
    count: Loadable,
    /// Pulses as the last byte comes back.
    turned: Pulses,
    asking: Register,
    is_new: Register,
    spent: Register,
}

variant_of!(NumberCounter: SerialCounter);

impl SerialCounter {
    pub(super) fn new(io: NumberCounter) -> Self {
        Self {
            about: About::of::<Self>("number_counter"),
            io,
            increment: Increment::new(8),
            returning: Register::word(8),
            shifted: Join::new(&[8, NUMBER_BITS - 8]),
            count: Loadable::new(NUMBER_BITS),
            turned: Pulses::new(2),
            ..Self::default()
        }
    }
}

impl Logic for SerialCounter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, loading, leaving, shifting, carry, returning, count, turned);
        clock!(self, io.clock, asking, is_new, spent);
        self.loading.d.next = self.io.key.number_next.val();
        self.leaving.d.next = self.io.number.sending.val();
        self.shifting.d.next =
            self.io.number.sending.val() || self.leaving.q.val() || self.loading.q.val();
        self.io.number.beat.next = bit_cast(self.count.q.val(), 8);
        self.carry.d.next =
            !self.leaving.q.val() || (self.carry.q.val() && self.io.number.beat.val().all());
        self.increment.count.next = self.io.number.beat.val();
        self.increment.step.next = self.carry.q.val();
        self.increment.load.next = self.loading.q.val();
        self.increment.d.next = self.io.key.byte.val();
        self.returning.d.next = self.increment.q.val();
        self.shifted.parts[0].next = self.returning.q.val();
        self.shifted.parts[1].next = bit_cast(self.count.q.val() >> 8, NUMBER_BITS - 8);
        self.count.rst.next = self.io.rst.val();
        self.count.load.next = self.shifting.q.val();
        self.count.d.next = self.shifted.output.val();

        self.turned.rst.next = self.io.rst.val();
        self.turned.d.next = self.io.number.place.val().get_bit(7);
        self.renews.next = self.io.key.done.val() || (self.turned.q.val() && !self.carry.q.val());
        self.asking.d.next =
            self.renews.val() || (self.asking.q.val() && !self.io.m_number.tready.val());
        self.is_new.d.next = (self.asking.q.val() && self.io.m_number.tready.val())
            || (self.is_new.q.val() && !self.io.number.sending.val() && !self.io.key.start.val());
        self.spent.d.next = (self.turned.q.val() && self.carry.q.val())
            || (self.spent.q.val() && !self.io.key.start.val());
        if self.io.rst.val() {
            self.loading.d.next = false;
            self.leaving.d.next = false;
            self.shifting.d.next = false;
            self.asking.d.next = false;
            self.is_new.d.next = false;
            self.spent.d.next = false;
        }

        self.io.m_number.tdata.next = self.count.q.val();
        self.io.m_number.tvalid.next = self.asking.q.val();
        self.io.number.is_new.next = self.is_new.q.val();
        self.io.number.is_spent.next = self.spent.q.val();
    }
}
