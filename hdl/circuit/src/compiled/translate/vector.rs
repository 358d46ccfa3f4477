//! Each step as instructions on two 64-bit words, one for each copy of the circuit. What has no
//! vector instruction is done for one copy after the other.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64X2};
use cranelift_codegen::ir::{self, InstBuilder, MemFlags};

use super::Translator;
use crate::compiled::graph::{Array, Binary, Node, Value, ZERO};

/// A vector may lie anywhere that a word can.
const UNALIGNED: MemFlags = MemFlags::new().with_notrap();

impl Translator<'_> {
    pub(super) fn compute_vector(&mut self, node: Node) -> ir::Value {
        match node {
            Node::Constant(constant) => {
                let first = self.storage.constants[&constant];
                self.load_vector(Array { is_table: true, first, mask: 1 })
            }
            Node::Read(word) => self.load_vector(Array::word(word)),
            Node::Row(array, index) => {
                let index = self.row_index(array, index);
                self.for_each_copy(|this, copy| {
                    let index = index.map(|it| this.word_of(it, copy));
                    this.load_scalar(array, index, copy)
                })
            }
            Node::Copy(value) => self.operand(value),
            Node::Parity(value) => {
                let value = self.operand(value);
                self.for_each_copy(|this, copy| {
                    let word = this.word_of(value, copy);
                    this.parity(word)
                })
            }
            Node::Binary(op, left, right) => self.binary_vector(op, left, right),
            Node::Select(test, then, otherwise) => self.select_vector(test, then, otherwise),
        }
    }

    fn binary_vector(&mut self, op: Binary, left: Value, right: Value) -> ir::Value {
        let (left, is_shift) =
            (self.operand(left), matches!(op, Binary::ShiftLeft | Binary::ShiftRight));
        if let (true, Node::Constant(places)) = (is_shift, self.schedule.nodes[right]) {
            let places = self.cursor.ins().iconst(I32, (places % 64) as i64);
            return self.binary(op, left, places);
        }
        let right = self.operand(right);
        let comparison = match op {
            Binary::And | Binary::Or | Binary::Xor | Binary::Add => {
                return self.binary(op, left, right);
            }
            Binary::ShiftLeft | Binary::ShiftRight => {
                return self.for_each_copy(|this, copy| {
                    let [word, places] = [left, right].map(|it| this.word_of(it, copy));
                    this.binary(op, word, places)
                });
            }
            Binary::Equal => IntCC::Equal,
            Binary::Less => IntCC::UnsignedLessThan,
        };
        let mask = self.cursor.ins().icmp(comparison, left, right);
        let top_bit = self.cursor.ins().iconst(I32, 63);
        self.cursor.ins().ushr(mask, top_bit)
    }

    fn select_vector(&mut self, test: Value, then: Value, otherwise: Value) -> ir::Value {
        let is_clear = self.masks.get(&test).copied().unwrap_or_else(|| {
            let [test, zero] = [test, ZERO].map(|it| self.operand(it));
            self.cursor.ins().icmp(IntCC::Equal, test, zero)
        });
        self.masks.insert(test, is_clear);
        let [then, otherwise] = [then, otherwise].map(|it| (it != ZERO).then(|| self.operand(it)));
        match (then, otherwise) {
            (Some(then), Some(otherwise)) => self.cursor.ins().bitselect(is_clear, otherwise, then),
            (Some(then), None) => self.cursor.ins().band_not(then, is_clear),
            (None, Some(otherwise)) => self.cursor.ins().band(is_clear, otherwise),
            (None, None) => self.operand(ZERO),
        }
    }

    fn word_of(&mut self, vector: ir::Value, copy: usize) -> ir::Value {
        self.cursor.ins().extractlane(vector, copy as u8)
    }

    fn for_each_copy(&mut self, word: impl Fn(&mut Self, usize) -> ir::Value) -> ir::Value {
        let first = word(self, 0);
        let vector = self.cursor.ins().scalar_to_vector(I64X2, first);
        let second = word(self, 1);
        self.cursor.ins().insertlane(vector, second, 1)
    }

    fn load_vector(&mut self, array: Array) -> ir::Value {
        let (base, offset) = self.address(array, None, 0);
        self.cursor.ins().load(I64X2, UNALIGNED, base, offset)
    }

    pub(super) fn store_vector(
        &mut self,
        array: Array,
        index: Option<ir::Value>,
        value: ir::Value,
    ) {
        let Some(index) = index else {
            let (base, offset) = self.address(array, None, 0);
            self.cursor.ins().store(UNALIGNED, value, base, offset);
            return;
        };
        for copy in 0..2 {
            let [index, word] = [index, value].map(|it| self.word_of(it, copy));
            self.store_scalar(array, Some(index), copy, word);
        }
    }
}
