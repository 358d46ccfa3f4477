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
            value: Signal::word(width),
            count: Register::word(width),
            last: Register::bit().only_if(modulus > 1),
            before_last: Constant::word(Word::new(modulus.saturating_sub(2), width)),
            never_moves: Constant::flag(modulus == 1),
            wraps_by_itself: Constant::flag(modulus.is_power_of_two()),
            ..Self::default()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    #[test]
    fn it_wraps_at_its_modulus_and_waits_for_steps() {
        for modulus in [2, 3, 8, 11] {
            let mut counter = Bench::new(&Counter::new(modulus as usize));
            counter.pulse("clear");
            for steps in 0..30 {
                counter.tick();
                assert_eq!(counter.get("value"), steps % modulus);
                assert_eq!(counter.is_high("at_end"), steps % modulus == modulus - 1);
                counter.pulse("step");
            }
        }
    }
}
