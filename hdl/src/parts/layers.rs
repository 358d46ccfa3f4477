use std::sync::Arc;

use crate::rtl::*;

/// A gate this wide fits one logic cell together with its register.
pub(crate) const LUT_INPUTS: usize = 4;

/// The gates of one layer. Lanes share their tables.
pub(crate) type Table = Arc<[Gate]>;

/// Layers that reduce `width` bits to one. The first combines `first` neighbours at a time.
pub(crate) fn tree(op: Op, width: usize, first: usize) -> Vec<Table> {
    tree_of(op, width, first, LUT_INPUTS)
}

/// The same, where each of the other layers combines `later`.
pub(crate) fn tree_of(op: Op, mut width: usize, first: usize, later: usize) -> Vec<Table> {
    let mut tables: Vec<Table> = Vec::new();
    while width > 1 || tables.is_empty() {
        let group = if tables.is_empty() { first } else { later };
        let gate = |low: usize| Gate::new(op, low..width.min(low + group));
        tables.push((0..width).step_by(group).map(gate).collect());
        width = width.div_ceil(group);
    }
    tables
}

#[derive(Default, LogicBlock)]
struct Layer {
    clock: Signal<In>,
    advance: Signal<In>,
    d: Signal<In, Word>,
    q: Signal<Out, Word>,
    gates: Network,
    held: Register<Word>,
    is_wire: Constant<bool>,
}

impl Layer {
    /// Without gates it has no register either.
    fn new(input_bits: usize, gates: Option<Network>) -> Self {
        let output_bits = gates.as_ref().map(|gates| gates.output.width());
        Self {
            d: Signal::word(input_bits),
            q: Signal::word(output_bits.unwrap_or(input_bits)),
            held: Register::word(output_bits.unwrap_or(0)),
            is_wire: Constant::flag(gates.is_none()),
            gates: gates.unwrap_or_else(|| Network::new(0, Table::default())),
            ..Self::default()
        }
    }
}

impl Logic for Layer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.gates.input.next = self.d.val();
        if self.advance.val() {
            self.held.d.next = self.gates.output.val();
        }
        if self.is_wire.val() {
            self.q.next = self.d.val();
        } else {
            self.q.next = self.held.q.val();
        }
    }
}

/// A pipeline of gate layers, each followed by a register that loads on `advance`.
#[derive(Default, LogicBlock)]
pub(crate) struct Layers {
    pub(crate) clock: Signal<In>,
    pub(crate) advance: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    stages: Vec<Layer>,
    _latency: usize,
}

impl Layers {
    /// Gates over single bits.
    pub(crate) fn new(input_bits: usize, tables: &[Table]) -> Self {
        Self::of_words(1, input_bits, tables)
    }

    /// Bitwise gates over `inputs` words of `width` bits.
    pub(crate) fn of_words(width: usize, inputs: usize, tables: &[Table]) -> Self {
        let mut count = inputs;
        let layer = |table: &Table| {
            let inputs = std::mem::replace(&mut count, table.len());
            Layer::new(inputs * width, Some(Network::of_words(width, inputs, table.clone())))
        };
        let mut stages: Vec<Layer> = tables.iter().map(layer).collect();
        stages.extend(tables.is_empty().then(|| Layer::new(inputs * width, None)));
        let (d, q) = (Signal::word(inputs * width), Signal::word(count * width));
        Self { d, q, stages, _latency: tables.len(), ..Self::default() }
    }

    /// Registers alone. A depth of zero is a wire.
    pub(crate) fn delay(width: usize, depth: usize) -> Self {
        Self::of_words(width, 1, &vec![Table::from([Gate::new(Op::Or, [0])]); depth])
    }

    pub(crate) fn latency(&self) -> usize {
        self._latency
    }
}

impl Logic for Layers {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.stages.len() {
            clock!(self, clock, stages[i]);
            self.stages[i].advance.next = self.advance.val();
        }
        self.stages[0].d.next = self.d.val();
        for i in 1..self.stages.len() {
            self.stages[i].d.next = self.stages[i - 1].q.val();
        }
        self.q.next = self.stages[LAST].q.val();
    }
}
