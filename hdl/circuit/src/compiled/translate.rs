//! Turns a run of steps into one function of Cranelift's IR.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Function, InstBuilder, MemFlags};
use rustc_hash::FxHashMap;

use super::graph::{Array, Binary, Node, Value};
use super::schedule::{Schedule, Step, Store};

/// The word of memory in which each value waits for a later function.
pub(super) type Carried = FxHashMap<Value, usize>;

/// The lengths in words of what a function's two pointers lead to: a memory, and the tables.
pub(super) type Bounds = [usize; 2];

struct Translator<'a> {
    cursor: FuncCursor<'a>,
    nodes: &'a [Node],
    carried: &'a Carried,
    pointers: [ir::Value; 2],
    bounds: Bounds,
    computed: FxHashMap<Value, ir::Value>,
}

/// Fills in a function of two pointers. It calls nothing, stays within `bounds`, and never
/// writes through the second.
pub(super) fn translate(
    function: &mut Function,
    (schedule, steps): (&Schedule, &[Step]),
    carried: &Carried,
    bounds: Bounds,
) {
    let block = function.dfg.make_block();
    let pointers = [(); 2].map(|()| function.dfg.append_block_param(block, I64));
    let mut cursor = FuncCursor::new(function);
    cursor.insert_block(block);
    let (nodes, computed) = (&schedule.nodes, FxHashMap::default());
    let mut translator = Translator { cursor, nodes, carried, pointers, bounds, computed };
    steps.iter().for_each(|&step| translator.step(step));
    translator.cursor.ins().return_(&[]);
}

impl Translator<'_> {
    fn step(&mut self, step: Step) {
        match step {
            Step::Store(Store { array, index, value }) => {
                let value = self.operand(value);
                self.store(array, Some(index), value);
            }
            Step::Compute(value) => {
                let result = self.compute(self.nodes[value]);
                self.computed.insert(value, result);
                if let Some(&word) = self.carried.get(&value) {
                    self.store(Array::word(word), None, result);
                }
            }
        }
    }

    /// Leaves are made again for each use, so that they fold into it and hold no register.
    fn operand(&mut self, value: Value) -> ir::Value {
        match self.computed.get(&value) {
            Some(&result) => result,
            None if self.nodes[value].is_leaf() => self.compute(self.nodes[value]),
            None => self.load(Array::word(self.carried[&value]), None),
        }
    }

    fn compute(&mut self, node: Node) -> ir::Value {
        match node {
            Node::Constant(constant) => self.cursor.ins().iconst(I64, constant as i64),
            Node::Read(word) => self.load(Array::word(word), None),
            Node::Row(array, index) => self.load(array, Some(index)),
            Node::Copy(value) => self.operand(value),
            Node::Parity(value) => {
                let value = self.operand(value);
                let count = self.cursor.ins().popcnt(value);
                self.cursor.ins().band_imm(count, 1)
            }
            Node::Binary(op, left, right) => {
                let [left, right] = [left, right].map(|it| self.operand(it));
                self.binary(op, left, right)
            }
            Node::Select(test, then, otherwise) => {
                let [test, then, otherwise] = [test, then, otherwise].map(|it| self.operand(it));
                self.cursor.ins().select(test, then, otherwise)
            }
        }
    }

    fn binary(&mut self, op: Binary, left: ir::Value, right: ir::Value) -> ir::Value {
        let comparison = match op {
            Binary::And => return self.cursor.ins().band(left, right),
            Binary::Or => return self.cursor.ins().bor(left, right),
            Binary::Xor => return self.cursor.ins().bxor(left, right),
            Binary::Add => return self.cursor.ins().iadd(left, right),
            Binary::ShiftLeft => return self.cursor.ins().ishl(left, right),
            Binary::ShiftRight => return self.cursor.ins().ushr(left, right),
            Binary::Equal => IntCC::Equal,
            Binary::Less => IntCC::UnsignedLessThan,
        };
        let holds = self.cursor.ins().icmp(comparison, left, right);
        self.cursor.ins().uextend(I64, holds)
    }

    fn load(&mut self, array: Array, index: Option<Value>) -> ir::Value {
        let (base, offset) = self.address(array, index);
        self.cursor.ins().load(I64, MemFlags::trusted(), base, offset)
    }

    fn store(&mut self, array: Array, index: Option<Value>, value: ir::Value) {
        assert!(!array.is_table, "a store to a table");
        let (base, offset) = self.address(array, index);
        self.cursor.ins().store(MemFlags::trusted(), value, base, offset);
    }

    /// Every access gets its address here, so this alone keeps the machine code in bounds.
    fn address(&mut self, array: Array, index: Option<Value>) -> (ir::Value, i32) {
        let space = usize::from(array.is_table);
        assert!(array.first + array.mask < self.bounds[space], "an array out of bounds");
        let mut base = self.pointers[space];
        if let Some(index) = index.filter(|_| array.mask > 0) {
            let index = self.operand(index);
            let row = self.cursor.ins().band_imm(index, array.mask as i64);
            let bytes = self.cursor.ins().ishl_imm(row, 3);
            base = self.cursor.ins().iadd(base, bytes);
        }
        (base, i32::try_from(8 * array.first).expect("a memory of under 2 GiB"))
    }
}
