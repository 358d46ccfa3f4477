use std::sync::Arc;

use crate::rtl::*;

/// A gate this wide fits one logic cell together with its register.
pub(crate) const LUT_INPUTS: usize = 4;

/// The gates of one layer. Lanes share their tables.
pub(crate) type Table = Arc<[Gate]>;

/// Layers that reduce `width` bits to one. The first combines `first` neighbours at a time.
pub(crate) fn tree(op: Op, mut width: usize, first: usize) -> Vec<Table> {
    let mut tables: Vec<Table> = Vec::new();
    while width > 1 || tables.is_empty() {
        let group = if tables.is_empty() { first } else { LUT_INPUTS };
        let gate = |low: usize| Gate::new(op, low..width.min(low + group));
        tables.push((0..width).step_by(group).map(gate).collect());
        width = width.div_ceil(group);
    }
    tables
}

#[derive(LogicBlock)]
struct Layer {
    clock: Signal<In>,
    advance: Signal<In>,
    d: Signal<In, Word>,
    q: Signal<Out, Word>,
    gates: Network,
    held: Register<Word>,
}

impl Logic for Layer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.gates.input.next = self.d.val();
        if self.advance.val() {
            self.held.d.next = self.gates.output.val();
        }
        self.q.next = self.held.q.val();
    }
}

/// A pipeline of gate layers, each followed by a register that loads on `advance`.
#[derive(LogicBlock)]
pub(crate) struct Layers {
    pub(crate) clock: Signal<In>,
    pub(crate) advance: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    stages: Vec<Layer>,
}

impl Layers {
    pub(crate) fn new(input_bits: usize, tables: &[Table]) -> Self {
        let mut width = input_bits;
        let layer = |table: &Table| {
            let input_bits = std::mem::replace(&mut width, table.len());
            Layer {
                clock: Signal::bit(),
                advance: Signal::bit(),
                d: Signal::word(input_bits),
                q: Signal::word(table.len()),
                gates: Network::new(input_bits, table.clone()),
                held: Register::word(table.len()),
            }
        };
        let stages = tables.iter().map(layer).collect();
        Self {
            clock: Signal::bit(),
            advance: Signal::bit(),
            d: Signal::word(input_bits),
            q: Signal::word(width),
            stages,
        }
    }

    /// Registers alone. A depth of zero is a wire.
    pub(crate) fn delay(width: usize, depth: usize) -> Self {
        let wires: Table = (0..width).map(|bit| Gate::new(Op::Or, [bit])).collect();
        Self::new(width, &vec![wires; depth])
    }

    pub(crate) fn latency(&self) -> usize {
        self.stages.len()
    }
}

impl Logic for Layers {
    #[hdl_gen]
    fn update(&mut self) {
        self.q.next = bit_cast(self.d.val(), self.q.width());
        for i in 0..self.stages.len() {
            clock!(self, clock, stages[i]);
            self.stages[i].advance.next = self.advance.val();
        }
        for i in 0..self.stages.len().min(1) {
            self.stages[i].d.next = self.d.val();
        }
        for i in 1..self.stages.len() {
            self.stages[i].d.next = self.stages[i - 1].q.val();
        }
        for i in self.stages.len().saturating_sub(1)..self.stages.len() {
            self.q.next = self.stages[i].q.val();
        }
    }
}
