//! Runs a circuit with fixed timing, on data whose every bit is an unknown.
//!
//! Each formula also has a value under 64 random choices of the unknowns. Those only suggest which
//! formulas are equal, and supply counterexamples. An equality is used once algebra has shown it.

mod machine;
mod polynomial;
mod trial;

use rustc_hash::FxHashMap;

pub(crate) use machine::Machine;
pub(crate) use trial::{Doubt, Stop, Trial};

use crate::circuit::{Bit, Node};

/// A formula, as a node of `Formulas`.
pub(crate) type Value = Bit;

#[derive(Clone)]
pub(crate) struct Formulas {
    /// `Free` is an unknown, or a name.
    nodes: Vec<Node>,
    samples: Vec<u64>,
    /// What each name stands for, and the names by their samples.
    meanings: FxHashMap<usize, Value>,
    names: FxHashMap<u64, Vec<Value>>,
    /// The result of each gate since `branch`.
    shared: Option<FxHashMap<Node, Value>>,
    /// If set, every unknown takes its value in this one of the 64 choices.
    pub(crate) choice: Option<u32>,
    unknowns: u64,
}

impl Formulas {
    pub(crate) fn new(choice: Option<u32>) -> Self {
        let (meanings, names, shared, unknowns) = Default::default();
        Self {
            nodes: vec![Node::Zero],
            samples: vec![0],
            meanings,
            names,
            shared,
            choice,
            unknowns,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(None))
    }

    /// Until `prune`, no gate is worked out twice. That pays for runs that are much alike.
    pub(crate) fn branch(&mut self) -> usize {
        self.shared = Some(FxHashMap::default());
        self.len()
    }

    /// Forgets the formulas made since `branch` gave `len`, none of which may be a name.
    pub(crate) fn prune(&mut self, len: usize) {
        self.shared = None;
        self.nodes.truncate(len);
        self.samples.truncate(len);
    }

    pub(crate) fn samples(&self, value: Value) -> u64 {
        self.samples[value.node()] ^ u64::from(value.is_inverted()).wrapping_neg()
    }

    fn add(&mut self, node: Node, samples: u64) -> Value {
        self.nodes.push(node);
        self.samples.push(samples);
        Value::of(self.nodes.len() - 1)
    }

    pub(crate) fn unknowns(&mut self, count: usize) -> Vec<Value> {
        self.unknowns += count as u64;
        (self.unknowns - count as u64..self.unknowns).map(|seed| self.unknown(seed)).collect()
    }

    /// The same seed gives the same samples, whatever was made before.
    fn unknown(&mut self, seed: u64) -> Value {
        let samples = oorandom::Rand64::new(seed.into()).rand_u64();
        match self.choice {
            Some(choice) => Value::constant(samples >> choice & 1 == 1),
            None => self.add(Node::Free, samples),
        }
    }

    /// Gives `value` a name, which then stands for every sum that is shown equal to it. A cipher's
    /// state thus stays one step away from known names, however long it runs.
    pub(crate) fn name(&mut self, value: Value) -> Value {
        if matches!(self.nodes[value.node()], Node::Zero | Node::Free) {
            return value;
        }
        let samples = self.samples(value);
        let name = self.add(Node::Free, samples);
        self.meanings.insert(name.node(), value);
        self.names.entry(samples).or_default().push(name);
        self.names.entry(!samples).or_default().push(!name);
        name
    }

    pub(crate) fn and(&mut self, a: Value, b: Value) -> Value {
        match (a.min(b), a.max(b)) {
            (a, b) if a == Value::ZERO || a == !b => Value::ZERO,
            (a, b) if a == Value::ONE || a == b => b,
            (a, b) => {
                let samples = self.samples(a) & self.samples(b);
                self.once(Node::And(a, b), |it| it.add(Node::And(a, b), samples))
            }
        }
    }

    pub(crate) fn xor(&mut self, a: Value, b: Value) -> Value {
        let (a, b) = (a.min(b), a.max(b));
        if a.node() == 0 || a.node() == b.node() {
            return if a.node() == 0 {
                b.invert_if(a == Value::ONE)
            } else {
                Value::constant(a != b)
            };
        }
        self.once(Node::Xor(a, b), |it| it.new_xor(a, b))
    }

    fn once(&mut self, gate: Node, make: impl FnOnce(&mut Self) -> Value) -> Value {
        let known = self.shared.as_ref().and_then(|shared| shared.get(&gate).copied());
        known.unwrap_or_else(|| {
            let value = make(self);
            self.shared.as_mut().map(|shared| shared.insert(gate, value));
            value
        })
    }

    fn new_xor(&mut self, a: Value, b: Value) -> Value {
        let samples = self.samples(a) ^ self.samples(b);
        let guesses = match samples {
            0 => &[Value::ZERO],
            u64::MAX => &[Value::ONE],
            _ => self.names.get(&samples).map_or(&[][..], Vec::as_slice),
        };
        let known = guesses.iter().copied().find(|&guess| self.cancel(&[a, b, guess]));
        known.unwrap_or_else(|| self.add(Node::Xor(a, b), samples))
    }

    pub(crate) fn sum(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        values.into_iter().fold(Value::ZERO, |sum, value| self.xor(sum, value))
    }

    fn mux(&mut self, condition: Value, high: Value, low: Value) -> Value {
        let change = self.xor(high, low);
        let change = self.and(condition, change);
        self.xor(low, change)
    }
}
