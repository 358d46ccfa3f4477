//! Turns a run of steps into one function of Cranelift's IR, for one copy of the circuit in
//! `scalar` registers or for two in `vector` ones.

mod scalar;
mod vector;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Function, InstBuilder};
use rustc_hash::FxHashMap;

use super::graph::{Array, Node, Value};
use super::schedule::{Schedule, Step, Store};

/// How many copies of the circuit a function runs. Their words alternate in memory.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Copies {
    One = 1,
    Two = 2,
}

/// What a function's two pointers lead to: a memory, and the tables.
pub(super) struct Storage {
    pub(super) copies: Copies,
    /// The words of memory for each copy.
    pub(super) words: usize,
    pub(super) tables: Vec<u64>,
    /// The word of memory in which each value waits for a later function.
    pub(super) carried: FxHashMap<Value, usize>,
    /// For two copies, where the tables hold each constant twice over.
    constants: FxHashMap<u64, usize>,
}

impl Storage {
    pub(super) fn new(
        schedule: &Schedule,
        copies: Copies,
        carried: FxHashMap<Value, usize>,
    ) -> Self {
        let (mut tables, mut constants) = (schedule.tables.clone(), FxHashMap::default());
        for node in &schedule.nodes {
            if let (&Node::Constant(constant), Copies::Two) = (node, copies) {
                tables.resize(tables.len().next_multiple_of(2), 0);
                constants.insert(constant, tables.len());
                tables.extend([constant; 2]);
            }
        }
        Self { copies, words: schedule.words + carried.len(), tables, carried, constants }
    }
}

struct Translator<'a> {
    cursor: FuncCursor<'a>,
    schedule: &'a Schedule,
    storage: &'a Storage,
    pointers: [ir::Value; 2],
    computed: FxHashMap<Value, ir::Value>,
    /// For a test, all ones if it is zero and else zero. A reset's serves many registers.
    masks: FxHashMap<Value, ir::Value>,
}

/// Fills in a function of two pointers. It calls nothing, stays within `storage`, and never
/// writes through the second.
pub(super) fn translate(
    function: &mut Function,
    (schedule, steps): (&Schedule, &[Step]),
    storage: &Storage,
) {
    let block = function.dfg.make_block();
    let pointers = [(); 2].map(|()| function.dfg.append_block_param(block, I64));
    let mut cursor = FuncCursor::new(function);
    cursor.insert_block(block);
    let (computed, masks) = Default::default();
    let mut translator = Translator { cursor, schedule, storage, pointers, computed, masks };
    steps.iter().for_each(|&step| translator.step(step));
    translator.cursor.ins().return_(&[]);
}

impl Translator<'_> {
    fn step(&mut self, step: Step) {
        let (array, index, value) = match step {
            Step::Store(Store { array, index, value }) => (array, index, value),
            Step::Compute(value) => {
                let result = self.compute(self.schedule.nodes[value]);
                self.computed.insert(value, result);
                let Some(&word) = self.storage.carried.get(&value) else { return };
                (Array::word(word), value, value)
            }
        };
        assert!(!array.is_table, "a store to a table");
        let (value, index) = (self.operand(value), self.row_index(array, index));
        match self.storage.copies {
            Copies::One => self.store_scalar(array, index, 0, value),
            Copies::Two => self.store_vector(array, index, value),
        }
    }

    /// Leaves are made again for each use, so that they fold into it and hold no register.
    fn operand(&mut self, value: Value) -> ir::Value {
        match (self.computed.get(&value), self.schedule.nodes[value]) {
            (Some(&result), _) => result,
            (None, node) if node.is_leaf() => self.compute(node),
            (None, _) => self.compute(Node::Read(self.storage.carried[&value])),
        }
    }

    fn compute(&mut self, node: Node) -> ir::Value {
        match self.storage.copies {
            Copies::One => self.compute_scalar(node),
            Copies::Two => self.compute_vector(node),
        }
    }

    /// An array of one word needs none.
    fn row_index(&mut self, array: Array, index: Value) -> Option<ir::Value> {
        (array.mask > 0).then(|| self.operand(index))
    }

    /// Of one copy's word in a row. All copies share the tables.
    ///
    /// Every access gets its address here, so this alone keeps the machine code in bounds. A whole
    /// vector is two words from copy 0 in memory, or one of the constants in the tables.
    fn address(&mut self, array: Array, index: Option<ir::Value>, copy: usize) -> (ir::Value, i32) {
        let Storage { copies, words, tables, .. } = self.storage;
        assert!(copy < *copies as usize, "a copy that is not there");
        let (rows, stride, copy) =
            if array.is_table { (tables.len(), 1, 0) } else { (*words, *copies as usize, copy) };
        assert!(array.first + array.mask < rows, "an array out of bounds");
        let mut base = self.pointers[usize::from(array.is_table)];
        if let Some(index) = index {
            let row = self.cursor.ins().band_imm(index, array.mask as i64);
            let bytes = self.cursor.ins().ishl_imm(row, i64::from((8 * stride).ilog2()));
            base = self.cursor.ins().iadd(base, bytes);
        }
        let offset = i32::try_from(8 * (stride * array.first + copy));
        (base, offset.expect("a memory of under 2 GiB"))
    }
}
