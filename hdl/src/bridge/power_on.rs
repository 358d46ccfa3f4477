//! A board's reset.

use crate::rtl::*;

/// iCE40 block RAM reads zero for up to this long after configuration.
const RESET_MICROSECONDS: u64 = 15;

const COMMENT: &str = "\
Holds reset for at least 15 us after configuration, until block RAM works. This is the
only register with an initial value.";

#[derive(Default, LogicBlock)]
pub(super) struct PowerOn {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<Out>,
    elapsed: Register<Word>,
    top_bit: Constant<usize>,
}

impl PowerOn {
    pub(super) fn new(clock_hz: u64) -> Self {
        // Reset takes a few cycles to flush the receiver, however slow the clock.
        let cycles = (clock_hz * RESET_MICROSECONDS).div_ceil(1_000_000).max(16);
        let top_bit = index_bits(cycles as usize);
        Self {
            about: About::module("power_on", COMMENT),
            elapsed: Register::word(top_bit + 1).initially_zero(),
            top_bit: Constant::distance(top_bit),
            ..Self::default()
        }
    }
}

impl Logic for PowerOn {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, elapsed);
        if !self.elapsed.q.val().get_bit(self.top_bit.val()) {
            self.elapsed.d.next = self.elapsed.q.val() + 1;
        }
        self.rst.next = !self.elapsed.q.val().get_bit(self.top_bit.val());
    }
}
