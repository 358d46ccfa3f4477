//! One layer of gates, wired from a table.

use std::sync::Arc;

use ast::{Verilog, VerilogExpression, VerilogOp, VerilogOpUnary};

use super::wiring::{assign_to_output, slice_of_input};
use super::*;

/// One output bit: `op` over these input bits. One input is a plain wire, and none is zero.
#[derive(Clone, Debug)]
pub(crate) struct Gate {
    pub(crate) op: Op,
    pub(crate) inputs: Vec<usize>,
}

impl Gate {
    pub(crate) fn new(op: Op, inputs: impl IntoIterator<Item = usize>) -> Self {
        Self { op, inputs: inputs.into_iter().collect() }
    }

    fn evaluate(&self, input: &Word) -> bool {
        let bits = self.inputs.iter().map(|&index| input.bit(index));
        bits.reduce(|left, right| self.op.apply(left, right)).unwrap_or(false)
    }

    fn expression(&self) -> VerilogExpression {
        let (binary, reduction) = match self.op {
            Op::And => (VerilogOp::BitAnd, VerilogOpUnary::All),
            Op::Or => (VerilogOp::BitOr, VerilogOpUnary::Any),
            Op::Xor => (VerilogOp::BitXor, VerilogOpUnary::Xor),
        };
        if self.inputs.len() > 1 && self.inputs.windows(2).all(|pair| pair[0] + 1 == pair[1]) {
            let range = slice_of_input(self.inputs[0], self.inputs.len());
            return VerilogExpression::Unary(reduction, Box::new(range));
        }
        let bits = self.inputs.iter().rev().map(|&index| slice_of_input(index, 1));
        bits.reduce(|left, right| {
            VerilogExpression::Binary(Box::new(left), binary.clone(), Box::new(right))
        })
        .unwrap_or(VerilogExpression::Literal(false.into()))
    }
}

/// Output bit `i` is `gates[i]`.
#[derive(LogicBlock)]
pub(crate) struct Network {
    pub(crate) input: Signal<In, Word>,
    pub(crate) output: Signal<Out, Word>,
    _gates: Arc<[Gate]>,
}

impl Network {
    pub(crate) fn new(input_bits: usize, gates: Arc<[Gate]>) -> Self {
        Self { input: Signal::word(input_bits), output: Signal::word(gates.len()), _gates: gates }
    }
}

impl Logic for Network {
    fn update(&mut self) {
        // Signals start at zero and every gate maps zero to zero, so only changes matter.
        if self.input.has_changed() {
            let input = self.input.val();
            let gates = &self._gates;
            self.output.next = Word::from_fn(gates.len(), |bit| gates[bit].evaluate(&input));
        }
    }

    fn connect(&mut self) {
        self.output.connect();
    }

    fn hdl(&self) -> Verilog {
        let assign = |(bit, gate): (usize, &Gate)| assign_to_output(bit, 1, gate.expression());
        Verilog::Combinatorial(self._gates.iter().enumerate().map(assign).collect())
    }
}
