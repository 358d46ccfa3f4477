//! The two layers of a round of Ascon's permutation (NIST SP 800-232). Both are inlined.

use super::WORD_BITS;
use crate::rtl::*;

/// The S-box, on all 64 columns at once.
#[derive(Default, LogicBlock)]
pub(super) struct Substitution {
    pub(super) x: Vec<Signal<In, Word>>,
    pub(super) y: Vec<Signal<Out, Word>>,
    /// With this sum shared, each output is a function of four bits: a column takes six LUTs.
    /// yosys finds that only for some ways of writing them, so count its cells after an edit.
    sum: Signal<Local, Word>,
}

impl Substitution {
    pub(super) fn new() -> Self {
        Self {
            x: (0..5).map(|_| Signal::word(WORD_BITS)).collect(),
            y: (0..5).map(|_| Signal::word(WORD_BITS)).collect(),
            sum: Signal::word(WORD_BITS),
        }
    }
}

impl Logic for Substitution {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.next = self.x[0].val() ^ self.x[2].val() ^ self.x[3].val() ^ self.x[4].val();
        self.y[0].next = self.x[4].val()
            ^ ((self.x[1].val() & !self.x[3].val()) | (!self.x[1].val() & self.sum.val()));
        self.y[1].next = self.sum.val()
            ^ ((self.x[1].val() ^ self.x[3].val()) & !(self.x[2].val() ^ self.x[3].val()));
        self.y[2].next =
            !(self.x[1].val() ^ self.x[2].val() ^ (self.x[4].val() & !self.x[3].val()));
        self.y[3].next = (self.x[0].val() & !(self.x[1].val() ^ self.x[2].val()))
            | (!self.x[0].val() & (self.sum.val() ^ self.x[1].val()));
        self.y[4].next = self.x[3].val()
            ^ ((self.x[1].val() & !self.x[0].val()) | (!self.x[1].val() & self.x[4].val()));
    }
}

/// By how many places each word's two copies are rotated right.
const ROTATIONS: [[usize; 2]; 5] = [[19, 28], [61, 39], [1, 6], [10, 17], [7, 41]];

/// The linear layer of one word: the sum of the word and two rotated copies.
#[derive(Default, LogicBlock)]
pub(super) struct Diffusion {
    pub(super) y: Signal<In, Word>,
    pub(super) z: Signal<Out, Word>,
    first_right: Constant<usize>,
    first_left: Constant<usize>,
    second_right: Constant<usize>,
    second_left: Constant<usize>,
}

impl Diffusion {
    pub(super) fn of_each_word() -> Vec<Self> {
        let new = |[first, second]: [usize; 2]| Self {
            y: Signal::word(WORD_BITS),
            z: Signal::word(WORD_BITS),
            first_right: Constant::distance(first),
            first_left: Constant::distance(WORD_BITS - first),
            second_right: Constant::distance(second),
            second_left: Constant::distance(WORD_BITS - second),
        };
        ROTATIONS.map(new).into()
    }
}

impl Logic for Diffusion {
    #[hdl_gen]
    fn update(&mut self) {
        self.z.next = self.y.val()
            ^ ((self.y.val() >> self.first_right.val()) | (self.y.val() << self.first_left.val()))
            ^ ((self.y.val() >> self.second_right.val())
                | (self.y.val() << self.second_left.val()));
    }
}
