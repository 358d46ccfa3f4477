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
    fleeting: Vec<usize>,
    stirred: Vec<usize>,
    /// Which gates are write enables, and those that may have changed, with what they were. A new
    /// address upsets every row's, but only a row whose enable does change is worked out again.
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
        let stirred: Vec<_> = (0..nodes.len()).filter(|&it| nodes[it].next().is_some()).collect();
        let (fleeting, run) = (Vec::new(), Run(vec![Vec::new()]));
        let (is_enable, enables) = (write_enables(circuit), Vec::new());
        let mut machine =
            Self { circuit, formulas, cells, fleeting, stirred, is_enable, enables, run };
        for flop in machine.stirred.clone() {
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
            self.fleeting.push(bit.node());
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
        self.fleeting.push(node);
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
    fn upset(&mut self, node: usize) {
        let mut read = std::mem::replace(&mut self.cells[node].readers, END);
        while read != END {
            let (reader, place) = (read as usize / 3, read as usize % 3);
            read = std::mem::replace(&mut self.cells[reader].links[place], UNLISTED);
            if self.circuit.nodes[reader].next().is_some() {
                self.stirred.push(reader);
            } else if let Some(old) = self.cells[reader].value.take() {
                if self.is_enable[reader] {
                    self.enables.push((reader, old))
                } else {
                    self.upset(reader)
                }
            }
        }
    }

    pub(crate) fn tick(&mut self) {
        while let Some((enable, old)) = self.enables.pop() {
            if self.value(Bit::of(enable)) != old {
                self.upset(enable);
            }
        }
        let (nodes, stirred) = (&self.circuit.nodes, std::mem::take(&mut self.stirred));
        let next = |flop: usize| Some((flop, self.read(flop, 0, nodes[flop].next()?)));
        for (flop, value) in stirred.into_iter().filter_map(next).collect::<Vec<_>>() {
            if self.cells[flop].value.replace(value) != Some(value) {
                self.upset(flop);
            }
        }
        while let Some(node) = self.fleeting.pop() {
            self.cells[node].value = None;
            self.upset(node);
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
