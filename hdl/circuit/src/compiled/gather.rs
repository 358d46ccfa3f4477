//! Builds a wide value from scattered bits and single-bit gates, a word at a time.
//!
//! Bits that move by the same distance move together, with one shift and one mask. Where the
//! distances are many, each byte of the source looks up all that it gives to the result.

use std::collections::BTreeMap;

use super::graph::{Binary, Graph, Value, ZERO, low_bits};
use super::limbs::Limbs;
use crate::ir::Op;

/// Instructions for one distance, and for one table.
const SHIFT_COST: usize = 3;
const TABLE_COST: usize = 4;
const INDEX_BITS: usize = 8;

/// For each distance to the left, the source's bits that move by it.
type Moves = BTreeMap<isize, u64>;

/// For each limb of the result, what each source adds to its AND, OR and XOR gates.
pub(super) struct Gather(Vec<[BTreeMap<Value, Moves>; 3]>);

const OPS: [Op; 3] = [Op::And, Op::Or, Op::Xor];

fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}

fn moved(bits: u64, distance: isize) -> u64 {
    if distance < 0 { bits >> -distance } else { bits << distance }
}

impl Gather {
    pub(super) fn new(width: usize) -> Self {
        Self(vec![Default::default(); width.div_ceil(64)])
    }

    /// Makes `width` bits of `source` inputs of as many gates, from bit `to` of the result up.
    /// A plain wire is an XOR gate with one input.
    pub(super) fn feed(&mut self, op: Op, source: &[Value], from: usize, to: usize, width: usize) {
        let mut done = 0;
        while done < width {
            let (from, to) = (from + done, to + done);
            let run = (width - done).min(64 - from % 64).min(64 - to % 64);
            let moves = self.0[to / 64][op as usize].entry(source[from / 64]).or_default();
            let bits = moves.entry((to % 64) as isize - (from % 64) as isize).or_default();
            let new = low_bits(run) << (from % 64);
            *bits = if op == Op::Xor { *bits ^ new } else { *bits | new };
            done += run;
        }
    }

    pub(super) fn finish(self, graph: &mut Graph) -> Limbs {
        let limb = |gates: [BTreeMap<Value, Moves>; 3]| {
            OPS.into_iter().fold(ZERO, |limb, op| {
                let part = outputs(graph, op, &gates[op as usize]);
                graph.binary(Binary::Or, limb, part)
            })
        };
        self.0.into_iter().map(limb).collect()
    }
}

/// An AND is an OR with its inputs and its output inverted.
fn outputs(graph: &mut Graph, op: Op, sources: &BTreeMap<Value, Moves>) -> Value {
    let join = if op == Op::Xor { Binary::Xor } else { Binary::Or };
    let inversion = if op == Op::And { u64::MAX } else { 0 };
    let (mut sum, mut gates) = (ZERO, 0);
    for (&source, moves) in sources {
        let source = graph.with_constant(Binary::Xor, source, inversion);
        let windows = windows(moves);
        let by_table = TABLE_COST * windows.len() < SHIFT_COST * moves.len();
        for window in windows.into_iter().filter(|_| by_table) {
            let index = graph.shift(source, -(window.trailing_zeros() as isize));
            let share = graph.look_up(&table(join, moves, window), index);
            sum = graph.binary(join, sum, share);
        }
        for (&distance, &bits) in moves {
            gates |= moved(bits, distance);
            if !by_table {
                let shifted = graph.shift(source, distance);
                let share = graph.with_constant(Binary::And, shifted, moved(bits, distance));
                sum = graph.binary(join, sum, share);
            }
        }
    }
    graph.with_constant(Binary::Xor, sum, inversion & gates)
}

/// The bits that move, in groups that each fit a table's index.
fn windows(moves: &Moves) -> Vec<u64> {
    let (mut rest, mut windows) = (moves.values().fold(0, |all, bits| all | bits), Vec::new());
    while let Some(lowest) = ones(rest).next() {
        let reach = low_bits(INDEX_BITS) << lowest;
        windows.push(rest & reach);
        rest &= !reach;
    }
    windows
}

/// What each value of the bits in `window` gives to the result.
fn table(join: Binary, moves: &Moves, window: u64) -> Vec<u64> {
    let lowest = window.trailing_zeros() as usize;
    let mut reached = [0; INDEX_BITS];
    for (&distance, &bits) in moves {
        ones(bits & window).for_each(|bit| reached[bit - lowest] |= moved(1 << bit, distance));
    }
    let mut entries = Vec::with_capacity(1 << INDEX_BITS);
    entries.push(0);
    for &gates in &reached[..=(window >> lowest).ilog2() as usize] {
        let half = entries.len();
        entries.extend_from_within(..);
        entries[half..].iter_mut().for_each(|entry| *entry = join.apply(*entry, gates));
    }
    entries
}
