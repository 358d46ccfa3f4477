//! The verifier's last step.

use super::shape::Shape;
use crate::parts::{LUT_INPUTS, Layers, tree};
use crate::rtl::*;

const COMMENT: &str = "\
Reduces the difference between the claimed and the right tag to a verdict. It takes
the same time wherever they differ.";

#[derive(LogicBlock)]
pub(super) struct Comparator {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) advance: Signal<In>,
    pub(super) difference: Signal<In, Word>,
    pub(super) authentic: Signal<Out, Word>,
    gathered: Register<Word>,
    differs: Layers,
    lanes: Constant<usize>,
    slack: Constant<usize>,
    folded: Constant<bool>,
}

impl Comparator {
    pub(super) fn new(shape: &Shape) -> Self {
        Self {
            about: About::module("comparator", COMMENT),
            clock: Signal::bit(),
            advance: Signal::bit(),
            difference: Signal::word(shape.lanes),
            authentic: Signal::word(1),
            gathered: Register::word(shape.padded_bits()).only_if(shape.folded()),
            differs: Layers::new(shape.tag_bits, &tree(Op::Or, shape.tag_bits, LUT_INPUTS)),
            lanes: Constant::distance(shape.lanes),
            slack: Constant::distance(shape.padded_bits() - shape.tag_bits),
            folded: Constant::flag(shape.folded()),
        }
    }

    pub(super) fn latency(&self) -> usize {
        usize::from(self.folded.val()) + self.differs.latency()
    }
}

impl Logic for Comparator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gathered);
        clock!(self, clock, differs);
        if self.advance.val() {
            self.gathered.d.next = (self.gathered.q.val() << self.lanes.val())
                | bit_cast(self.difference.val(), self.gathered.q.width());
        }
        self.differs.advance.next = self.advance.val();
        if self.folded.val() {
            self.differs.d.next =
                bit_cast(self.gathered.q.val() >> self.slack.val(), self.differs.d.width());
        } else {
            self.differs.d.next = self.difference.val();
        }
        self.authentic.next = !self.differs.q.val();
    }
}
