use crate::rtl::*;

const DIGIT_BITS: usize = 4;

/// Merges each four neighbouring digits into one. A digit is `ahead` if it is greater on the
/// left, and `level` if it is no less.
#[derive(Default, LogicBlock)]
struct Stage {
    clock: Signal<In>,
    ahead: Signal<In, Word>,
    level: Signal<In, Word>,
    new_ahead: Signal<Out, Word>,
    new_level: Signal<Out, Word>,
    pair_ahead: Signal<Local, Word>,
    pair_level: Signal<Local, Word>,
    top_ahead: Network,
    top_level: Network,
    is_ahead: Register<Word>,
    is_level: Register<Word>,
    is_registered: Constant<bool>,
}

impl Stage {
    fn new(width: usize, is_registered: bool) -> Self {
        let digits = width / DIGIT_BITS;
        let top = |digit| Gate::new(Op::Or, [DIGIT_BITS * digit + DIGIT_BITS - 1]);
        let tops = || Network::new(width, (0..digits).map(top).collect());
        Self {
            ahead: Signal::word(width),
            level: Signal::word(width),
            new_ahead: Signal::word(digits),
            new_level: Signal::word(digits),
            pair_ahead: Signal::word(width),
            pair_level: Signal::word(width),
            top_ahead: tops(),
            top_level: tops(),
            is_ahead: Register::word(digits).only_if(is_registered),
            is_level: Register::word(digits).only_if(is_registered),
            is_registered: Constant::flag(is_registered),
            ..Self::default()
        }
    }
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, is_ahead, is_level);
        self.pair_ahead.next = self.ahead.val() | (self.level.val() & (self.ahead.val() << 1));
        self.pair_level.next = self.level.val() & (self.level.val() << 1);
        self.top_ahead.input.next =
            self.pair_ahead.val() | (self.pair_level.val() & (self.pair_ahead.val() << 2));
        self.top_level.input.next = self.pair_level.val() & (self.pair_level.val() << 2);
        self.is_ahead.d.next = self.top_ahead.output.val();
        self.is_level.d.next = self.top_level.output.val();
        if self.is_registered.val() {
            self.new_ahead.next = self.is_ahead.q.val();
            self.new_level.next = self.is_level.q.val();
        } else {
            self.new_ahead.next = self.top_ahead.output.val();
            self.new_level.next = self.top_level.output.val();
        }
    }
}

/// `left > right`, or `left >= right` while `or_equal`, in gates: carry chains would take twice
/// the cells.
#[derive(Default, LogicBlock)]
pub(crate) struct Exceeds {
    pub(crate) clock: Signal<In>,
    pub(crate) left: Signal<In, Word>,
    pub(crate) right: Signal<In, Word>,
    /// It comes with the result, not with the operands.
    pub(crate) or_equal: Signal<In>,
    pub(crate) q: Signal<Out>,
    stage: Vec<Stage>,
}

impl Exceeds {
    /// `width` is a power of four. The result takes `latency` cycles, at most one for each stage.
    pub(crate) fn new(width: usize, latency: usize) -> Self {
        let widths = std::iter::successors(Some(width), |it| Some(it / DIGIT_BITS));
        let stages = widths.take_while(|&width| width > 1).enumerate();
        Self {
            left: Signal::word(width),
            right: Signal::word(width),
            stage: stages.map(|(place, width)| Stage::new(width, place < latency)).collect(),
            ..Self::default()
        }
    }
}

impl Logic for Exceeds {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.stage.len() {
            clock!(self, clock, stage[i]);
        }
        self.stage[0].level.next = self.left.val() | !self.right.val();
        self.stage[0].ahead.next = self.left.val() & !self.right.val();
        for i in 1..self.stage.len() {
            self.stage[i].ahead.next = self.stage[i - 1].new_ahead.val();
            self.stage[i].level.next = self.stage[i - 1].new_level.val();
        }
        self.q.next = self.stage[LAST].new_ahead.val().any()
            || (self.or_equal.val() && self.stage[LAST].new_level.val().any());
    }
}
