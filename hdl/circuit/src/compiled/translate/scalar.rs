//! Each step as instructions on one 64-bit word.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, MemFlags};

use super::Translator;
use crate::compiled::graph::{Array, Binary, Node, Value};

impl Translator<'_> {
    pub(super) fn compute_scalar(&mut self, node: Node) -> ir::Value {
        match node {
            Node::Constant(constant) => self.cursor.ins().iconst(I64, constant as i64),
            Node::Read(word) => self.load_scalar(Array::word(word), None, 0),
            Node::Row(array, index) => {
                let index = self.row_index(array, index);
                self.load_scalar(array, index, 0)
            }
            Node::Copy(value) => self.operand(value),
            Node::Parity(value) => {
                let value = self.operand(value);
                self.parity(value)
            }
            Node::Binary(op, left, right) => {
                let [left, right] = [left, right].map(|it| self.operand(it));
                self.binary(op, left, right)
            }
            Node::Select(test, then, otherwise) => self.select_scalar(test, then, otherwise),
        }
    }

    pub(super) fn parity(&mut self, value: ir::Value) -> ir::Value {
        let count = self.cursor.ins().popcnt(value);
        self.cursor.ins().band_imm(count, 1)
    }

    /// The gates and the sum also serve for vectors.
    pub(super) fn binary(&mut self, op: Binary, left: ir::Value, right: ir::Value) -> ir::Value {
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

    /// Where one gate will do, it saves the comparison and the constant of a conditional move.
    fn select_scalar(&mut self, test: Value, then: Value, otherwise: Value) -> ir::Value {
        let schedule = self.schedule;
        let is_bit = |value: Value| schedule.possible[value] <= 1;
        let (op, gate, value) = match (schedule.nodes[then], schedule.nodes[otherwise]) {
            (Node::Constant(0), _) if is_bit(test) => (Binary::And, self.bit_mask(test), otherwise),
            (Node::Constant(1), _) if is_bit(test) && is_bit(otherwise) => {
                (Binary::Or, self.operand(test), otherwise)
            }
            (_, Node::Constant(0)) if is_bit(test) && is_bit(then) => {
                (Binary::And, self.operand(test), then)
            }
            _ => {
                let [test, then, otherwise] = [test, then, otherwise].map(|it| self.operand(it));
                return self.cursor.ins().select(test, then, otherwise);
            }
        };
        let value = self.operand(value);
        self.binary(op, value, gate)
    }

    fn bit_mask(&mut self, bit: Value) -> ir::Value {
        let mask = self.masks.get(&bit).copied().unwrap_or_else(|| {
            let bit = self.operand(bit);
            self.cursor.ins().iadd_imm(bit, -1)
        });
        *self.masks.entry(bit).or_insert(mask)
    }

    pub(super) fn load_scalar(
        &mut self,
        array: Array,
        index: Option<ir::Value>,
        copy: usize,
    ) -> ir::Value {
        let (base, offset) = self.address(array, index, copy);
        self.cursor.ins().load(I64, MemFlags::trusted(), base, offset)
    }

    pub(super) fn store_scalar(
        &mut self,
        array: Array,
        index: Option<ir::Value>,
        copy: usize,
        value: ir::Value,
    ) {
        let (base, offset) = self.address(array, index, copy);
        self.cursor.ins().store(MemFlags::trusted(), value, base, offset);
    }
}
