//! Runs one block by itself, for that block's own tests.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use rmauth_circuit::compiled::{Compiled, Machine};

use crate::rtl::{Block, elaborate};

/// A block whose ports go by their Verilog names, such as `s_frame_tvalid`. Its registers and
/// memories start as noise. A port that the block lacks or never reads is a panic.
pub(crate) struct Bench {
    machine: Machine,
    /// Each port's width, and its place in the machine.
    ports: HashMap<String, (usize, Range<usize>)>,
}

impl Bench {
    /// All inputs are zero. If the block has `rst`, it has had one cycle of it.
    pub(crate) fn new(block: &dyn Block) -> Self {
        let circuit = elaborate(block).unwrap_or_else(|why| panic!("{why}"));
        let compiled = Arc::new(Compiled::new(&circuit, |_| true).unwrap());
        let mut end = 0;
        let ports = compiled.ports().iter().map(|port| {
            let start = end;
            end += port.width.div_ceil(64);
            (port.name.clone(), (port.width, start..end))
        });
        let mut bench = Self { ports: ports.collect(), machine: Machine::new(&compiled) };
        bench.machine.scramble(1);
        if bench.has("rst") {
            bench.pulse("rst");
        }
        bench
    }

    pub(crate) fn has(&self, port: &str) -> bool {
        self.ports.contains_key(port)
    }

    /// The input keeps this value until it is set again.
    pub(crate) fn set(&mut self, port: &str, value: impl Into<u128>) -> &mut Self {
        let (value, (width, words)) = (value.into(), self.port(port));
        assert!(width >= 128 || value >> width == 0, "{value} does not fit {port}");
        let limbs = [value as u64, (value >> 64) as u64].into_iter().chain(std::iter::repeat(0));
        self.machine.ports()[words].iter_mut().zip(limbs).for_each(|(word, limb)| *word = limb);
        self
    }

    /// The port's lowest 128 bits in this cycle.
    pub(crate) fn get(&mut self, port: &str) -> u128 {
        let (_, words) = self.port(port);
        self.machine.settle();
        let limbs = self.machine.ports()[words].iter().take(2);
        limbs.rfold(0, |value, &limb| value << 64 | u128::from(limb))
    }

    pub(crate) fn is_high(&mut self, port: &str) -> bool {
        self.get(port) != 0
    }

    /// Goes on to the next cycle.
    pub(crate) fn tick(&mut self) {
        self.machine.settle();
        self.machine.clock();
    }

    /// Raises an input for this cycle, and goes on to the next.
    pub(crate) fn pulse(&mut self, port: &str) {
        self.set(port, true).tick();
        self.set(port, false);
    }

    fn port(&self, name: &str) -> (usize, Range<usize>) {
        let found = self.ports.get(name).cloned();
        found.unwrap_or_else(|| panic!("no port {name} among {:?}", self.ports.keys()))
    }
}
