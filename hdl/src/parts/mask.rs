use crate::rtl::*;

/// Zeroes each part of a word whose bit of `keep` is low. It is an AND, since a choice of zero
/// would become the slower reset pin of the flip-flops after it.
#[derive(Default, LogicBlock)]
pub(crate) struct Mask {
    pub(crate) d: Signal<In, Word>,
    pub(crate) keep: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    flags: Split,
    kept: Join,
    all_bits: Constant<Word>,
}

impl Mask {
    pub(crate) fn new(parts: usize, part_bits: usize) -> Self {
        Self {
            d: Signal::word(parts * part_bits),
            keep: Signal::word(parts),
            q: Signal::word(parts * part_bits),
            flags: Split::new(&vec![1; parts]),
            kept: Join::new(&vec![part_bits; parts]),
            all_bits: Constant::word(!Word::zeros(part_bits)),
        }
    }
}

impl Logic for Mask {
    #[hdl_gen]
    fn update(&mut self) {
        self.flags.input.next = self.keep.val();
        for i in 0..self.flags.parts.len() {
            self.kept.parts[i].next = 0.into();
            if self.flags.parts[i].val().any() {
                self.kept.parts[i].next = self.all_bits.val();
            }
        }
        self.q.next = self.d.val() & self.kept.output.val();
    }
}
