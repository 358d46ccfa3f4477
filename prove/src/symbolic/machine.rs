//! Clocks a circuit on formulas. A gate is worked out only if it matters in that cycle, and its
//! value is kept until something that it read changes.

use std::rc::Rc;

use super::{Formulas, Value};
use crate::circuit::{Bit, Circuit, Node, Run};

/// A node's read of one of its operands: three times the node, plus the operand's place.
type Read = u32;
/// Node 0 reads nothing, so its reads can stand for these.
const END: Read = 0;
const UNLISTED: Read = 1;

#[derive(Clone)]
struct Cell {
    value: Option<Value>,
    /// The start of the list of the reads that have seen `value`.
    readers: Read,
    /// What follows each of this node's own reads in such a list.
    links: [Read; 3],
}

#[derive(Clone)]
pub(crate) struct Machine<'a> {
    circuit: &'a Circuit,
    pub(crate) formulas: Formulas,
    cells: Vec<Cell>,
    /// The nodes whose values hold only in this cycle, and the flip-flops that may change after it.
    this_cycle: Vec<usize>,
    dirty_flops: Vec<usize>,
    /// Which gates are write enables, and those that may have changed, with what they were. A new
    /// address invalidates every row's, but only a row whose enable does change is worked out again.
    is_enable: Rc<[bool]>,
    enables: Vec<(usize, Value)>,
    /// What the solver's choices have been, if all are constants.
    pub(crate) run: Run,
}

impl<'a> Machine<'a> {
    /// A flip-flop without a first value starts as an unknown.
    pub(crate) fn new(circuit: &'a Circuit, formulas: Formulas) -> Self {
        let nodes = &circuit.nodes;
        let cells = vec![Cell { value: None, readers: END, links: [UNLISTED; 3] }; nodes.len()];
        let dirty_flops: Vec<_> =
            (0..nodes.len()).filter(|&it| nodes[it].next().is_some()).collect();
        let (this_cycle, run) = (Vec::new(), Run(vec![Vec::new()]));
        let (is_enable, enables) = (write_enables(circuit), Vec::new());
        let mut machine =
            Self { circuit, formulas, cells, this_cycle, dirty_flops, is_enable, enables, run };
        for flop in machine.dirty_flops.clone() {
            machine.cells[flop].value = Some(match nodes[flop] {
                Node::Flop { first: Some(first), .. } => Value::constant(first),
                _ => machine.choose(flop),
            });
        }
        machine
    }

    fn choose(&mut self, node: usize) -> Value {
        let value = self.formulas.unknown((self.run.0.len() as u64) << 32 | node as u64);
        self.record(node, value)
    }

    fn record(&mut self, node: usize, value: Value) -> Value {
        if let (Some(_), Some(ones)) = (self.formulas.choice, self.run.0.last_mut()) {
            match (ones.binary_search(&node), value) {
                (Err(place), Value::ONE) => ones.insert(place, node),
                (Ok(place), Value::ZERO) => _ = ones.remove(place),
                _ => {}
            }
        }
        value
    }

    /// Drives an input for this cycle, before anything is read. One that is not driven is unknown.
    pub(crate) fn set(&mut self, port: &str, values: &[Value]) {
        for (bit, &value) in self.circuit.wire(port).iter().zip(values) {
            self.cells[bit.node()].value = Some(self.record(bit.node(), value));
            self.this_cycle.push(bit.node());
        }
    }

    /// No bits for a port that the core lacks.
    pub(crate) fn get(&mut self, port: &str) -> Vec<Value> {
        self.circuit.wire(port).iter().map(|&bit| self.value(bit)).collect()
    }

    fn value(&mut self, bit: Bit) -> Value {
        let known = self.cells[bit.node()].value;
        known.unwrap_or_else(|| self.work_out(bit.node())).invert_if(bit.is_inverted())
    }

    fn work_out(&mut self, node: usize) -> Value {
        let value = match self.circuit.nodes[node] {
            Node::Zero => Value::ZERO,
            Node::And(_, b) if self.is_known_zero(b) => self.read(node, 1, b),
            Node::And(a, b) => match self.read(node, 0, a) {
                Value::ZERO => Value::ZERO,
                a => {
                    let b = self.read(node, 1, b);
                    self.formulas.and(a, b)
                }
            },
            Node::Xor(a, b) => {
                let (a, b) = (self.read(node, 0, a), self.read(node, 1, b));
                self.formulas.xor(a, b)
            }
            Node::Mux(condition, high, low) => match self.read(node, 0, condition) {
                Value::ONE => self.read(node, 1, high),
                Value::ZERO => self.read(node, 2, low),
                // A memory that is read at an unknown address may give anything.
                _ if self.is_mux(high) && self.is_mux(low) => self.choose_for_now(node),
                condition => {
                    let (high, low) = (self.read(node, 1, high), self.read(node, 2, low));
                    self.formulas.mux(condition, high, low)
                }
            },
            _ => self.choose_for_now(node),
        };
        *self.cells[node].value.insert(value)
    }

    fn choose_for_now(&mut self, node: usize) -> Value {
        self.this_cycle.push(node);
        self.choose(node)
    }

    fn is_known_zero(&self, bit: Bit) -> bool {
        self.cells[bit.node()].value == Some(Value::constant(bit.is_inverted()))
    }

