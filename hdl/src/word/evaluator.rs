//! The `direct` architecture's encoder and selector in one: only the selected bits are computed.

use rmauth_golden::{Bits, Code, Structure};

use super::monomials::monomials;
use super::shape::Shape;
use crate::parts::{LUT_INPUTS, Layers, Table, tree};
use crate::rtl::*;

const COMMENT: &str = "\
Computes the codeword at the selected positions alone, one for each lane. The first
lane is the most significant.";
const LANE_COMMENT: &str = "\
One codeword bit: the parity of the source ANDed with the generator's column at this
lane's key entry.";
const COLUMNS_COMMENT: &str = "\
Looks up a position's column of the generator matrix while the key loads, so that one
table serves every lane. Each TABLE is a row, with position 0 as its top bit.";

/// How a lane gets from its key entry to a column, and sums the products.
struct Recipe {
    entry_bits: usize,
    entry_is_position: bool,
    column: Table,
    parity: Vec<Table>,
}

impl Recipe {
    fn new(code: &Code) -> Self {
        let source_bits = code.source_bits();
        let (entry_bits, entry_is_position, factors) = match code.structure() {
            Structure::ReedMuller { m, .. } => (m, true, monomials(m, source_bits)),
            Structure::Matrix(_) => {
                (source_bits, false, (0..source_bits).map(|it| vec![it]).collect())
            }
        };
        // Two products of two inputs fill a LUT. Longer products take two LUT levels anyway, and
        // neighbouring monomials share variables, so four of them pack better.
        let is_linear = factors.iter().all(|factors| factors.len() == 1);
        let first = if is_linear { LUT_INPUTS / 2 } else { LUT_INPUTS };
        Self {
            entry_bits,
            entry_is_position,
            column: factors.into_iter().map(|factors| Gate::new(Op::And, factors)).collect(),
            parity: tree(Op::Xor, source_bits, first),
        }
    }
}

#[derive(LogicBlock)]
struct Lane {
    about: About,
    clock: Signal<In>,
    advance: Signal<In>,
    source: Signal<In, Word>,
    entry: Signal<In, Word>,
    selected: Signal<Out, Word>,
    variables: Signal<Local, Word>,
    products: Signal<Local, Word>,
    column: Network,
    parity: Layers,
    entry_is_position: Constant<bool>,
}

impl Lane {
    fn new(recipe: &Recipe) -> Self {
        let source_bits = recipe.column.len();
        Self {
            about: About::module("evaluator_lane", LANE_COMMENT),
            clock: Signal::bit(),
            advance: Signal::bit(),
            source: Signal::word(source_bits),
            entry: Signal::word(recipe.entry_bits),
            selected: Signal::word(1),
            variables: Signal::word(recipe.entry_bits),
            products: Signal::word(source_bits),
            column: Network::new(recipe.entry_bits, recipe.column.clone()),
            parity: Layers::new(source_bits, &recipe.parity),
            entry_is_position: Constant::flag(recipe.entry_is_position),
        }
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, parity);
        // Variable i is 1 where bit i of the position is 0.
        if self.entry_is_position.val() {
            self.variables.next = !self.entry.val();
        } else {
            self.variables.next = self.entry.val();
        }
        self.column.input.next = self.variables.val();
        self.products.next = self.source.val() & self.column.output.val();
        self.parity.advance.next = self.advance.val();
        self.parity.d.next = self.products.val();
        self.selected.next = self.parity.q.val();
    }
}

#[derive(LogicBlock)]
pub(super) struct Evaluator {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) advance: Signal<In>,
    pub(super) source: Signal<In, Word>,
    pub(super) entries: Signal<In, Word>,
    pub(super) selected: Signal<Out, Word>,
    broadcast: Layers,
    each_entry: Split,
    lane: Vec<Lane>,
    each_bit: Join,
}

impl Evaluator {
    pub(super) fn new(shape: &Shape, code: &Code) -> Self {
        let recipe = Recipe::new(code);
        Self {
            about: About::module("evaluator", COMMENT),
            clock: Signal::bit(),
            advance: Signal::bit(),
            source: Signal::word(shape.source_bits),
            entries: Signal::word(shape.lanes * recipe.entry_bits),
            selected: Signal::word(shape.lanes),
            // A folded core reads the source off its port, where the handshake holds it still.
            broadcast: Layers::delay(shape.source_bits, usize::from(!shape.folded())),
            each_entry: Split::new(&vec![recipe.entry_bits; shape.lanes]),
            lane: (0..shape.lanes).map(|_| Lane::new(&recipe)).collect(),
            each_bit: Join::new(&vec![1; shape.lanes]),
        }
    }

    pub(super) fn latency(&self) -> usize {
        self.broadcast.latency() + self.lane[0].parity.latency()
    }
}

impl Logic for Evaluator {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, broadcast);
        self.broadcast.advance.next = self.advance.val();
        self.broadcast.d.next = self.source.val();
        self.each_entry.input.next = self.entries.val();
        for i in 0..self.lane.len() {
            clock!(self, clock, lane[i]);
            self.lane[i].advance.next = self.advance.val();
            self.lane[i].source.next = self.broadcast.q.val();
            self.lane[i].entry.next = self.each_entry.parts[i].val();
            self.each_bit.parts[i].next = self.lane[i].selected.val();
        }
        self.selected.next = self.each_bit.output.val();
    }
}

/// Turns positions into key entries for a code that is only a matrix.
#[derive(Default, LogicBlock)]
pub(super) struct Columns {
    about: About,
    pub(super) position: Signal<In, Word>,
    pub(super) column: Signal<Out, Word>,
    index: Signal<Local, Word>,
    rows: Vec<Constant<Word>>,
    each_bit: Join,
}

impl Columns {
    pub(super) fn new(rows: &[Bits], position_bits: usize) -> Self {
        let slack = (1 << position_bits) - rows[0].width();
        let table = |row: &Bits| {
            Constant::word(Word::from_fn(1 << position_bits, |bit| {
                bit >= slack && row.bit(bit - slack)
            }))
        };
        Self {
            about: About::module("columns", COLUMNS_COMMENT),
            position: Signal::word(position_bits),
            column: Signal::word(rows.len()),
            index: Signal::word(position_bits),
            rows: rows.iter().map(table).collect(),
            each_bit: Join::new(&vec![1; rows.len()]),
        }
    }
}

impl Logic for Columns {
    #[hdl_gen]
    fn update(&mut self) {
        self.index.next = !self.position.val();
        for i in 0..self.rows.len() {
            self.each_bit.parts[i].next = self.rows[i].val().get_bit(self.index.val()).into();
        }
        self.column.next = self.each_bit.output.val();
    }
}
