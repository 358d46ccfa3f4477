//! One layer of gates, wired from a table.

use std::sync::Arc;

use ast::{Verilog, VerilogExpression, VerilogOp, VerilogOpUnary};

use super::wiring::{assign_to_output, slice_of_input};
use super::*;

/// One output: an operator over some inputs. One input is a plain wire, and none is zero.
#[derive(Clone, Debug)]
pub struct Gate {
    op: Op,
    inputs: Vec<usize>,
}

impl Gate {
    /// `op` over the inputs at these places.
    pub fn new(op: Op, inputs: impl IntoIterator<Item = usize>) -> Self {
        Self { op, inputs: inputs.into_iter().collect() }
    }

    fn evaluate(&self, input: &Word, width: usize, bit: usize) -> bool {
        let bits = self.inputs.iter().map(|&index| input.bit(index * width + bit));
        bits.reduce(|left, right| self.op.apply(left, right)).unwrap_or(false)
    }

    fn expression(&self, width: usize) -> VerilogExpression {
        let (binary, reduction) = match self.op {
            Op::And => (VerilogOp::BitAnd, VerilogOpUnary::All),
            Op::Or => (VerilogOp::BitOr, VerilogOpUnary::Any),
            Op::Xor => (VerilogOp::BitXor, VerilogOpUnary::Xor),
        };
        let is_range = self.inputs.windows(2).all(|pair| pair[0] + 1 == pair[1]);
        if width == 1 && self.inputs.len() > 1 && is_range {
            let range = slice_of_input(self.inputs[0], self.inputs.len());
            return VerilogExpression::Unary(reduction, Box::new(range));
        }
        let bits = self.inputs.iter().rev().map(|&index| slice_of_input(index * width, width));
        bits.reduce(|left, right| {
            VerilogExpression::Binary(Box::new(left), binary.clone(), Box::new(right))
        })
        .unwrap_or(VerilogExpression::Literal(false.into()))
    }
}

/// Output `i` is `gates[i]`.
#[derive(Default, LogicBlock)]
pub struct Network {
    /// The inputs, the first at the bottom.
    pub input: Signal<In, Word>,
    /// The outputs, the first at the bottom.
    pub output: Signal<Out, Word>,
    _gates: Arc<[Gate]>,
    _width: usize,
}

impl Network {
    /// Gates over single bits.
    pub fn new(input_bits: usize, gates: Arc<[Gate]>) -> Self {
        Self::of_words(1, input_bits, gates)
    }

    /// Bitwise gates over `inputs` words of `width` bits.
    pub fn of_words(width: usize, inputs: usize, gates: Arc<[Gate]>) -> Self {
        let (input, output) = (Signal::word(inputs * width), Signal::word(gates.len() * width));
        Self { input, output, _gates: gates, _width: width }
    }
}

impl Logic for Network {
    fn update(&mut self) {
        // Signals start at zero and every gate maps zero to zero, so only changes matter.
        if self.input.has_changed() {
            let input = self.input.val();
            let (gates, width) = (&self._gates, self._width);
            let bit = |bit: usize| gates[bit / width].evaluate(&input, width, bit % width);
            self.output.next = Word::from_fn(self.output.width(), bit);
        }
    }

    fn connect(&mut self) {
        self.output.connect();
    }

    fn hdl(&self) -> Verilog {
        let width = self._width;
        let assign = |(place, gate): (usize, &Gate)| {
            assign_to_output(place * width, width, gate.expression(width))
        };
        Verilog::Combinatorial(self._gates.iter().enumerate().map(assign).collect())
    }
}
