//! The Toeplitz hash, a beat on every clock. It does not know where its key comes from.

mod product;
mod split;

use self::product::Product;
use self::split::Splits;
use super::shape::Shape;
use crate::parts::{Layers, Mask, Pulses};
use crate::rtl::*;

const COMMENT: &str = "\
Bit j of the digest is the sum of data[i] & key[i + j] over a frame's bits and a closing
one. Karatsuba's identity splits each beat's product into smaller ones, over every second
or fourth bit. Nothing here has an enable but the key window: idle data is zero.";

/// A slot comes one cycle after `finish`. It is masked, summed, multiplied and accumulated.
const FIXED_LATENCY: usize = 5;

#[derive(Default, LogicBlock)]
pub(super) struct Hash {
    about: About,
    pub(super) clock: Signal<In>,
    /// Zeroes the digest. It lasts while a key loads, which is long enough to empty the pipeline.
    pub(super) clear: Signal<In>,
    pub(super) fetch: Signal<In>,
    pub(super) finish: Signal<In>,
    pub(super) word: Signal<In, Word>,
    pub(super) keep: Signal<In, Word>,
    /// Data that the keying adds to a slot.
    pub(super) opening: Signal<In, Word>,
    /// One cycle after a slot, the key word that completes its window.
    pub(super) shift: Signal<In>,
    pub(super) key: Signal<In, Word>,
    /// Final in cycle `latency`. Then it is cleared, or shifted out a byte a cycle.
    pub(super) digest: Signal<Out, Word>,
    pub(super) unload_next: Signal<In>,
    /// The sums of two phases are zero while `clear`. That changes no digest, but synthesis can no
    /// longer build the sums of four from them, which would cost a cell and a level each.
    passing: Signal<Local, Word>,
    hashed: Signal<Local, Word>,
    closing_lane: Signal<Local, Word>,
    clearing: Register,
    stepping: Register,
    was_full: Register,
    bytes: Mask,
    closing_bit: Network,
    data: Register<Word>,
    data_phases: Network,
    data_sums: Network,
    each_data: Split,
    key_history: Register<Word>,
    key_bits: Join,
    key_phases: Network,
    key_sums: Network,
    each_key: Split,
    product: Vec<Product>,
    terms: Join,
    partial: Layers,
    beat_sum: Network,
    finished: Pulses,
    fresh: Register,
    unloading: Register,
    total: Register<Word>,
    interleaved: Network,
    unloaded: Network,
    all_sums: Constant<Word>,
    unpaired_sums: Constant<Word>,
    top_lane: Constant<usize>,
    history_start: Constant<usize>,
}

/// Deals bits into `piles` phases of `length` bits, in which neighbours were `step` apart.
fn deal(input_bits: usize, piles: usize, length: usize, step: usize) -> Network {
    let wire = |bit: usize| Gate::new(Op::Or, [bit % length * step + bit / length]);
    Network::new(input_bits, (0..piles * length).map(wire).collect())
}

impl Hash {
    pub(super) fn new(shape: &Shape) -> Self {
        let Shape { width, lanes, tag_bits, .. } = *shape;
        let splits = Splits::for_width(width);
        let (phases, products) = (splits.phases(), splits.products());
        let (data_each, tag_each, terms) = (width / phases, tag_bits / phases, width / phases / 2);
        let (layers, last_sums) = splits.recombination(terms);
        let partial = Layers::of_words(tag_each, products * terms, &layers);
        let closing_bit = |bit: usize| Gate::new(Op::Or, bit.is_multiple_of(8).then_some(bit / 8));
        let sum_bits = products * data_each;
        let is_unpaired = |bit: usize| !splits.sums_a_pair(bit / data_each);
        let product = |_| Product::new(data_each, tag_each, shape.tag_beats());
        Self {
            about: About::module("hash", COMMENT).opaque(),
            word: Signal::word(width),
            keep: Signal::word(lanes),
            opening: Signal::word(width).only_if(!shape.has_pads),
            key: Signal::word(width),
            digest: Signal::word(tag_bits),
            unload_next: Signal::bit().only_if(shape.unloads_digest()),
            passing: Signal::word(sum_bits),
            hashed: Signal::word(lanes),
            closing_lane: Signal::word(lanes),
            bytes: Mask::new(lanes, 8),
            closing_bit: Network::new(lanes, (0..width).map(closing_bit).collect()),
            data: Register::word(width),
            data_phases: deal(width, phases, data_each, phases),
            data_sums: Network::of_words(data_each, phases, splits.data_sums()),
            each_data: Split::new(&vec![data_each; products]),
            key_history: Register::word(phases),
            key_bits: Join::new(&[width, phases]),
            key_phases: deal(width + phases, 2 * phases - 1, data_each, phases),
            key_sums: Network::of_words(data_each, 2 * phases - 1, splits.key_sums()),
            each_key: Split::new(&vec![data_each; products]),
            product: (0..products).map(product).collect(),
            terms: Join::new(&vec![terms * tag_each; products]),
            beat_sum: Network::of_words(tag_each, partial.q.width() / tag_each, last_sums),
            finished: Pulses::new(FIXED_LATENCY + layers.len() - 1),
            partial,
            unloading: Register::bit().only_if(shape.unloads_digest()),
            total: Register::word(tag_bits),
            interleaved: deal(tag_bits, tag_each, phases, tag_each),
            unloaded: deal(tag_bits, phases, tag_each, phases),
            all_sums: Constant::word(!Word::zeros(sum_bits)),
            unpaired_sums: Constant::word(Word::from_fn(sum_bits, is_unpaired)),
            top_lane: Constant::distance(lanes - 1),
            history_start: Constant::distance(width - phases),
            ..Self::default()
        }
    }

