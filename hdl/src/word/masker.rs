//! The paper's third block: adds the pad.

use super::shape::Shape;
use crate::parts::Layers;
use crate::rtl::*;

const TAGGER_COMMENT: &str = "Carries the pad beside its message and adds it to the selected bits.";
const VERIFIER_COMMENT: &str = "\
Adds the pad and the claimed tag to the selected bits, which leaves zero for an
authentic message. The expected tag is never formed.";

#[derive(LogicBlock)]
pub(super) struct Masker {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) advance: Signal<In>,
    /// High on every beat of a message but the first.
    pub(super) continuing: Signal<In>,
    pub(super) pad: Signal<In, Word>,
    pub(super) tag: Signal<In, Word>,
    pub(super) selected: Signal<In, Word>,
    pub(super) masked: Signal<Out, Word>,
    mask: Register<Word>,
    delayed_mask: Layers,
    sum: Register<Word>,
    lanes: Constant<usize>,
    slack: Constant<usize>,
    later_beats: Constant<usize>,
}

impl Masker {
    /// `selected` comes `latency` advances after the pad.
    pub(super) fn new(shape: &Shape, latency: usize) -> Self {
        let comment = if shape.verifier { VERIFIER_COMMENT } else { TAGGER_COMMENT };
        Self {
            about: About::module("masker", comment),
            clock: Signal::bit(),
            advance: Signal::bit(),
            continuing: Signal::bit().only_if(shape.folded()),
            pad: Signal::word(shape.tag_bits),
            tag: Signal::word(shape.claimed_bits()),
            selected: Signal::word(shape.lanes),
            masked: Signal::word(shape.lanes),
            mask: Register::word(shape.padded_bits()),
            delayed_mask: Layers::delay(shape.lanes, latency - 1),
            sum: Register::word(shape.lanes),
            lanes: Constant::distance(shape.lanes),
            slack: Constant::distance(shape.padded_bits() - shape.tag_bits),
            later_beats: Constant::distance(shape.padded_bits() - shape.lanes),
        }
    }

    pub(super) const LATENCY: usize = 1;
}

impl Logic for Masker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, mask, sum);
        clock!(self, clock, delayed_mask);
        self.delayed_mask.advance.next = self.advance.val();
        self.delayed_mask.d.next =
            bit_cast(self.mask.q.val() >> self.later_beats.val(), self.masked.width());
        if self.advance.val() {
            if self.continuing.val() {
                self.mask.d.next = self.mask.q.val() << self.lanes.val();
            } else {
                self.mask.d.next = bit_cast(self.pad.val() ^ self.tag.val(), self.mask.q.width())
                    << self.slack.val();
            }
            self.sum.d.next = self.selected.val() ^ self.delayed_mask.q.val();
        }
        self.masked.next = self.sum.q.val();
    }
}
