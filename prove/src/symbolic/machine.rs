//! Clocks a circuit on formulas. A gate is worked out only if it matters in that cycle.

use std::collections::BTreeMap;

use super::{Formulas, Value};
use crate::circuit::{Bit, Circuit, Node, Run};

pub(crate) struct Machine<'a> {
    circuit: &'a Circuit,
    pub(crate) formulas: Formulas,
    /// Each node's value, and the last cycle in which that holds.
    values: Vec<(Value, u32)>,
    /// The flip-flops and their next values, by their enables.
    flops: BTreeMap<Bit, Vec<(usize, Bit)>>,
    cycle: u32,
    /// What the solver's choices have been, if all are constants.
    pub(crate) run: Run,
}

impl<'a> Machine<'a> {
    /// Every flip-flop starts as an unknown.
    pub(crate) fn new(circuit: &'a Circuit, formulas: Formulas) -> Self {
        let values = vec![(Value::ZERO, 0); circuit.nodes.len()];
        let (flops, run) = (BTreeMap::new(), Run(vec![Vec::new()]));
        let mut machine = Self { circuit, formulas, values, flops, cycle: 1, run };
        machine.values[0].1 = u32::MAX;
        for (flop, node) in circuit.nodes.iter().enumerate() {
            let Some(next) = node.next() else { continue };
            let enable = match circuit.nodes[next.node()] {
                Node::Mux(enable, _, kept)
                    if kept.invert_if(next.is_inverted()) == Bit::of(flop) =>
                {
                    enable
                }
                Node::Mux(hold, kept, _) if kept.invert_if(next.is_inverted()) == Bit::of(flop) => {
                    !hold
                }
                _ => Bit::ONE,
            };
            machine.flops.entry(enable).or_default().push((flop, next));
            machine.values[flop] = (machine.choose(flop), u32::MAX);
        }
        machine
    }

    fn choose(&mut self, node: usize) -> Value {
        let value = self.formulas.unknown(u64::from(self.cycle) << 32 | node as u64);
        self.record(node, value)
    }

    fn record(&mut self, node: usize, value: Value) -> Value {
        if let (Some(_), Value::ONE, Some(ones)) =
            (self.formulas.choice, value, self.run.0.last_mut())
        {
            ones.insert(ones.partition_point(|&it| it < node), node);
        }
        value
    }

    /// Drives an input for this cycle, before anything is read. One that is not driven is unknown.
    pub(crate) fn set(&mut self, port: &str, values: &[Value]) {
        for (bit, &value) in self.circuit.wire(port).iter().zip(values) {
            self.values[bit.node()] = (self.record(bit.node(), value), self.cycle);
        }
    }

    /// No bits for a port that the core lacks.
    pub(crate) fn get(&mut self, port: &str) -> Vec<Value> {
        self.circuit.wire(port).iter().map(|&bit| self.value(bit)).collect()
    }

    fn value(&mut self, bit: Bit) -> Value {
        let node = bit.node();
        if self.values[node].1 < self.cycle {
            let value = match self.circuit.nodes[node] {
                Node::And(a, b) => match self.value(a) {
                    Value::ZERO => Value::ZERO,
                    a => {
                        let b = self.value(b);
                        self.formulas.and(a, b)
                    }
                },
                Node::Xor(a, b) => {
                    let (a, b) = (self.value(a), self.value(b));
                    self.formulas.xor(a, b)
                }
                Node::Mux(condition, high, low) => match self.value(condition) {
                    Value::ONE => self.value(high),
                    Value::ZERO => self.value(low),
                    // A memory that is read at an unknown address may give anything.
                    _ if self.is_mux(high) && self.is_mux(low) => self.choose(node),
                    condition => {
                        let (high, low) = (self.value(high), self.value(low));
                        self.formulas.mux(condition, high, low)
                    }
                },
                _ => self.choose(node),
            };
            self.values[node] = (value, self.cycle);
        }
        self.values[node].0.invert_if(bit.is_inverted())
    }

    fn is_mux(&self, bit: Bit) -> bool {
        matches!(self.circuit.nodes[bit.node()], Node::Mux(..))
    }

    pub(crate) fn tick(&mut self) {
        let (flops, mut changes) = (std::mem::take(&mut self.flops), Vec::new());
        for (&enable, group) in &flops {
            if self.value(enable) != Value::ZERO {
                changes.extend(group.iter().map(|&(flop, next)| (flop, self.value(next))));
            }
        }
        changes.into_iter().for_each(|(flop, value)| self.values[flop].0 = value);
        (self.flops, self.cycle) = (flops, self.cycle + 1);
        self.run.0.push(Vec::new());
    }
}
