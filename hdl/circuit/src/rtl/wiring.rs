//! Concatenation and its inverse, which rust-hdl lacks. As in Verilog, the first part is the
//! most significant.

use ast::{Verilog, VerilogExpression, VerilogStatement};

use super::*;

pub(super) fn named(signal: impl Into<String>) -> VerilogExpression {
    VerilogExpression::Signal(signal.into())
}

pub(super) fn slice_of_input(offset: usize, width: usize) -> VerilogExpression {
    let offset = VerilogExpression::Literal(offset.into());
    VerilogExpression::Slice(Box::new(named("input")), width, Box::new(offset))
}

pub(super) fn assign_to_output(
    offset: usize,
    width: usize,
    replacement: VerilogExpression,
) -> VerilogStatement {
    let offset = VerilogExpression::Literal(offset.into());
    VerilogStatement::SliceAssignment { base: named("output"), width, offset, replacement }
}

/// Each part's index, offset and width, from the least significant up.
fn layout(widths: Vec<usize>) -> impl Iterator<Item = (usize, usize, usize)> {
    widths.into_iter().enumerate().rev().scan(0, |end, (index, width)| {
        *end += width;
        Some((index, *end - width, width))
    })
}

/// Concatenates words.
#[derive(Default, LogicBlock)]
pub struct Join {
    /// The most significant first.
    pub parts: Vec<Signal<In, Word>>,
    /// All of them.
    pub output: Signal<Out, Word>,
}

impl Join {
    /// Parts of these widths.
    pub fn new(widths: &[usize]) -> Self {
        Self {
            parts: widths.iter().map(|&width| Signal::word(width)).collect(),
            output: Signal::word(widths.iter().sum()),
        }
    }
}

impl Logic for Join {
    fn update(&mut self) {
        self.output.next = Word::concat(self.parts.iter().rev().map(Signal::val));
    }

    fn connect(&mut self) {
        self.output.connect();
    }

    fn hdl(&self) -> Verilog {
        let assign = |(index, offset, width)| {
            assign_to_output(offset, width, named(format!("parts${index}")))
        };
        let widths = self.parts.iter().map(Signal::width).collect();
        Verilog::Combinatorial(layout(widths).map(assign).collect())
    }
}

/// Cuts a word into parts.
#[derive(Default, LogicBlock)]
pub struct Split {
    /// The whole.
    pub input: Signal<In, Word>,
    /// The most significant first.
    pub parts: Vec<Signal<Out, Word>>,
    _layout: Vec<(usize, usize, usize)>,
}

impl Split {
    /// Parts of these widths.
    pub fn new(widths: &[usize]) -> Self {
        Self {
            input: Signal::word(widths.iter().sum()),
            parts: widths.iter().map(|&width| Signal::word(width)).collect(),
            _layout: layout(widths.to_vec()).collect(),
        }
    }
}

impl Logic for Split {
    fn update(&mut self) {
        if self.input.has_changed() {
            let input = self.input.val();
            for &(index, offset, width) in &self._layout {
                self.parts[index].next = input.slice(offset, width);
            }
        }
    }

    fn connect(&mut self) {
        self.parts.iter_mut().for_each(Logic::connect);
    }

    fn hdl(&self) -> Verilog {
        let assign = |&(index, offset, width): &(usize, usize, usize)| {
            let part = named(format!("parts${index}"));
            VerilogStatement::Assignment(part, slice_of_input(offset, width))
        };
        Verilog::Combinatorial(self._layout.iter().map(assign).collect())
    }
}
