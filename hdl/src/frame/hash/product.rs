//! One of the hash's smaller Toeplitz products.

use crate::parts::Layers;
use crate::rtl::*;

/// Multiplies some data bits by a sliding window of key bits. Each term covers two data bits,
/// which fills a LUT.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Product {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) data: Signal<In, Word>,
    /// Moves the window on, with `key` as its newest bits.
    pub(super) shift: Signal<In>,
    pub(super) key: Signal<In, Word>,
    /// The product is their sum.
    pub(super) terms: Signal<Out, Word>,
    bits: Register<Word>,
    window: Register<Word>,
    slid: Join,
    views: Vec<Split>,
    row: Vec<Signal<Local, Word>>,
    pairs: Join,
    sums: Layers,
    data_bits: Constant<usize>,
}

impl Product {
    /// The cycles from `data` to `terms`, the first of which waits for the key.
    pub(super) const LATENCY: usize = 2;

    /// A key bit stays in the window for `beats` shifts after the one that brings it.
    pub(super) fn new(data_bits: usize, tag_bits: usize, beats: usize) -> Self {
        let window_bits = (beats + 1) * data_bits - 1;
        let view = |bit: usize| Split::new(&[window_bits - tag_bits - bit, tag_bits, bit]);
        let terms_bits = data_bits / 2 * tag_bits;
        Self {
            about: About::of::<Self>("hash_product"),
            data: Signal::word(data_bits),
            key: Signal::word(data_bits),
            terms: Signal::word(terms_bits),
            bits: Register::word(data_bits),
            window: Register::word(window_bits),
            slid: Join::new(&[data_bits, window_bits - data_bits]),
            views: (0..data_bits).map(view).collect(),
            row: (0..data_bits).map(|_| Signal::word(tag_bits)).collect(),
            pairs: Join::new(&vec![tag_bits; data_bits / 2]),
            sums: Layers::delay(terms_bits, Self::LATENCY - 1),
            data_bits: Constant::distance(data_bits),
            ..Self::default()
        }
    }
}

impl Logic for Product {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bits, window);
        self.bits.d.next = self.data.val();
        self.slid.parts[0].next = self.key.val();
        self.slid.parts[1].next =
            bit_cast(self.window.q.val() >> self.data_bits.val(), self.slid.parts[1].width());
        if self.shift.val() {
            self.window.d.next = self.slid.output.val();
        }
        for i in 0..self.views.len() {
            self.views[i].input.next = self.window.q.val();
            self.row[i].next = 0.into();
            if self.bits.q.val().get_bit(i) {
                self.row[i].next = self.views[i].parts[1].val();
            }
        }
        for i in 0..self.pairs.parts.len() {
            self.pairs.parts[i].next = self.row[i + i].val() ^ self.row[i + i + 1].val();
        }
        clock!(self, clock, sums);
        self.sums.advance.next = true;
        self.sums.d.next = self.pairs.output.val();
        self.terms.next = self.sums.q.val();
    }
}
