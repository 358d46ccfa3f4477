use crate::rtl::*;

const DIGIT_BITS: usize = 4;

/// Compares digit by digit. `above > below` as numbers exactly when `left > right`, so the stage
/// can be applied to its own, narrower, result.
#[derive(LogicBlock)]
struct Stage {
    clock: Signal<In>,
    left: Signal<In, Word>,
    right: Signal<In, Word>,
    left_digits: Split,
    right_digits: Split,
    digit_above: Join,
    digit_below: Join,
    above: Register<Word>,
    below: Register<Word>,
    new_left: Signal<Out, Word>,
    new_right: Signal<Out, Word>,
}

impl Stage {
    fn new(width: usize) -> Self {
        let digit = |low: usize| DIGIT_BITS.min(width - low);
        let digits: Vec<usize> = (0..width).step_by(DIGIT_BITS).map(digit).collect();
        Self {
            clock: Signal::bit(),
            left: Signal::word(width),
            right: Signal::word(width),
            left_digits: Split::new(&digits),
            right_digits: Split::new(&digits),
            digit_above: Join::new(&vec![1; digits.len()]),
            digit_below: Join::new(&vec![1; digits.len()]),
            above: Register::word(digits.len()),
            below: Register::word(digits.len()),
            new_left: Signal::word(digits.len()),
            new_right: Signal::word(digits.len()),
        }
    }
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, above, below);
        self.left_digits.input.next = self.left.val();
        self.right_digits.input.next = self.right.val();
        for i in 0..self.left_digits.parts.len() {
            self.digit_above.parts[i].next =
                (self.left_digits.parts[i].val() > self.right_digits.parts[i].val()).into();
            self.digit_below.parts[i].next =
                (self.left_digits.parts[i].val() < self.right_digits.parts[i].val()).into();
        }
        self.above.d.next = self.digit_above.output.val();
        self.below.d.next = self.digit_below.output.val();
        self.new_left.next = self.above.q.val();
        self.new_right.next = self.below.q.val();
    }
}

/// `left > right`, pipelined so that no carry chain grows with the width.
#[derive(Default, LogicBlock)]
pub(crate) struct Greater {
    pub(crate) clock: Signal<In>,
    pub(crate) left: Signal<In, Word>,
    pub(crate) right: Signal<In, Word>,
    pub(crate) q: Signal<Out>,
    stages: Vec<Stage>,
}

impl Greater {
    pub(crate) fn new(width: usize) -> Self {
        let narrower = |&width: &usize| Some(width.div_ceil(DIGIT_BITS)).filter(|&next| next > 1);
        Self {
            clock: Signal::bit(),
            left: Signal::word(width),
            right: Signal::word(width),
            q: Signal::bit(),
            stages: std::iter::successors(Some(width), narrower).map(Stage::new).collect(),
        }
    }

    pub(crate) fn latency(&self) -> usize {
        self.stages.len()
    }
}

impl Logic for Greater {
    #[hdl_gen]
    fn update(&mut self) {
        self.stages[0].left.next = self.left.val();
        self.stages[0].right.next = self.right.val();
        for i in 1..self.stages.len() {
            self.stages[i].left.next = self.stages[i - 1].new_left.val();
            self.stages[i].right.next = self.stages[i - 1].new_right.val();
        }
        for i in 0..self.stages.len() {
            clock!(self, clock, stages[i]);
        }
        self.q.next = self.stages[LAST].new_left.val().any();
    }
}
