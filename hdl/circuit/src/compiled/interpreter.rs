//! Runs a schedule without machine code: on any processor, and at once however large it is.

use super::graph::{Array, Binary, Node, Value};
use super::schedule::{Schedule, Step};

/// A word of the machine's memory, which here also holds the constants and every step's result.
type Slot = u32;

#[derive(Clone, Copy)]
enum Action {
    Binary(Binary),
    Copy,
    Parity,
    Select,
    ReadRow,
    ReadTable,
    WriteRow,
}

/// For an array, the second and third operands are its first word and its mask.
struct Instruction {
    action: Action,
    result: Slot,
    operands: [Slot; 3],
}

pub(super) struct Interpreter {
    phases: [Vec<Instruction>; 2],
    tables: Vec<u64>,
    /// What a machine's memory starts as.
    pub(super) memory: Vec<u64>,
}

impl Interpreter {
    pub(super) fn new(schedule: Schedule) -> Self {
        let Schedule { nodes, tables, phases, words, .. } = schedule;
        let mut memory = vec![0; words];
        let mut slots = vec![None; nodes.len()];
        let mut slot = |value: Value| {
            *slots[value].get_or_insert_with(|| {
                match nodes[value] {
                    Node::Read(word) => return word as Slot,
                    Node::Constant(constant) => memory.push(constant),
                    _ => memory.push(0),
                }
                memory.len() as Slot - 1
            })
        };
        let row = |index, array: Array| [index, array.first as Slot, array.mask as Slot];
        let mut instruction = |step| {
            let (action, operands, value) = match step {
                Step::Store(it) => (Action::WriteRow, row(slot(it.index), it.array), it.value),
                Step::Compute(value) => match nodes[value] {
                    Node::Binary(op, a, b) => (Action::Binary(op), [slot(a), slot(b), 0], value),
                    Node::Select(a, b, c) => (Action::Select, [a, b, c].map(&mut slot), value),
                    Node::Parity(a) => (Action::Parity, [slot(a), 0, 0], value),
                    Node::Copy(a) => (Action::Copy, [slot(a), 0, 0], value),
                    Node::Row(array, index) => {
                        let action =
                            if array.is_table { Action::ReadTable } else { Action::ReadRow };
                        (action, row(slot(index), array), value)
                    }
                    Node::Constant(_) | Node::Read(_) => unreachable!("a leaf takes no step"),
                },
            };
            Instruction { action, result: slot(value), operands }
        };
        let phases = phases.map(|steps| steps.into_iter().map(&mut instruction).collect());
        Self { phases, tables, memory }
    }

    pub(super) fn run(&self, phase: usize, memory: &mut [u64]) {
        for &Instruction { action, result, operands } in &self.phases[phase] {
            let [a, b, c] = operands.map(|operand| operand as usize);
            let first = memory[a];
            let row = b + (first as usize & c);
            memory[result as usize] = match action {
                Action::Binary(op) => op.apply(first, memory[b]),
                Action::Copy => first,
                Action::Parity => u64::from(first.count_ones() % 2),
                Action::Select => memory[if first == 0 { c } else { b }],
                Action::ReadRow => memory[row],
                Action::ReadTable => self.tables[row],
                Action::WriteRow => {
                    memory[row] = memory[result as usize];
                    continue;
                }
            };
        }
    }
}
