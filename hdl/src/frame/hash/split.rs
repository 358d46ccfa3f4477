//! Karatsuba's identity for Toeplitz products, as tables of sums.
//!
//! Deal the data and the key into even and odd bits, `d0`, `d1`, `k0` and `k1`, and let `k2` be
//! `k0` moved on by one. Then three products of half the size do the work of four:
//!
//! ```text
//! p0 = (k0 + k1) d0      p1 = k1 (d0 + d1)      p2 = (k1 + k2) d1
//! even tag bits = p0 + p1                       odd tag bits = p1 + p2
//! ```
//!
//! Each product can be split again. A phase is one of the piles that the bits end up in.

use crate::parts::{LUT_INPUTS, Table};
use crate::rtl::*;

const KEY_PHASES: [&[usize]; 3] = [&[0, 1], &[1], &[1, 2]];
const DATA_PHASES: [&[usize]; 3] = [&[0], &[0, 1], &[1]];
/// The accumulator's gate takes this many terms besides its own value.
const MAX_FINAL_TERMS: usize = LUT_INPUTS - 1;

/// How many times a beat's product is split.
#[derive(Clone, Copy)]
pub(super) struct Splits(u32);

impl Splits {
    /// A further split would cost as many cells in sums as it saved in products.
    pub(super) fn for_width(width: usize) -> Self {
        Self(if width <= 16 { 1 } else { 2 })
    }

    pub(super) fn phases(self) -> usize {
        1 << self.0
    }

    pub(super) fn products(self) -> usize {
        3usize.pow(self.0)
    }

    /// The terms of each product. One covers two data bits.
    pub(super) fn terms(self, width: usize) -> usize {
        width / self.phases() / 2
    }

    /// Each product's key, from twice as many phases less one.
    pub(super) fn key_sums(self) -> Table {
        self.sums(KEY_PHASES)
    }

    pub(super) fn data_sums(self) -> Table {
        self.sums(DATA_PHASES)
    }

    /// Whether a product's key and data are sums of two phases, which are part of sums of four.
    pub(super) fn sums_a_pair(self, product: usize) -> bool {
        self.0 == 2 && DATA_PHASES[product % 3].len() * DATA_PHASES[product / 3].len() == 2
    }

    fn sums(self, phases: [&[usize]; 3]) -> Table {
        let gate = |product: usize| {
            let mut sum = vec![0];
            for level in 0..self.0 {
                let choices = phases[product / 3usize.pow(level) % 3].iter();
                sum =
                    choices.flat_map(|it| sum.iter().map(move |low| low + (it << level))).collect();
            }
            Gate::new(Op::Xor, sum)
        };
        (0..self.products()).map(gate).collect()
    }

    /// Sums the terms of a beat's products into the tag's phases, a LUT at a time: the layers that
    /// are registered, and then the sums that are left to the accumulator.
    pub(super) fn recombination(self, width: usize) -> (Vec<Table>, Table) {
        let terms = self.terms(width);
        let product = |index: usize| (index * terms..(index + 1) * terms).collect();
        let mut sums: Vec<Vec<usize>> = (0..self.products()).map(product).collect();
        let (mut layers, mut joined) = (Vec::new(), 1);
        loop {
            let terms = sums[0].len();
            if terms < LUT_INPUTS && joined < self.phases() {
                let join = |three: &[Vec<usize>]| -> Vec<Vec<usize>> {
                    (0..2 * joined)
                        .map(|it| [&three[it][..], &three[it + joined]].concat())
                        .collect()
                };
                sums = sums.chunks(3 * joined).flat_map(join).collect();
                joined *= 2;
            } else if terms > MAX_FINAL_TERMS {
                let mut gates = Vec::new();
                for sum in &mut sums {
                    let first = gates.len();
                    gates.extend(sum.chunks(LUT_INPUTS).map(|it| Gate::new(Op::Xor, it.to_vec())));
                    *sum = (first..gates.len()).collect();
                }
                layers.push(gates.into());
            } else {
                return (layers, sums.into_iter().map(|sum| Gate::new(Op::Xor, sum)).collect());
            }
        }
    }
}
