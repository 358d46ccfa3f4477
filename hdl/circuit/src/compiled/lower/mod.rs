//! Expands the ports, and all the state that they need, into operations.

mod expression;

use std::rc::Rc;

use super::gather::Gather;
use super::graph::{Binary, Graph, Node, Value, ZERO};
use super::layout::{Layout, Place};
use super::limbs::Limbs;
use super::schedule::Store;
use crate::Result;
use crate::ir::{Circuit, Driver, Op, Ram, SignalId};
use crate::probes::Probe;
use crate::scopes::{CLOCK, Scopes, Source, TOP};

pub(super) struct Lowering<'a> {
    pub(super) graph: Graph,
    pub(super) layout: Layout,
    pub(super) stores: Vec<Store>,
    circuit: &'a Circuit,
    scopes: Scopes<'a, Rc<Limbs>>,
    clock: Limbs,
    /// State whose value is in use, and whose input is still to be lowered.
    unwired: Vec<(usize, SignalId, Place)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(circuit: &'a Circuit) -> Self {
        let (layout, stores, clock, unwired) = Default::default();
        Self {
            graph: Graph::new(),
            layout,
            stores,
            circuit,
            scopes: Scopes::new(circuit),
            clock,
            unwired,
        }
    }

    /// Puts the ports at the start of memory, and returns the words that they take.
    pub(super) fn ports(&mut self, ports: &[Probe]) -> Result<usize> {
        let placed: Vec<_> =
            ports.iter().map(|it| (it, self.layout.reserve(it.width, 1))).collect();
        let words = self.layout.words;
        if let Some((id, _)) = self.circuit.top().ports().find(|(_, port)| port.name == CLOCK) {
            let place = self.layout.reserve(1, 1);
            self.clock = self.read(place);
            self.scopes.define(TOP, id, self.clock.clone().into());
        }
        for &(port, place) in placed.iter().filter(|(port, _)| port.is_input) {
            let limbs = self.read(place);
            self.scopes.define(TOP, port.signal, limbs.into());
        }
        for &(port, place) in placed.iter().filter(|(port, _)| !port.is_input) {
            let limbs = self.signal(TOP, port.signal)?;
            self.write(place, ZERO, &limbs);
        }
        Ok(words)
    }

    /// Stores the probes end to end.
    pub(super) fn snapshot(&mut self, probes: &[Probe]) -> Result<Place> {
        let place = self.layout.reserve(probes.iter().map(|it| it.width).sum(), 1);
        let (mut gather, mut to) = (Gather::new(place.width), 0);
        for probe in probes {
            let scope = probe.scope(&self.scopes);
            gather.feed(Op::Xor, &self.signal(scope, probe.signal)?, 0, to, probe.width);
            to += probe.width;
        }
        let limbs = gather.finish(&mut self.graph);
        self.write(place, ZERO, &limbs);
        Ok(place)
    }

    /// Lowers the inputs of all state that is in use, and of all that this brings into use.
    pub(super) fn wire_state(&mut self) -> Result<()> {
        while let Some((scope, id, place)) = self.unwired.pop() {
            let (clock, next) = match &self.scopes.signal(scope, id).driver {
                Driver::Register { clock, next, .. } => (clock, self.expression(scope, next)?),
                Driver::Ram(ram) => (&ram.clock, self.memory(scope, id, ram)?),
                _ => continue,
            };
            if self.expression(scope, clock)? != self.clock {
                return Err(self.scopes.misclocked(scope, id));
            }
            self.write(place, ZERO, &next);
        }
        Ok(())
    }

    fn read(&mut self, place: Place) -> Limbs {
        place.arrays().map(|(array, mask)| self.graph.node(Node::Read(array.first), mask)).collect()
    }

    fn write(&mut self, place: Place, row: Value, limbs: &[Value]) {
        let index = self.graph.pinned(row);
        for ((array, _), &limb) in place.arrays().zip(limbs) {
            self.stores.push(Store { array, index, value: self.graph.pinned(limb) });
        }
    }

    fn signal(&mut self, scope: usize, id: SignalId) -> Result<Rc<Limbs>> {
        let limbs = match self.scopes.source(scope, id)? {
            Source::Known(limbs) => return Ok(limbs),
            Source::Expression(scope, value) => self.expression(scope, value)?.into(),
            Source::Signal(scope, id) => self.signal(scope, id)?,
            Source::Input(signal) | Source::State(signal) => {
                let is_zeroed =
                    matches!(signal.driver, Driver::Register { starts_at_zero: true, .. });
                let name = self.scopes.path(scope, id);
                let place = self.layout.reserve_state(name, [signal.width, 1], is_zeroed);
                self.unwired.push((scope, id, place));
                self.read(place).into()
            }
        };
        self.scopes.define(scope, id, Rc::clone(&limbs));
        Ok(limbs)
    }

    /// Adds the rows, and returns the read register's next value. Rows past the end stay zero.
    fn memory(&mut self, scope: usize, id: SignalId, ram: &Ram) -> Result<Limbs> {
        let name = self.scopes.path(scope, id) + "_rows";
        let place = self.layout.reserve_state(name, [ram.data.width(), ram.rows], false);
        let inputs = [&ram.write, &ram.write_address, &ram.data, &ram.read, &ram.read_address];
        let [write, to, data, read, from] = inputs.map(|it| self.expression(scope, it));
        let (write, to, data, read, from) = (write?[0], to?, data?, read?[0], from?);
        let (held, graph) = (self.signal(scope, id)?, &mut self.graph);
        let [to, from] = [to, from].map(|it| it.first().copied().unwrap_or_default());
        let is_inside = graph.with_constant(Binary::Less, to, ram.rows as u64);
        let write = graph.binary(Binary::And, write, is_inside);
        let (mut written, mut next) = (Vec::new(), Vec::new());
        for (limb, (array, mask)) in place.arrays().enumerate() {
            let [old, found] = [to, from].map(|row| graph.node(Node::Row(array, row), mask));
            written.push(graph.select(write, data[limb], old));
            next.push(graph.select(read, found, held[limb]));
        }
        self.write(place, to, &written);
        Ok(next)
    }
}