    pub(super) fn latency(&self) -> usize {
        FIXED_LATENCY + self.partial.latency()
    }
}

impl Logic for Hash {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key_history);
        clock!(self, clock, clearing, stepping, was_full, data, partial, finished);
        clock!(self, clock, fresh, unloading, total);
        self.stepping.d.next = self.fetch.val();
        self.hashed.next = 0.into();
        self.closing_lane.next = 0.into();
        if self.stepping.q.val() {
            self.hashed.next = self.keep.val();
            self.closing_lane.next = !self.keep.val()
                & ((self.keep.val() << 1) | bit_cast(self.was_full.q.val(), self.keep.width()));
        }
        // Only the closing slot can keep nothing, and it comes straight after the slot before.
        self.was_full.d.next = self.keep.val().get_bit(self.top_lane.val());
        self.bytes.d.next = self.word.val();
        self.bytes.keep.next = self.hashed.val();
        self.closing_bit.input.next = self.closing_lane.val();
        self.data.d.next = self.bytes.q.val() | self.closing_bit.output.val() | self.opening.val();
        self.passing.next = self.all_sums.val();
        self.clearing.d.next = self.clear.val();
        if self.clearing.q.val() {
            self.passing.next = self.unpaired_sums.val();
        }
        self.data_phases.input.next = self.data.q.val();
        self.data_sums.input.next = self.data_phases.output.val();
        self.each_data.input.next = self.data_sums.output.val() & self.passing.val();

        if self.shift.val() {
            self.key_history.d.next =
                bit_cast(self.key.val() >> self.history_start.val(), self.key_history.q.width());
        }
        self.key_bits.parts[0].next = self.key.val();
        self.key_bits.parts[1].next = self.key_history.q.val();
        self.key_phases.input.next = self.key_bits.output.val();
        self.key_sums.input.next = self.key_phases.output.val();
        self.each_key.input.next = self.key_sums.output.val() & self.passing.val();

        for i in 0..self.product.len() {
            clock!(self, clock, product[i]);
            self.product[i].data.next = self.each_data.parts[i].val();
            self.product[i].shift.next = self.shift.val();
            self.product[i].key.next = self.each_key.parts[i].val();
            self.terms.parts[i].next = self.product[i].terms.val();
        }
        self.partial.advance.next = true;
        self.partial.d.next = self.terms.output.val();
        self.beat_sum.input.next = self.partial.q.val();

        self.finished.rst.next = false;
        self.finished.d.next = self.finish.val();
        // A frame that ends during an unload is a runt, whose terms are dropped.
        self.unloading.d.next = self.unload_next.val();
        self.fresh.d.next =
            (self.finished.q.val() && !self.unload_next.val()) || self.clearing.q.val();
        self.interleaved.input.next = self.total.q.val();
        self.digest.next = self.interleaved.output.val();
        self.unloaded.input.next = self.interleaved.output.val() >> 8;
        if self.unloading.q.val() {
            self.total.d.next = self.unloaded.output.val();
        } else {
            self.total.d.next = self.total.q.val() ^ self.beat_sum.output.val();
        }
        if self.fresh.q.val() {
            self.total.d.next = 0.into();
        }
    }
}
