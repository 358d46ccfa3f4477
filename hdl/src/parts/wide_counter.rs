use crate::rtl::*;

/// These change at every step, so they are looked at directly.
const LOW_BITS: usize = 4;
const MAX_SEGMENT_BITS: usize = 15;

/// Counts up in segments, so that no carry chain is long. The carry into each is worked out while
/// the lowest bits go round, so a step must not come in the cycle after a load of other than zero.
#[derive(Default, LogicBlock)]
pub(crate) struct WideCounter {
    pub(crate) clock: Signal<In>,
    pub(crate) load: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) step: Signal<In>,
    pub(crate) q: Signal<Out, Word>,
    /// Bit i says that segment i counts in this cycle, from the bottom.
    carries: Signal<Local, Word>,
    count: Register<Word>,
    segments: Split,
    each_carry: Split,
    stepped: Join,
    all_ones_below: Network,
    ripe: Register<Word>,
}

impl WideCounter {
    pub(crate) fn new(width: usize) -> Self {
        let starts: Vec<usize> = (LOW_BITS..width).step_by(MAX_SEGMENT_BITS).collect();
        let upper = starts.iter().rev().map(|start| MAX_SEGMENT_BITS.min(width - start));
        let widths: Vec<usize> = upper.chain([LOW_BITS]).collect();
        let below = |&start: &usize| Gate::new(Op::And, LOW_BITS..start);
        Self {
            d: Signal::word(width),
            q: Signal::word(width),
            carries: Signal::word(widths.len()),
            count: Register::word(width),
            segments: Split::new(&widths),
            each_carry: Split::new(&vec![1; widths.len()]),
            stepped: Join::new(&widths),
            all_ones_below: Network::new(width, starts[1..].iter().map(below).collect()),
            ripe: Register::word(starts.len() - 1),
            ..Self::default()
        }
    }
}

impl Logic for WideCounter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, count, ripe);
        self.all_ones_below.input.next = self.count.q.val();
        self.ripe.d.next = self.all_ones_below.output.val();
        self.segments.input.next = self.count.q.val();
        self.carries.next = bit_cast(self.step.val(), self.carries.width());
        if self.step.val() && self.segments.parts[LAST].val().all() {
            self.carries.next = (bit_cast(self.ripe.q.val(), self.carries.width()) << 2) | 3.into();
        }
        self.each_carry.input.next = self.carries.val();
        for i in 0..self.stepped.parts.len() {
            self.stepped.parts[i].next = self.segments.parts[i].val();
            if self.each_carry.parts[i].val().any() {
                self.stepped.parts[i].next = self.segments.parts[i].val() + 1;
            }
        }
        self.count.d.next = self.stepped.output.val();
        if self.load.val() {
            self.count.d.next = self.d.val();
        }
        self.q.next = self.count.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    #[test]
    fn it_carries_into_every_bit_at_a_step_a_cycle_and_wraps() {
        for width in [32, 64] {
            let mut counter = Bench::new(&WideCounter::new(width));
            for (bit, short) in (5..=width).flat_map(|bit| [(bit, 1), (bit, 18)]) {
                let first = (1u128 << bit) - short;
                counter.set("d", first).pulse("load");
                counter.tick();
                for steps in 0..40 {
                    assert_eq!(counter.get("q"), (first + steps) % (1 << width));
                    counter.pulse("step");
                }
            }
        }
    }
}