    fn is_mux(&self, bit: Bit) -> bool {
        matches!(self.circuit.nodes[bit.node()], Node::Mux(..))
    }

    fn read(&mut self, reader: usize, place: usize, bit: Bit) -> Value {
        if self.cells[reader].links[place] == UNLISTED {
            self.cells[reader].links[place] = self.cells[bit.node()].readers;
            self.cells[bit.node()].readers = (3 * reader + place) as Read;
        }
        self.value(bit)
    }

    /// Forgets all that was worked out from `node`'s value.
    fn invalidate(&mut self, node: usize) {
        let mut read = std::mem::replace(&mut self.cells[node].readers, END);
        while read != END {
            let (reader, place) = (read as usize / 3, read as usize % 3);
            read = std::mem::replace(&mut self.cells[reader].links[place], UNLISTED);
            if self.circuit.nodes[reader].next().is_some() {
                self.dirty_flops.push(reader);
            } else if let Some(old) = self.cells[reader].value.take() {
                if self.is_enable[reader] {
                    self.enables.push((reader, old))
                } else {
                    self.invalidate(reader)
                }
            }
        }
    }

    pub(crate) fn tick(&mut self) {
        while let Some((enable, old)) = self.enables.pop() {
            if self.value(Bit::of(enable)) != old {
                self.invalidate(enable);
            }
        }
        let (nodes, dirty_flops) = (&self.circuit.nodes, std::mem::take(&mut self.dirty_flops));
        let next = |flop: usize| Some((flop, self.read(flop, 0, nodes[flop].next()?)));
        for (flop, value) in dirty_flops.into_iter().filter_map(next).collect::<Vec<_>>() {
            if self.cells[flop].value.replace(value) != Some(value) {
                self.invalidate(flop);
            }
        }
        while let Some(node) = self.this_cycle.pop() {
            self.cells[node].value = None;
            self.invalidate(node);
        }
        self.run.0.push(Vec::new());
    }
}

/// The nodes that only choose what flip-flops take next, so that no port can show them.
fn write_enables(circuit: &Circuit) -> Rc<[bool]> {
    let mut is_seen = vec![false; circuit.nodes.len()];
    let read = circuit.nodes.iter().flat_map(|node| node.operands());
    read.chain(circuit.wires.values().flatten().copied())
        .for_each(|bit| is_seen[bit.node()] = true);
    let mut is_enable = is_seen.clone();
    circuit.wires.values().flatten().for_each(|bit| is_enable[bit.node()] = false);
    for (index, &node) in circuit.nodes.iter().enumerate() {
        let chooses = matches!(node, Node::Mux(..)) && !is_seen[index];
        node.operands().skip(chooses.into()).for_each(|bit| is_enable[bit.node()] = false);
    }
    is_enable.into()
}

#[cfg(test)]
mod tests {
    use oorandom::Rand32;

    use super::*;
    use crate::circuit::Simulation;

    /// Random gates, and flip-flops of which some take a new value only under an enable. The wire
    /// `shown` has the flip-flops and some gates.
    fn random_circuit(random: &mut Rand32) -> Circuit {
        let mut circuit = Circuit::new();
        let mut bits: Vec<Bit> = (0..16).map(|_| circuit.add(Node::Free)).collect();
        let mut pick = |bits: &[Bit]| {
            let choice = random.rand_range(0..2 * bits.len() as u32) as usize;
            bits[choice / 2].invert_if(choice % 2 == 1)
        };
        let flops = bits[4..].to_vec();
        for _ in 0..15 {
            let [a, b, c, d] = [(); 4].map(|()| pick(&bits));
            bits.extend([circuit.and(a, b), circuit.xor(b, c), circuit.mux(a, c, d)]);
        }
        for (index, row) in flops.chunks(2).enumerate() {
            let enable = if index == 0 { Bit::ONE } else { circuit.and(pick(&bits), pick(&bits)) };
            for &flop in row {
                let next = circuit.mux(enable, pick(&bits), flop);
                circuit.nodes[flop.node()] = Node::Flop { next, first: None, alone: false };
            }
        }
        let gates = (0..6).map(|_| pick(&bits));
        circuit.wires.insert("shown".into(), gates.chain(flops).collect());
        circuit
    }

    #[test]
    fn the_values_that_it_keeps_are_those_of_a_plain_simulation() {
        let mut enables = 0;
        for seed in 0..200 {
            let circuit = random_circuit(&mut Rand32::new(seed));
            let mut machine = Machine::new(&circuit, Formulas::new(Some(0)));
            let mut cycle = |_| (machine.get("shown"), machine.tick()).0;
            let cycles: Vec<Vec<Value>> = (0..40).map(&mut cycle).collect();
            let mut simulation = Simulation::new(&circuit);
            for (shown, ones) in cycles.iter().zip(&machine.run.0) {
                simulation.play(ones);
                let due = |&bit: &Bit| Value::constant(simulation.value(bit) != 0);
                assert_eq!(*shown, Vec::from_iter(circuit.wire("shown").iter().map(due)), "{seed}");
            }
            enables += machine.is_enable.iter().filter(|&&it| it).count();
        }
        assert!(enables > 200, "{enables}");
    }
}
