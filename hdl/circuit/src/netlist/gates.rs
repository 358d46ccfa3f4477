//! Builds gates, folding constants and sharing duplicates.

use rustc_hash::FxHashMap;

use super::{Net, Node};
use crate::ir::Op;

const ZERO: Net = 0;
const ONE: Net = 1;

pub(super) fn constant(value: bool) -> Net {
    if value { ONE } else { ZERO }
}

pub(super) struct Gates {
    pub(super) nodes: Vec<Node>,
    known: FxHashMap<Node, Net>,
}

impl Gates {
    pub(super) fn new() -> Self {
        Self { nodes: [false, true].map(Node::Constant).into(), known: FxHashMap::default() }
    }

    pub(super) fn sources(&mut self, count: usize) -> Vec<Net> {
        let first = self.nodes.len();
        self.nodes.resize(first + count, Node::Source);
        (first as Net..self.nodes.len() as Net).collect()
    }

    fn gate(&mut self, node: Node) -> Net {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as Net - 1
        })
    }

    pub(super) fn not(&mut self, net: Net) -> Net {
        match self.nodes[net as usize] {
            Node::Constant(value) => constant(!value),
            Node::Not(inner) => inner,
            _ => self.gate(Node::Not(net)),
        }
    }

    pub(super) fn binary(&mut self, op: Op, left: Net, right: Net) -> Net {
        match (op, left.min(right), left.max(right)) {
            (Op::And, ZERO, _) => ZERO,
            (Op::Or, ONE, _) => ONE,
            (Op::And, ONE, other) | (Op::Or | Op::Xor, ZERO, other) => other,
            (Op::Xor, ONE, other) => self.not(other),
            (Op::Xor, ..) if left == right => ZERO,
            _ if left == right => left,
            (Op::And, a, b) => self.gate(Node::And(a, b)),
            (Op::Or, a, b) => self.gate(Node::Or(a, b)),
            (Op::Xor, a, b) => self.gate(Node::Xor(a, b)),
        }
    }

    pub(super) fn mux(&mut self, test: Net, then: Net, otherwise: Net) -> Net {
        match (test, then, otherwise) {
            (ONE, ..) => then,
            (ZERO, ..) => otherwise,
            _ if then == otherwise => then,
            (_, ONE, _) => self.binary(Op::Or, test, otherwise),
            (_, _, ZERO) => self.binary(Op::And, test, then),
            (_, ZERO, _) => {
                let test = self.not(test);
                self.binary(Op::And, test, otherwise)
            }
            _ => self.gate(Node::Mux(test, then, otherwise)),
        }
    }

    pub(super) fn mux_words(&mut self, test: Net, then: &[Net], otherwise: &[Net]) -> Vec<Net> {
        then.iter().zip(otherwise).map(|(&a, &b)| self.mux(test, a, b)).collect()
    }

    pub(super) fn bitwise(&mut self, op: Op, left: &[Net], right: &[Net]) -> Vec<Net> {
        left.iter().zip(right).map(|(&a, &b)| self.binary(op, a, b)).collect()
    }

    pub(super) fn reduce(&mut self, op: Op, nets: &[Net]) -> Net {
        nets.iter().fold(constant(op == Op::And), |all, &net| self.binary(op, all, net))
    }

    pub(super) fn add(&mut self, left: &[Net], right: &[Net]) -> Vec<Net> {
        let mut carry = ZERO;
        let full_adder = |(&a, &b): (&Net, &Net)| {
            let differ = self.binary(Op::Xor, a, b);
            let sum = self.binary(Op::Xor, differ, carry);
            carry = self.mux(differ, carry, a);
            sum
        };
        left.iter().zip(right).map(full_adder).collect()
    }

    pub(super) fn equal(&mut self, left: &[Net], right: &[Net]) -> Net {
        let differences = self.bitwise(Op::Xor, left, right);
        let differ = self.reduce(Op::Or, &differences);
        self.not(differ)
    }

    pub(super) fn less(&mut self, left: &[Net], right: &[Net]) -> Net {
        left.iter().zip(right).fold(ZERO, |less, (&a, &b)| {
            let differ = self.binary(Op::Xor, a, b);
            self.mux(differ, b, less)
        })
    }

    /// `choices[index]`, or zero past the end.
    pub(super) fn select(&mut self, mut choices: Vec<Net>, index: &[Net]) -> Net {
        for &bit in index {
            let pick = |pair: &[Net]| self.mux(bit, pair.get(1).copied().unwrap_or(ZERO), pair[0]);
            choices = choices.chunks(2).map(pick).collect();
        }
        choices[0]
    }
}
