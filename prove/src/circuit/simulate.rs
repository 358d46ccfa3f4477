//! Plays runs on the circuit. Nothing is reported as broken or reached until it has been seen here.

use super::{Bit, Circuit, Node};

/// For each cycle, the free nodes that are 1, in order. The first also lists such flip-flops.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run(pub(crate) Vec<Vec<usize>>);

/// 64 runs side by side, one in each bit of a word.
pub(crate) struct Simulation<'a> {
    circuit: &'a Circuit,
    /// Empty before the first cycle.
    values: Vec<u64>,
}

impl<'a> Simulation<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        Self { circuit, values: Vec::new() }
    }

    pub(crate) fn value(&self, bit: Bit) -> u64 {
        read(&self.values, bit)
    }

    /// Moves to the next cycle. `choose` gives the value of each node that is the solver's choice.
    pub(crate) fn step(&mut self, mut choose: impl FnMut(usize) -> u64) {
        let mut values = Vec::with_capacity(self.circuit.nodes.len());
        for (index, &node) in self.circuit.nodes.iter().enumerate() {
            let now = |bit| read(&values, bit);
            values.push(match node {
                Node::Zero => 0,
                Node::Flop { next, .. } if !self.values.is_empty() => self.value(next),
                Node::Flop { first: Some(first), .. } => everywhere(first),
                Node::Flop { .. } | Node::Free => choose(index),
                Node::And(a, b) => now(a) & now(b),
                Node::Xor(a, b) => now(a) ^ now(b),
                Node::Mux(condition, a, b) => {
                    (now(condition) & now(a)) | (!now(condition) & now(b))
                }
            });
        }
        self.values = values;
    }

    /// Moves to the next cycle, which is this one of a `Run`.
    pub(crate) fn play(&mut self, ones: &[usize]) {
        self.step(|node| everywhere(ones.binary_search(&node).is_ok()));
    }
}

impl Run {
    /// The run up to the first cycle in which `goal` is high, if there is one.
    pub(crate) fn until(mut self, circuit: &Circuit, goal: Bit) -> Option<Self> {
        let mut simulation = Simulation::new(circuit);
        let last = self.0.iter().position(|ones| {
            simulation.play(ones);
            simulation.value(goal) != 0
        })?;
        self.0.truncate(last + 1);
        Some(self)
    }

    /// Tries 64 variations in search of `goal`. The nodes that are not `kept` get random values,
    /// but are all zero in half of the cycles, since chance alone would never make a tag right.
    pub(crate) fn vary(&self, circuit: &Circuit, kept: &[bool], goal: Bit) -> Option<Self> {
        let mut random = oorandom::Rand64::new(0);
        let mut simulation = Simulation::new(circuit);
        let mut chosen: Vec<Vec<(usize, u64)>> = Vec::new();
        for ones in &self.0 {
            let (lively, mut values) = (random.rand_u64(), Vec::new());
            simulation.step(|node| {
                let value = match kept[node] {
                    true => everywhere(ones.binary_search(&node).is_ok()),
                    false => random.rand_u64() & lively,
                };
                values.push((node, value));
                value
            });
            chosen.push(values);
            if let lane @ ..64 = simulation.value(goal).trailing_zeros() {
                let ones = |values: &Vec<(usize, u64)>| {
                    values.iter().filter(|it| it.1 >> lane & 1 == 1).map(|it| it.0).collect()
                };
                return Some(Self(chosen.iter().map(ones).collect()));
            }
        }
        None
    }
}

fn everywhere(value: bool) -> u64 {
    u64::from(value).wrapping_neg()
}

fn read(values: &[u64], bit: Bit) -> u64 {
    values[bit.node()] ^ everywhere(bit.is_inverted())
}
