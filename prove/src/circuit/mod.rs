//! A core and its checks as single-bit gates and flip-flops on one clock.

mod aiger;
mod simulate;
mod twin;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Not;

use rustc_hash::FxHashMap;

pub(crate) use aiger::Aiger;
pub(crate) use simulate::{Run, Simulation};
pub(crate) use twin::Twin;

/// A node's value, or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bit(u32);

impl Bit {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(1);

    pub(crate) fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub(crate) fn of(node: usize) -> Self {
        Self((node as u32) << 1)
    }

    pub(crate) fn node(self) -> usize {
        self.0 as usize >> 1
    }

    pub(crate) fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn invert_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        self.invert_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Zero,
    /// The solver's choice in every cycle: an input of the checks, or an x.
    Free,
    /// Without a `first` value it starts as the solver chooses. `alone`: its register has one bit.
    Flop {
        next: Bit,
        first: Option<bool>,
        alone: bool,
    },
    And(Bit, Bit),
    Xor(Bit, Bit),
    /// The condition, then the values for 1 and for 0.
    Mux(Bit, Bit, Bit),
}

impl Node {
    /// What a gate reads within the cycle.
    pub(crate) fn operands(self) -> impl Iterator<Item = Bit> {
        let (bits, count) = match self {
            Self::And(a, b) | Self::Xor(a, b) => ([a, b, b], 2),
            Self::Mux(a, b, c) => ([a, b, c], 3),
            _ => ([Bit::ZERO; 3], 0),
        };
        bits.into_iter().take(count)
    }

    pub(crate) fn next(self) -> Option<Bit> {
        if let Self::Flop { next, .. } = self { Some(next) } else { None }
    }
}

/// A gate stands after its operands, and no two gates are alike.
#[derive(Clone)]
pub(crate) struct Circuit {
    pub(crate) nodes: Vec<Node>,
    /// The named wires, by their paths, each from its lowest bit up.
    pub(crate) wires: BTreeMap<String, Vec<Bit>>,
    gates: FxHashMap<Node, Bit>,
}

impl Circuit {
    pub(crate) fn new() -> Self {
        Self { nodes: vec![Node::Zero], wires: BTreeMap::new(), gates: FxHashMap::default() }
    }

    /// The bits of a wire; none if there is no such wire.
    pub(crate) fn wire(&self, path: &str) -> &[Bit] {
        self.wires.get(path).map_or(&[], Vec::as_slice)
    }

    /// Leaves a bit to the solver. That can only add behaviour.
    pub(crate) fn loosen(&mut self, bit: Bit) {
        if bit.node() != 0 {
            self.gates.remove(&std::mem::replace(&mut self.nodes[bit.node()], Node::Free));
        }
    }

    /// Gives a wire that has no driver a constant value.
    pub(crate) fn tie(&mut self, bit: Bit, value: bool) {
        assert_eq!(self.nodes[bit.node()], Node::Free);
        self.nodes[bit.node()] = Node::Xor(Bit::ZERO, Bit::constant(value != bit.is_inverted()));
    }

    /// `bit` where it is `defined`, and the solver's choice elsewhere.
    pub(crate) fn or_free(&mut self, defined: Bit, bit: Bit) -> Bit {
        let free = self.add(Node::Free);
        self.mux(defined, bit, free)
    }

    pub(crate) fn add(&mut self, node: Node) -> Bit {
        self.nodes.push(node);
        Bit::of(self.nodes.len() - 1)
    }

    fn gate(&mut self, node: Node) -> Bit {
        *self.gates.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Bit::of(self.nodes.len() - 1)
        })
    }

    pub(crate) fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a.min(b), a.max(b)) {
            (a, b) if a == Bit::ZERO || a == !b => Bit::ZERO,
            (a, b) if a == Bit::ONE || a == b => b,
            (a, b) => self.gate(Node::And(a, b)),
        }
    }

    pub(crate) fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub(crate) fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let sum = match (a.node().min(b.node()), a.node().max(b.node())) {
            (a, b) if a == b => Bit::ZERO,
            (0, b) => Bit::of(b),
            (a, b) => self.gate(Node::Xor(Bit::of(a), Bit::of(b))),
        };
        sum.invert_if(a.is_inverted() != b.is_inverted())
    }

    pub(crate) fn mux(&mut self, condition: Bit, high: Bit, low: Bit) -> Bit {
        match (high, low) {
            _ if condition.is_inverted() => self.mux(!condition, low, high),
            _ if condition == Bit::ZERO || high == low => low,
            (Bit::ZERO, _) => self.and(!condition, low),
            (Bit::ONE, _) => self.or(condition, low),
            (_, Bit::ZERO) => self.and(condition, high),
            (_, Bit::ONE) => self.or(!condition, high),
            _ => self.gate(Node::Mux(condition, high, low)),
        }
    }

    /// The nodes that must be worked out, in order, to get `bit` from those that are `given`.
    pub(crate) fn missing(&self, bit: Bit, given: impl Fn(usize) -> bool) -> BTreeSet<usize> {
        let (mut missing, mut open) = (BTreeSet::new(), vec![bit]);
        while let Some(node) = open.pop().map(Bit::node) {
            if !given(node) && missing.insert(node) {
                open.extend(self.nodes[node].operands());
            }
        }
        missing
    }

    /// What `seeds` reach in any number of cycles, without entering a flip-flop that `stops`.
    pub(crate) fn reached_from(&self, seeds: &[Bit], stops: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut reached = vec![false; self.nodes.len()];
        seeds.iter().for_each(|seed| reached[seed.node()] = seed.node() != 0);
        let mut growing = true;
        while std::mem::take(&mut growing) {
            for (index, node) in self.nodes.iter().enumerate() {
                let mut sources = node.operands().chain(node.next().filter(|_| !stops(index)));
                if !reached[index] && sources.any(|source| reached[source.node()]) {
                    (reached[index], growing) = (true, true);
                }
            }
        }
        reached
    }

    /// The flip-flops that can reach `roots`.
    pub(crate) fn flops_behind(&self, roots: &[Bit]) -> Vec<Bit> {
        let cone = self.cone(roots, |_| true).into_iter();
        cone.filter(|&node| self.nodes[node].next().is_some()).map(Bit::of).collect()
    }

    /// The nodes that can reach `roots` in any number of cycles, nearest first along each path.
    /// What a node reads is left out unless `through` holds for the node.
    pub(crate) fn cone(&self, roots: &[Bit], through: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut seen = vec![false; self.nodes.len()];
        let mut cone = Vec::new();
        let mut open: Vec<Bit> = roots.into();
        while let Some(node) = open.pop().map(Bit::node) {
            if !std::mem::replace(&mut seen[node], true) {
                cone.push(node);
                if through(node) {
                    open.extend(self.nodes[node].operands().chain(self.nodes[node].next()));
                }
            }
        }
        cone
    }
}
