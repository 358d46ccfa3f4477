//! Serial bytes: eight data bits, no parity, one stop bit.

use crate::parts::Counter;
use crate::rtl::*;

/// A start bit, the data and a stop bit.
const BITS: usize = 10;

const RECEIVER: &str = "\
Samples each bit in its middle. A start bit that does not last, or a missing stop bit,
gives no byte.";

#[derive(Default, LogicBlock)]
pub(super) struct Receiver {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) line: Signal<In>,
    pub(super) data: Signal<Out, Word>,
    /// High for one cycle.
    pub(super) valid: Signal<Out>,
    sampling: Signal<Local>,
    unsettled: Register,
    level: Register,
    busy: Register,
    timer: Counter,
    place: Counter,
    gathered: Register<Word>,
    done: Register,
    middle: Constant<Word>,
}

impl Receiver {
    pub(super) fn new(clocks_per_bit: usize) -> Self {
        Self {
            about: About::module("uart_receiver", RECEIVER),
            data: Signal::word(8),
            timer: Counter::new(clocks_per_bit),
            place: Counter::new(BITS),
            gathered: Register::word(8),
            // The timer starts a cycle after the edge.
            middle: Constant::word(Word::new(clocks_per_bit / 2 - 1, index_bits(clocks_per_bit))),
            ..Self::default()
        }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, gathered);
        clock!(self, clock, unsettled, level, timer, place, done);
        self.unsettled.d.next = self.line.val();
        self.level.d.next = self.unsettled.q.val();

        self.timer.clear.next = !self.busy.q.val();
        self.timer.step.next = true;
        self.sampling.next = self.busy.q.val() && (self.timer.value.val() == self.middle.val());
        self.place.clear.next = !self.busy.q.val();
        self.place.step.next = self.sampling.val();

        if self.rst.val() {
            self.busy.d.next = false;
        } else if !self.busy.q.val() {
            self.busy.d.next = !self.level.q.val();
        } else if self.sampling.val() {
            self.busy.d.next =
                !self.place.at_end.val() && (self.place.value.val().any() || !self.level.q.val());
        }
        if self.sampling.val() && !self.place.at_end.val() {
            self.gathered.d.next =
                (self.gathered.q.val() >> 1) | (bit_cast(self.level.q.val(), 8) << 7);
        }
        self.done.d.next = self.sampling.val() && self.place.at_end.val() && self.level.q.val();

        self.data.next = self.gathered.q.val();
        self.valid.next = self.done.q.val();
    }
}

const TRANSMITTER: &str = "\
Holds the bits inverted, so that flip-flops which configure to zero leave the line idle.";

#[derive(Default, LogicBlock)]
pub(super) struct Transmitter {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_byte: StreamIn,
    pub(super) line: Signal<Out>,
    busy: Register,
    timer: Counter,
    place: Counter,
    inverted: Register<Word>,
}

impl Transmitter {
    pub(super) fn new(clocks_per_bit: usize) -> Self {
        Self {
            about: About::module("uart_transmitter", TRANSMITTER),
            s_byte: StreamIn::new(8),
            timer: Counter::new(clocks_per_bit),
            place: Counter::new(BITS),
            inverted: Register::word(BITS - 1),
            ..Self::default()
        }
    }
}

impl Logic for Transmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, inverted);
        clock!(self, clock, timer, place);
        self.timer.clear.next = !self.busy.q.val();
        self.timer.step.next = true;
        self.place.clear.next = !self.busy.q.val();
        self.place.step.next = self.timer.at_end.val();

        if self.rst.val() {
            self.busy.d.next = false;
            self.inverted.d.next = 0.into();
        } else if self.busy.q.val() {
            if self.timer.at_end.val() {
                self.busy.d.next = !self.place.at_end.val();
                self.inverted.d.next = self.inverted.q.val() >> 1;
            }
        } else if self.s_byte.tvalid.val() {
            self.busy.d.next = true;
            self.inverted.d.next = !(bit_cast(self.s_byte.tdata.val(), 9) << 1);
        }

        self.s_byte.tready.next = !self.busy.q.val();
        self.line.next = !self.inverted.q.val().get_bit(0);
    }
}
