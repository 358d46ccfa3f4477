//! Puts a core behind registers and three pins, so that it can be placed and timed alone.

use crate::rtl::*;

const COMMENT: &str = "\
For measurement only: one logic cell for each bit of the core's ports. Every input comes
from a register, in a chain that inverts so that it cannot be merged with the core's.
Every output goes through a full LUT, as in a user's design, into a signature that
leaves synthesis nothing to remove.";

#[derive(LogicBlock)]
pub(crate) struct Harness {
    about: About,
    clock: Signal<In>,
    serial_in: Signal<In>,
    serial_out: Signal<Out>,
    stimulus: Register<Word>,
    ports: Bundle,
    signature: Register<Word>,
    top_bit: Constant<usize>,
}

impl Harness {
    pub(crate) fn new(core: Box<dyn Top>) -> Self {
        let ports = Bundle::new(core);
        Self {
            about: About::module("harness", COMMENT),
            clock: Signal::bit(),
            serial_in: Signal::bit(),
            serial_out: Signal::bit(),
            stimulus: Register::word(ports.input.width()),
            signature: Register::word(ports.output.width()),
            top_bit: Constant::distance(ports.output.width() - 1),
            ports,
        }
    }
}

impl Logic for Harness {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, stimulus, ports, signature);
        self.stimulus.d.next =
            (!self.stimulus.q.val() << 1) | bit_cast(self.serial_in.val(), self.stimulus.q.width());
        self.ports.input.next = self.stimulus.q.val();
        self.signature.d.next = self.ports.output.val()
            ^ (self.signature.q.val() << 1)
            ^ (self.signature.q.val() & (self.signature.q.val() << 2));
        self.serial_out.next = self.signature.q.val().get_bit(self.top_bit.val());
    }
}
