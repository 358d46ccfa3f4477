use crate::rtl::*;

/// Zeroes each part of a word whose bit of `keep` is low.
#[derive(Default, LogicBlock)]
pub(crate) struct Mask {
    pub(crate) d: Signal<In, Word>,
    pub(crate) keep: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    each: Split,
    flags: Split,
    kept: Join,
}

impl Mask {
    pub(crate) fn new(parts: usize, part_bits: usize) -> Self {
        Self {
            d: Signal::word(parts * part_bits),
            keep: Signal::word(parts),
            q: Signal::word(parts * part_bits),
            each: Split::new(&vec![part_bits; parts]),
            flags: Split::new(&vec![1; parts]),
            kept: Join::new(&vec![part_bits; parts]),
        }
    }
}

impl Logic for Mask {
    #[hdl_gen]
    fn update(&mut self) {
        self.each.input.next = self.d.val();
        self.flags.input.next = self.keep.val();
        for i in 0..self.each.parts.len() {
            self.kept.parts[i].next = 0.into();
            if self.flags.parts[i].val().any() {
                self.kept.parts[i].next = self.each.parts[i].val();
            }
        }
        self.q.next = self.kept.output.val();
    }
}
