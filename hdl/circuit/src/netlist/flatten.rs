//! Expands every instance and every expression into gates.

use super::gates::{Gates, constant};
use super::{Flop, Net, Netlist, Tap};
use crate::ir::{Circuit, Class, Driver, Expr, Module, Op, Ram, SignalId};
use crate::{Error, Result};

const CLOCK: &str = "clk";
const TOP: usize = 0;

impl Circuit {
    /// The circuit as single-bit gates and flip-flops.
    pub fn netlist(&self) -> Result<Netlist> {
        let mut flattener = Flattener {
            circuit: self,
            scopes: Vec::new(),
            gates: Gates::new(),
            flops: Vec::new(),
            unwired: Vec::new(),
        };
        flattener.instantiate(self.top(), None);
        let taps = flattener.taps()?;
        while let Some((scope, signal)) = flattener.unwired.pop() {
            flattener.wire_state(scope, signal)?;
        }
        Ok(Netlist { nodes: flattener.gates.nodes, flops: flattener.flops, taps })
    }
}

#[derive(Clone)]
enum Lowered {
    NotYet,
    UnderWay,
    Done(Vec<Net>),
}

/// One instance of a module.
struct Scope<'a> {
    module: &'a Module,
    /// The parent's scope, and this instance's place in it.
    parent: Option<(usize, usize)>,
    children: Vec<usize>,
    signals: Vec<Lowered>,
}

struct Flattener<'a> {
    circuit: &'a Circuit,
    scopes: Vec<Scope<'a>>,
    gates: Gates,
    flops: Vec<Flop>,
    /// State whose value is in use, and whose input is still to be lowered.
    unwired: Vec<(usize, SignalId)>,
}

impl<'a> Flattener<'a> {
    fn instantiate(&mut self, module: &'a Module, parent: Option<(usize, usize)>) -> usize {
        let scope = self.scopes.len();
        let signals = vec![Lowered::NotYet; module.signals.len()];
        self.scopes.push(Scope { module, parent, children: Vec::new(), signals });
        for (place, instance) in module.instances.iter().enumerate() {
            let child = &self.circuit.modules[instance.module];
            let child = self.instantiate(child, Some((scope, place)));
            self.scopes[scope].children.push(child);
        }
        scope
    }

    fn taps(&mut self) -> Result<Vec<Tap>> {
        let top = self.circuit.top();
        let mut taps = Vec::new();
        for (id, port) in top.ports().filter(|(_, port)| port.name != CLOCK) {
            let (name, origin) = (port.name.clone(), port.origin.clone());
            let (is_input, nets) = (port.class == Class::Input, self.signal(TOP, id)?.to_vec());
            taps.push(Tap { block: None, name, is_input, nets, origin });
        }
        for (instance, scope) in top.instances.iter().zip(self.scopes[TOP].children.clone()) {
            let module = self.scopes[scope].module;
            for (id, signal) in module.live().filter(|_| !module.is_opaque) {
                if signal.class == Class::Output || matches!(signal.driver, Driver::Register { .. })
                {
                    let (block, name) = (Some(instance.name.clone()), signal.name.clone());
                    let origin = format!("{}{}", instance.origin, signal.origin);
                    let nets = self.signal(scope, id)?.to_vec();
                    taps.push(Tap { block, name, is_input: false, nets, origin });
                }
            }
        }
        Ok(taps)
    }

    fn signal(&mut self, scope: usize, id: SignalId) -> Result<&[Net]> {
        if let Lowered::NotYet = self.scopes[scope].signals[id] {
            self.scopes[scope].signals[id] = Lowered::UnderWay;
            self.scopes[scope].signals[id] = Lowered::Done(self.driver(scope, id)?);
        }
        let Scope { module, signals, .. } = &self.scopes[scope];
        match &signals[id] {
            Lowered::Done(nets) => Ok(nets),
            _ => Err(Error(format!("`{}` depends on itself", module.signals[id].name))),
        }
    }

    fn driver(&mut self, scope: usize, id: SignalId) -> Result<Vec<Net>> {
        let Scope { module, parent, .. } = self.scopes[scope];
        let signal = &module.signals[id];
        let undriven = || Error(format!("nothing drives `{}`", signal.name));
        match (&signal.driver, parent) {
            (Driver::None, _) => Err(undriven()),
            (Driver::Wire(value), _) => self.expression(scope, value),
            (Driver::Parent, None) => Ok(self.gates.sources(signal.width)),
            (Driver::Parent, Some((parent, place))) => {
                let inputs = &self.scopes[parent].module.instances[place].inputs;
                let (_, value) =
                    inputs.iter().find(|(port, _)| *port == id).ok_or_else(undriven)?;
                self.expression(parent, value)
            }
            (Driver::Instance { instance, port }, _) => {
                Ok(self.signal(self.scopes[scope].children[*instance], *port)?.to_vec())
            }
            (Driver::Register { .. } | Driver::Ram(_), _) => {
                self.unwired.push((scope, id));
                Ok(self.gates.sources(signal.width))
            }
        }
    }

    fn wire_state(&mut self, scope: usize, id: SignalId) -> Result<()> {
        let now = self.signal(scope, id)?.to_vec();
        let module = self.scopes[scope].module;
        let (clock, next, initial) = match &module.signals[id].driver {
            Driver::Register { clock, next, starts_at_zero } => {
                (clock, self.expression(scope, next)?, starts_at_zero.then_some(false))
            }
            Driver::Ram(ram) => (&ram.clock, self.memory(scope, ram, &now)?, None),
            _ => return Ok(()),
        };
        let top_clock = self.circuit.top().ports().find(|(_, port)| port.name == CLOCK);
        let top_clock = top_clock.map(|(id, _)| self.signal(TOP, id).map(<[Net]>::to_vec));
        if top_clock.transpose()? != Some(self.expression(scope, clock)?) {
            let name = &module.signals[id].name;
            return Err(Error(format!("`{name}` is not clocked by `{CLOCK}`")));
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
