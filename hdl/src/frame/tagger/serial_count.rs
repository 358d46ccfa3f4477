//! The count of an 8-bit tagger's frames.

use super::numberer::Numberer;
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::parts::{Loadable, Pulses};
use crate::rtl::*;

const COMMENT: &str = "\
Holds the next frame's number, and never wraps. Once asked for, the number is shifted out a
byte at a time, and each byte comes back in at the top with the carry added.";

#[derive(Default, LogicBlock)]
pub(super) struct SerialCount {
    about: About,
    io: Numberer,
    renews: Signal<Local>,
    /// All ones while loading, when the sum is not used. A bit's sum and its load then share a LUT.
    increment: Signal<Local, Word>,
    loading: Register,
    leaving: Register,
    shifting: Register,
    carry: Register,
    returning: Register<Word>,
    shifted: Join,
    number: Loadable,
    /// Pulses as the last byte comes back.
    turned: Pulses,
    asking: Register,
    unused: Register,
    spent: Register,
}

variant_of!(Numberer: SerialCount);

impl SerialCount {
    pub(super) fn new(shape: &Shape) -> Self {
        Self {
            about: About::module("numberer", COMMENT),
            io: Numberer::ports(shape),
            increment: Signal::word(8),
            returning: Register::word(8),
            shifted: Join::new(&[8, NUMBER_BITS - 8]),
            number: Loadable::new(NUMBER_BITS),
            turned: Pulses::new(2),
            ..Self::default()
        }
    }
}

impl Logic for SerialCount {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, loading, leaving, shifting, carry, returning, number, turned);
        clock!(self, io.clock, asking, unused, spent);
        self.loading.d.next = self.io.number_next.val();
        self.leaving.d.next = self.io.sending.val();
        self.shifting.d.next =
            self.io.sending.val() || self.leaving.q.val() || self.loading.q.val();
        self.io.beat.next = bit_cast(self.number.q.val(), 8);
        self.carry.d.next =
            !self.leaving.q.val() || (self.carry.q.val() && self.io.beat.val().all());
        self.increment.next = bit_cast(self.carry.q.val(), 8);
        if self.loading.q.val() {
            self.increment.next = bit_cast(self.carry.q.val(), 8) | 254.into();
        }
        self.returning.d.next = self.io.beat.val() + self.increment.val();
        if self.loading.q.val() {
            self.returning.d.next = self.io.key_byte.val();
        }
        self.shifted.parts[0].next = self.returning.q.val();
        self.shifted.parts[1].next = bit_cast(self.number.q.val() >> 8, NUMBER_BITS - 8);
        self.number.rst.next = self.io.rst.val();
        self.number.load.next = self.shifting.q.val();
        self.number.d.next = self.shifted.output.val();

        self.turned.rst.next = self.io.rst.val();
        self.turned.d.next = self.io.sends_last.val();
        self.renews.next = self.io.keyed.val() || (self.turned.q.val() && !self.carry.q.val());
        self.asking.d.next =
            self.renews.val() || (self.asking.q.val() && !self.io.m_number.tready.val());
        self.unused.d.next = (self.asking.q.val() && self.io.m_number.tready.val())
            || (self.unused.q.val() && !self.io.sending.val() && !self.io.restart.val());
        self.spent.d.next = (self.turned.q.val() && self.carry.q.val())
            || (self.spent.q.val() && !self.io.restart.val());
        if self.io.rst.val() {
            self.loading.d.next = false;
            self.leaving.d.next = false;
            self.shifting.d.next = false;
            self.asking.d.next = false;
            self.unused.d.next = false;
            self.spent.d.next = false;
        }

        self.io.m_number.tdata.next = self.number.q.val();
        self.io.m_number.tvalid.next = self.asking.q.val();
        self.io.is_new.next = self.unused.q.val();
        self.io.is_spent.next = self.spent.q.val();
    }
}
