use crate::rtl::*;

/// Counts 0, 1, … `modulus` − 1 and wraps. `at_end` is a register, so it is cheap to use.
#[derive(Default, LogicBlock)]
pub(crate) struct Counter {
    pub(crate) clock: Signal<In>,
    pub(crate) clear: Signal<In>,
    pub(crate) step: Signal<In>,
    pub(crate) value: Signal<Out, Word>,
    pub(crate) at_end: Signal<Out>,
    count: Register<Word>,
    last: Register,
    before_last: Constant<Word>,
    never_moves: Constant<bool>,
    wraps_by_itself: Constant<bool>,
}

impl Counter {
    pub(crate) fn new(modulus: usize) -> Self {
        let width = index_bits(modulus);
        Self {
            clock: Signal::bit(),
            clear: Signal::bit(),
            step: Signal::bit(),
            value: Signal::word(width),
            at_end: Signal::bit(),
            count: Register::word(width),
            last: Register::bit().only_if(modulus > 1),
            before_last: Constant::word(Word::new(modulus.saturating_sub(2), width)),
            never_moves: Constant::flag(modulus == 1),
            wraps_by_itself: Constant::flag(modulus.is_power_of_two()),
        }
    }
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, last);
        if self.clear.val() {
            self.count.d.next = 0.into();
            self.last.d.next = false;
        } else if self.step.val() {
            self.count.d.next = self.count.q.val() + 1;
            self.last.d.next = self.count.q.val() == self.before_last.val();
            if self.last.q.val() && !self.wraps_by_itself.val() {
                self.count.d.next = 0.into();
            }
        }
        self.value.next = self.count.q.val();
        self.at_end.next = self.last.q.val() || self.never_moves.val();
    }
}
