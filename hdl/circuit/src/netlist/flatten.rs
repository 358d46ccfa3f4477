//! Expands every instance and every expression into gates.

use std::rc::Rc;

use super::gates::{Gates, constant};
use super::{Flop, Net, Netlist, Tap};
use crate::Result;
use crate::ir::{Circuit, Driver, Expr, Op, Ram, SignalId};
use crate::probes::Probe;
use crate::scopes::{CLOCK, Scopes, Source, TOP};

impl Circuit {
    /// The circuit as single-bit gates and flip-flops.
    pub fn netlist(&self) -> Result<Netlist> {
        let mut flattener = Flattener {
            circuit: self,
            scopes: Scopes::new(self),
            gates: Gates::new(),
            flops: Vec::new(),
            unwired: Vec::new(),
        };
        let taps = self.probes().into_iter().map(|it| flattener.tap(it)).collect::<Result<_>>()?;
        while let Some((scope, signal)) = flattener.unwired.pop() {
            flattener.wire_state(scope, signal)?;
        }
        Ok(Netlist { nodes: flattener.gates.nodes, flops: flattener.flops, taps })
    }
}

struct Flattener<'a> {
    circuit: &'a Circuit,
    scopes: Scopes<'a, Rc<[Net]>>,
    gates: Gates,
    flops: Vec<Flop>,
    /// State whose value is in use, and whose input is still to be lowered.
    unwired: Vec<(usize, SignalId)>,
}

impl Flattener<'_> {
    fn tap(&mut self, probe: Probe) -> Result<Tap> {
        let nets = self.signal(probe.scope(&self.scopes), probe.signal)?.to_vec();
        let origin = probe.origin(self.circuit);
        Ok(Tap { block: probe.block, name: probe.name, is_input: probe.is_input, nets, origin })
    }

    fn signal(&mut self, scope: usize, id: SignalId) -> Result<Rc<[Net]>> {
        let nets = match self.scopes.source(scope, id)? {
            Source::Known(nets) => return Ok(nets),
            Source::Expression(scope, value) => self.expression(scope, value)?.into(),
            Source::Signal(scope, id) => self.signal(scope, id)?,
            Source::Input(signal) => self.gates.sources(signal.width).into(),
            Source::State(signal) => {
                self.unwired.push((scope, id));
                self.gates.sources(signal.width).into()
            }
        };
        self.scopes.define(scope, id, Rc::clone(&nets));
        Ok(nets)
    }

    fn wire_state(&mut self, scope: usize, id: SignalId) -> Result<()> {
        let now = self.signal(scope, id)?;
        let (clock, next, initial) = match &self.scopes.signal(scope, id).driver {
            Driver::Register { clock, next, starts_at_zero } => {
                (clock, self.expression(scope, next)?, starts_at_zero.then_some(false))
            }
            Driver::Ram(ram) => (&ram.clock, self.memory(scope, ram, &now)?, None),
            _ => return Ok(()),
        };
        let top_clock = self.circuit.top().ports().find(|(_, port)| port.name == CLOCK);
        let top_clock = top_clock.map(|(id, _)| self.signal(TOP, id)).transpose()?;
        if top_clock.as_deref() != Some(&self.expression(scope, clock)?) {
            return Err(self.scopes.misclocked(scope, id));
        }
        self.add_flops(&now, &next, initial);
        Ok(())
    }

    fn add_flops(&mut self, now: &[Net], next: &[Net], initial: Option<bool>) {
        self.flops.extend(now.iter().zip(next).map(|(&q, &d)| Flop { q, d, initial }));
    }

    /// Adds the rows, and returns the read register's next value.
    fn memory(&mut self, scope: usize, ram: &Ram, output: &[Net]) -> Result<Vec<Net>> {
        let to = self.expression(scope, &ram.write_address)?;
        let from = self.expression(scope, &ram.read_address)?;
        let data = self.expression(scope, &ram.data)?;
        let write = self.expression(scope, &ram.write)?[0];
        let read = self.expression(scope, &ram.read)?[0];
        let rows: Vec<_> = (0..ram.rows).map(|_| self.gates.sources(data.len())).collect();
        for (index, row) in rows.iter().enumerate() {
            let own: Vec<_> = (0..to.len()).map(|bit| constant(index >> bit & 1 == 1)).collect();
            let addressed = self.gates.equal(&to, &own);
            let written = self.gates.binary(Op::And, write, addressed);
            let next = self.gates.mux_words(written, &data, row);
            self.add_flops(row, &next, None);
        }
        let column = |bit| self.gates.select(rows.iter().map(|row| row[bit]).collect(), &from);
        let found: Vec<Net> = (0..data.len()).map(column).collect();
        Ok(self.gates.mux_words(read, &found, output))
    }

    fn expression(&mut self, scope: usize, expression: &Expr) -> Result<Vec<Net>> {
        let operands = expression.operands().iter().map(|it| self.expression(scope, it));
        let it: Vec<Vec<Net>> = operands.collect::<Result<_>>()?;
        let constants = |word: &crate::Word| -> Vec<Net> {
            (0..word.bits()).map(|bit| constant(word.bit(bit))).collect()
        };
        let gates = &mut self.gates;
        Ok(match expression {
            Expr::Const(word) => constants(word),
            Expr::Ref { signal, offset, width } => {
                self.signal(scope, *signal)?[*offset..][..*width].to_vec()
            }
            Expr::Concat(_) => it.concat(),
            Expr::Not(_) => it[0].iter().map(|&net| gates.not(net)).collect(),
            Expr::Bitwise(op, _) => {
                it.into_iter().reduce(|a, b| gates.bitwise(*op, &a, &b)).unwrap_or_default()
            }
            Expr::Reduce(op, _) => vec![gates.reduce(*op, &it[0])],
            Expr::Add(_) => gates.add(&it[0], &it[1]),
            Expr::Equal(_) => vec![gates.equal(&it[0], &it[1])],
            Expr::Less(_) => vec![gates.less(&it[0], &it[1])],
            Expr::Mux(_) => gates.mux_words(it[0][0], &it[1], &it[2]),
            Expr::Lookup(table, _) => vec![gates.select(constants(table), &it[0])],
        })
    }
}
