//! A circuit whose wires may be read before they are driven.

use super::CORE;
use crate::circuit::{Bit, Circuit, Node};

pub(super) const OFF_THE_CLOCK: &str =
    "it has a latch, an asynchronous reset, or a register that clk's rising edge does not clock";

/// A wire is a free node until it gets its driver, so one that never does is left to the solver.
pub(super) struct Draft {
    pub(super) circuit: Circuit,
    drivers: Vec<Option<Bit>>,
    /// What clocks each register and memory.
    pub(super) clocks: Vec<Bit>,
    /// The paths of the wires that the checks read.
    pub(super) probed: Vec<String>,
}

impl Draft {
    pub(super) fn new(probed: Vec<String>) -> Self {
        Self { circuit: Circuit::new(), drivers: Vec::new(), clocks: Vec::new(), probed }
    }

    /// A second driver is refused: it would let a core choose its own stimulus.
    pub(super) fn drive(&mut self, wires: &[Bit], drivers: &[Bit]) -> Result<(), String> {
        self.drivers.resize(self.circuit.nodes.len(), None);
        for (&wire, &driver) in wires.iter().zip(drivers) {
            if wire.node() == 0 || self.drivers[wire.node()].replace(driver).is_some() {
                return Err(format!("{} has two drivers", self.name(wire.node())));
            }
        }
        Ok(())
    }

    /// A second wire of one path, which an escaped name can spell, is refused: the checks would
    /// read it in the place of the first.
    pub(super) fn declare(&mut self, path: String, bits: Vec<Bit>) -> Result<(), String> {
        if self.circuit.wires.contains_key(&path) {
            return Err(format!(
                "two wires are named {}",
                path.strip_prefix(CORE).unwrap_or(&path)
            ));
        }
        self.circuit.wires.insert(path, bits);
        Ok(())
    }

    fn name(&self, node: usize) -> &str {
        let named = self.circuit.wires.iter().find(|(_, bits)| bits.contains(&Bit::of(node)));
        named.map_or("a wire", |(path, _)| path.strip_prefix(CORE).unwrap_or(path))
    }

    /// Puts each wire's driver in its place.
    pub(super) fn finish(mut self) -> Result<Circuit, String> {
        self.drivers.resize(self.circuit.nodes.len(), None);
        let mut circuit = Circuit::new();
        let mut copies = vec![None; self.drivers.len()];
        let mut begun = vec![false; self.drivers.len()];
        let copy = |copies: &[Option<Bit>], bit: Bit| {
            copies[bit.node()].map(|copy| copy.invert_if(bit.is_inverted()))
        };
        let mut path = Vec::new();
        for root in 0..copies.len() {
            path.extend(Some(root).filter(|&root| copies[root].is_none()));
            while let Some(&at) = path.last() {
                begun[at] = true;
                let node = self.circuit.nodes[at];
                let mut sources = node.operands().chain(self.drivers[at]).map(Bit::node);
                if let Some(source) = sources.find(|&source| copies[source].is_none()) {
                    if begun[source] {
                        return Err(self.complain_of_loop(&path, source));
                    }
                    path.push(source);
                    continue;
                }
                let of = |bit| copy(&copies, bit).expect("its sources come first");
                copies[at] = Some(match (self.drivers[at], node) {
                    (Some(driver), _) => of(driver),
                    (_, Node::Zero) => Bit::ZERO,
                    (_, Node::Free | Node::Flop { .. }) => circuit.add(node),
                    (_, Node::And(a, b)) => circuit.and(of(a), of(b)),
                    (_, Node::Xor(a, b)) => circuit.xor(of(a), of(b)),
                    (_, Node::Mux(condition, a, b)) => circuit.mux(of(condition), of(a), of(b)),
                });
                path.pop();
            }
        }
        let of = |bit| copy(&copies, bit).expect("every node is copied");
        for node in &mut circuit.nodes {
            if let Node::Flop { next, .. } = node {
                *next = of(*next);
            }
        }
        circuit.wires = self.circuit.wires;
        circuit.wires.values_mut().flatten().for_each(|bit| *bit = of(*bit));
        let on_the_clock = self.clocks.iter().all(|&clock| circuit.wire("clk") == [of(clock)]);
        if on_the_clock { Ok(circuit) } else { Err(OFF_THE_CLOCK.into()) }
    }

    fn complain_of_loop(&self, path: &[usize], start: usize) -> String {
        let mut names = path.iter().skip_while(|&&node| node != start).map(|&node| self.name(node));
        let name = names.find(|name| !name.contains(' ')).unwrap_or("a wire");
        format!("{name} depends on itself within a cycle")
    }
}
