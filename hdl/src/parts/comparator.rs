use crate::rtl::*;

const DIGIT_BITS: usize = 4;

/// Merges each four neighbouring digits into one. A digit is `greater` if it is so on the left,
/// and `less` if any of its bits is.
#[derive(Default, LogicBlock)]
struct Stage {
    clock: Signal<In>,
    greater_in: Signal<In, Word>,
    less_in: Signal<In, Word>,
    greater_out: Signal<Out, Word>,
    less_out: Signal<Out, Word>,
    pair_greater: Signal<Local, Word>,
    pair_less: Signal<Local, Word>,
    top_greater: Network,
    top_less: Network,
    greater: Register<Word>,
    less: Register<Word>,
    is_registered: Constant<bool>,
}

impl Stage {
    fn new(width: usize, is_registered: bool) -> Self {
        let digits = width.div_ceil(DIGIT_BITS);
        // A short top digit overlaps its neighbour, which changes no result.
        let top = |digit: usize| Gate::new(Op::Or, [width.min(DIGIT_BITS * (digit + 1)) - 1]);
        let tops = || Network::new(width, (0..digits).map(top).collect());
        Self {
            greater_in: Signal::word(width),
            less_in: Signal::word(width),
            greater_out: Signal::word(digits),
            less_out: Signal::word(digits),
            pair_greater: Signal::word(width),
            pair_less: Signal::word(width),
            top_greater: tops(),
            top_less: tops(),
            greater: Register::word(digits).only_if(is_registered),
            less: Register::word(digits).only_if(is_registered),
            is_registered: Constant::flag(is_registered),
            ..Self::default()
        }
    }
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, greater, less);
        self.pair_greater.next =
            self.greater_in.val() | (!self.less_in.val() & (self.greater_in.val() << 1));
        self.pair_less.next = self.less_in.val() | (self.less_in.val() << 1);
        self.top_greater.input.next =
            self.pair_greater.val() | (!self.pair_less.val() & (self.pair_greater.val() << 2));
        self.top_less.input.next = self.pair_less.val() | (self.pair_less.val() << 2);
        self.greater.d.next = self.top_greater.output.val();
        self.less.d.next = self.top_less.output.val();
        if self.is_registered.val() {
            self.greater_out.next = self.greater.q.val();
            self.less_out.next = self.less.q.val();
        } else {
            self.greater_out.next = self.top_greater.output.val();
            self.less_out.next = self.top_less.output.val();
        }
    }
}

/// `left > right`, or `left >= right` while `or_equal`, in gates: carry chains would take twice
/// the cells, and grow slower with the width.
#[derive(Default, LogicBlock)]
pub(crate) struct Comparator {
    pub(crate) clock: Signal<In>,
    pub(crate) left: Signal<In, Word>,
    pub(crate) right: Signal<In, Word>,
    /// It comes with the result, not with the operands.
    pub(crate) or_equal: Signal<In>,
    pub(crate) q: Signal<Out>,
    stage: Vec<Stage>,
}

impl Comparator {
    /// The latency with a register after every stage.
    pub(crate) fn full_latency(width: usize) -> usize {
        stage_widths(width).count()
    }

    /// The result takes `latency` cycles, up to [`Self::full_latency`].
    pub(crate) fn new(width: usize, latency: usize) -> Self {
        assert!(latency <= Self::full_latency(width));
        let stage = |(place, width)| Stage::new(width, place < latency);
        Self {
            left: Signal::word(width),
            right: Signal::word(width),
            stage: stage_widths(width).enumerate().map(stage).collect(),
            ..Self::default()
        }
    }
}

fn stage_widths(width: usize) -> impl Iterator<Item = usize> {
    let narrower = |&width: &usize| Some(width.div_ceil(DIGIT_BITS)).filter(|&next| next > 1);
    std::iter::successors(Some(width), narrower)
}

impl Logic for Comparator {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.stage.len() {
            clock!(self, clock, stage[i]);
        }
        self.stage[0].greater_in.next = self.left.val() & !self.right.val();
        self.stage[0].less_in.next = !self.left.val() & self.right.val();
        for i in 1..self.stage.len() {
            self.stage[i].greater_in.next = self.stage[i - 1].greater_out.val();
            self.stage[i].less_in.next = self.stage[i - 1].less_out.val();
        }
        self.q.next = self.stage[LAST].greater_out.val().any()
            || (self.or_equal.val() && !self.stage[LAST].less_out.val().any());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    fn check(width: usize, latency: usize, pairs: impl Iterator<Item = (u64, u64)>) {
        let mut comparator = Bench::new(&Comparator::new(width, latency));
        for (left, right) in pairs {
            comparator.set("left", left).set("right", right);
            (0..latency).for_each(|_| comparator.tick());
            assert_eq!(comparator.set("or_equal", false).is_high("q"), left > right);
            assert_eq!(comparator.set("or_equal", true).is_high("q"), left >= right);
        }
    }

    #[test]
    fn every_pair_of_narrow_numbers() {
        for width in 1..=7 {
            let pairs = (0..1 << width).flat_map(|left| (0..1 << width).map(move |it| (left, it)));
            check(width, Comparator::full_latency(width), pairs);
        }
    }

    #[test]
    fn wide_numbers_that_first_differ_at_any_bit() {
        let mut random = oorandom::Rand64::new(1);
        for latency in 1..=3 {
            let pairs = (0..650).map(|turn| {
                let left = random.rand_u64();
                (left, left ^ random.rand_u64().unbounded_shr(turn % 65))
            });
            check(64, latency, pairs);
        }
    }
}
