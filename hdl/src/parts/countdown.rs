use crate::rtl::*;

/// Says when `steps` steps have been taken since `clear`. It starts that far below its top bit,
/// so it needs no comparison. What `done` does after a further step is not defined.
#[derive(Default, LogicBlock)]
pub(crate) struct Countdown {
    pub(crate) clock: Signal<In>,
    pub(crate) clear: Signal<In>,
    pub(crate) step: Signal<In>,
    pub(crate) done: Signal<Out>,
    count: Register<Word>,
    start: Constant<Word>,
    top_bit: Constant<usize>,
}

impl Countdown {
    pub(crate) fn new(steps: usize) -> Self {
        let top_bit = index_bits(steps);
        Self {
            count: Register::word(top_bit + 1),
            start: Constant::word(Word::new((1 << top_bit) - steps, top_bit + 1)),
            top_bit: Constant::distance(top_bit),
            ..Self::default()
        }
    }
}

impl Logic for Countdown {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, count);
        if self.clear.val() {
            self.count.d.next = self.start.val();
        } else {
            self.count.d.next =
                self.count.q.val() + bit_cast(self.step.val(), self.count.q.width());
        }
        self.done.next = self.count.q.val().get_bit(self.top_bit.val());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    #[test]
    fn it_is_done_after_exactly_its_steps() {
        for steps in [0, 1, 2, 7, 8, 9, 300] {
            let mut countdown = Bench::new(&Countdown::new(steps));
            countdown.pulse("clear");
            for _ in 0..steps {
                countdown.tick();
                assert!(!countdown.is_high("done"));
                countdown.pulse("step");
            }
            assert!(countdown.is_high("done"), "{steps}");
        }
    }
}
