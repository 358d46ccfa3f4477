//! The Toeplitz hash, a beat on every clock. It does not know where its key comes from.

mod product;
mod split;
#[cfg(test)]
mod tests;

use self::product::Product;
use self::split::Splits;
use super::bundles::{Beats, Digest, HashKey};
use super::shape::Shape;
use crate::parts::{Layers, Mask, Pulses};
use crate::rtl::*;

/// Bit j of the digest is the sum of data[i] & key[i + j] over a frame's bits and a closing
/// one. Karatsuba's identity splits each beat's product into smaller ones, over every second
/// or fourth bit. Nothing here has an enable but the key window: idle data is zero.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Hash {
    about: About,
    pub(super) clock: Signal<In>,
    /// Zeroes the digest. It lasts while a key loads, which is long enough to empty the pipeline.
    pub(super) clear: Signal<In>,
    pub(super) beats: Beats<In>,
    pub(super) key: HashKey<In>,
    pub(super) digest: Digest<Out>,
    /// The sums of two phases are zero while `clear`. That changes no digest, but synthesis can no
    /// longer build the sums of four from them, which would cost a cell and a level each.
    passing: Signal<Local, Word>,
    hashed: Signal<Local, Word>,
    closing_lane: Signal<Local, Word>,
    shifts: Signal<Local, Word>,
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
    restarting: Register,
    shifting_out: Register,
    accumulator: Register<Word>,
    interleaved: Network,
    shifted_out: Network,
    digest_is_serial: Constant<bool>,
    all_digest_bits: Constant<Word>,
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
    /// The cycles from `hash_next` to that beat's key word.
    pub(super) const KEY_LEAD: usize = 2;

    pub(super) fn new(shape: &Shape) -> Self {
        let Shape { width, lanes, tag_bits, .. } = *shape;
        let splits = Splits::for_width(width);
        let (phases, products) = (splits.phases(), splits.products());
        let (data_each, tag_each, terms) = (width / phases, tag_bits / phases, splits.terms(width));
        let (layers, last_sums) = splits.recombination(width);
        let partial = Layers::of_words(tag_each, products * terms, &layers);
        let closing_bit = |bit: usize| Gate::new(Op::Or, bit.is_multiple_of(8).then_some(bit / 8));
        let sum_bits = products * data_each;
        let is_unpaired = |bit: usize| !splits.sums_a_pair(bit / data_each);
        let product = |_| Product::new(data_each, tag_each, shape.tag_beats());
        Self {
            about: About::of::<Self>("hash").opaque(),
            beats: Beats::of(shape),
            key: HashKey::of(shape),
            digest: Digest::of(shape),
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
            finished: Pulses::new(Self::latency(shape)),
            partial,
            shifting_out: Register::bit().only_if(shape.serial.digest),
            accumulator: Register::word(tag_bits),
            interleaved: deal(tag_bits, tag_each, phases, tag_each),
            shifted_out: deal(tag_bits, phases, tag_each, phases),
            shifts: Signal::word(tag_bits).only_if(shape.serial.digest),
            digest_is_serial: Constant::flag(shape.serial.digest),
            all_digest_bits: Constant::word(!Word::zeros(tag_bits)),
            all_sums: Constant::word(!Word::zeros(sum_bits)),
            unpaired_sums: Constant::word(Word::from_fn(sum_bits, is_unpaired)),
            top_lane: Constant::distance(lanes - 1),
            history_start: Constant::distance(width - phases),
            ..Self::default()
        }
    }

    /// The cycles from a beat to its share of the digest: it is masked, multiplied, summed and
    /// accumulated.
    pub(super) fn latency(shape: &Shape) -> usize {
        let (sums, _) = Splits::for_width(shape.width).recombination(shape.width);
        1 + Product::LATENCY + sums.len() + 1
    }
}

impl Logic for Hash {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key_history);
        clock!(self, clock, clearing, stepping, was_full, data, partial, finished);
        clock!(self, clock, restarting, shifting_out, accumulator);
        self.stepping.d.next = self.beats.hash_next.val();
        self.hashed.next = 0.into();
        self.closing_lane.next = 0.into();
        if self.stepping.q.val() {
            self.hashed.next = self.beats.keep.val();
            self.closing_lane.next = !self.beats.keep.val()
                & ((self.beats.keep.val() << 1)
                    | bit_cast(self.was_full.q.val(), self.beats.keep.width()));
        }
        // Only the closing beat can keep nothing, and it comes straight after the beat before.
        self.was_full.d.next = self.beats.keep.val().get_bit(self.top_lane.val());
        self.bytes.d.next = self.beats.data.val();
        self.bytes.keep.next = self.hashed.val();
        self.closing_bit.input.next = self.closing_lane.val();
        self.data.d.next =
            self.bytes.q.val() | self.closing_bit.output.val() | self.key.prefix.val();
        self.passing.next = self.all_sums.val();
        self.clearing.d.next = self.clear.val();
        if self.clearing.q.val() {
            self.passing.next = self.unpaired_sums.val();
        }
        self.data_phases.input.next = self.data.q.val();
        self.data_sums.input.next = self.data_phases.output.val();
        self.each_data.input.next = self.data_sums.output.val() & self.passing.val();

        if self.key.shift.val() {
            self.key_history.d.next = bit_cast(
                self.key.word.val() >> self.history_start.val(),
                self.key_history.q.width(),
            );
        }
        self.key_bits.parts[0].next = self.key.word.val();
        self.key_bits.parts[1].next = self.key_history.q.val();
        self.key_phases.input.next = self.key_bits.output.val();
        self.key_sums.input.next = self.key_phases.output.val();
        self.each_key.input.next = self.key_sums.output.val() & self.passing.val();

        for i in 0..self.product.len() {
            clock!(self, clock, product[i]);
            self.product[i].data.next = self.each_data.parts[i].val();
            self.product[i].shift.next = self.key.shift.val();
            self.product[i].key.next = self.each_key.parts[i].val();
            self.terms.parts[i].next = self.product[i].terms.val();
        }
        self.partial.advance.next = true;
        self.partial.d.next = self.terms.output.val();
        self.beat_sum.input.next = self.partial.q.val();

        self.finished.rst.next = false;
        self.finished.d.next = self.beats.close_next.val();
        // A frame that ends while a digest is shifted out is a runt, whose terms are dropped.
        self.shifting_out.d.next = self.digest.shift_next.val();
        self.restarting.d.next =
            (self.finished.q.val() && !self.digest.shift_next.val()) || self.clearing.q.val();
        self.interleaved.input.next = self.accumulator.q.val();
        self.digest.value.next = self.interleaved.output.val();
        self.shifted_out.input.next = self.interleaved.output.val() >> 8;
        self.accumulator.d.next = self.accumulator.q.val() ^ self.beat_sum.output.val();
        if self.digest_is_serial.val() {
            // In gates, or the zeros that are shifted in would put a gate before the reset pins.
            self.shifts.next = 0.into();
            if self.shifting_out.q.val() {
                self.shifts.next = self.all_digest_bits.val();
            }
            self.accumulator.d.next = (self.shifts.val() & self.shifted_out.output.val())
                | (!self.shifts.val() & (self.accumulator.q.val() ^ self.beat_sum.output.val()));
        }
        if self.restarting.q.val() {
            self.accumulator.d.next = 0.into();
        }
    }
}
