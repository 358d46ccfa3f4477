//! The paper's first block: source in, codeword out.

use std::collections::HashMap;

use rmauth_golden::{Bits, Code, Structure};

use super::monomials::monomials;
use crate::parts::{LUT_INPUTS, Layers, Table};
use crate::rtl::*;

const COMMENT: &str = "\
Multiplies the source by the generator matrix. Each layer holds only the sums that
are distinct and not always zero; the last assignment fans them out to the codeword.";

#[derive(LogicBlock)]
pub(super) struct Encoder {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) advance: Signal<In>,
    pub(super) source: Signal<In, Word>,
    pub(super) codeword: Signal<Out, Word>,
    sums: Layers,
    fan_out: Network,
}

impl Encoder {
    pub(super) fn new(code: &Code) -> Self {
        let Plan { tables, wires } = match code.structure() {
            Structure::ReedMuller { m, .. } => butterfly(m, code.source_bits()),
            Structure::Matrix(rows) => column_sums(rows),
        };
        let sums = Layers::new(code.source_bits(), &tables);
        let fan_out = wires.iter().map(|wire| Gate::new(Op::Xor, wire.clone())).collect();
        Self {
            about: About::module("encoder", COMMENT),
            clock: Signal::bit(),
            advance: Signal::bit(),
            source: Signal::word(code.source_bits()),
            codeword: Signal::word(wires.len()),
            fan_out: Network::new(sums.q.width(), fan_out),
            sums,
        }
    }

    pub(super) fn latency(&self) -> usize {
        self.sums.latency()
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sums);
        self.sums.advance.next = self.advance.val();
        self.sums.d.next = self.source.val();
        self.fan_out.input.next = self.sums.q.val();
        self.codeword.next = self.fan_out.output.val();
    }
}

/// The layers so far, and for each of the n wires the bits of the last layer that it sums.
struct Plan {
    tables: Vec<Table>,
    wires: Vec<Vec<usize>>,
}

impl Plan {
    /// Adds a layer that sums each wire's terms a LUT at a time, sharing equal sums.
    fn add_layer(&mut self) {
        let mut gates = Vec::new();
        let mut known = HashMap::new();
        for terms in &mut self.wires {
            let share = |chunk: &[usize]| {
                *known.entry(chunk.to_vec()).or_insert_with(|| {
                    gates.push(Gate::new(Op::Xor, chunk.to_vec()));
                    gates.len() - 1
                })
            };
            *terms = terms.chunks(LUT_INPUTS).map(share).collect();
        }
        self.tables.push(gates.into());
    }
}

/// Codeword bit y, counted from the last entry, is the sum of the coefficients of the monomials
/// whose variables all lie in y. Each butterfly stage sums over one variable, and two stages fit
/// a LUT. Frozen inputs are empty wires, which is what prunes it.
fn butterfly(m: usize, source_bits: usize) -> Plan {
    let mut plan = Plan { tables: Vec::new(), wires: vec![Vec::new(); 1 << m] };
    for (bit, variables) in monomials(m, source_bits).iter().enumerate() {
        plan.wires[variables.iter().map(|variable| 1 << variable).sum::<usize>()].push(bit);
    }
    for variable in 0..m {
        for upper in (0..1 << m).filter(|wire| wire >> variable & 1 == 1) {
            let lower = plan.wires[upper ^ (1 << variable)].clone();
            plan.wires[upper].splice(0..0, lower);
        }
        if variable % 2 == 1 || variable + 1 == m {
            plan.add_layer();
        }
    }
    plan
}

/// A code without structure gets one XOR tree for each column.
fn column_sums(rows: &[Bits]) -> Plan {
    let terms = |column: usize| {
        let from_bottom = rows.iter().rev().enumerate();
        from_bottom.filter(|(_, row)| row.bit(column)).map(|(bit, _)| bit).collect()
    };
    let mut plan = Plan { tables: Vec::new(), wires: (0..rows[0].width()).map(terms).collect() };
    while plan.tables.is_empty() || plan.wires.iter().any(|terms| terms.len() > 1) {
        plan.add_layer();
    }
    plan
}
