//! One copy of a circuit, whose ports are words in a buffer.

use std::ops::Range;
use std::sync::Arc;

use rmauth_circuit::compiled::{self, Compiled};
use rmauth_hdl::Tap;

use super::netlist::{Machine, Program};
use crate::plane::Plane;
use crate::random::Random;

/// A port, and where it is in [`Single::words`].
pub(crate) struct Port {
    pub(crate) name: String,
    pub(crate) width: usize,
    pub(crate) is_input: bool,
    pub(crate) words: Range<usize>,
}

/// Each port in whole words, one after another, as the compiled engine has them.
pub(crate) fn lay_out<'a>(ports: impl Iterator<Item = (&'a str, usize, bool)>) -> Vec<Port> {
    let mut end = 0;
    let port = |(name, width, is_input): (&str, usize, bool)| {
        let words = end..end + width.div_ceil(64);
        end = words.end;
        Port { name: name.into(), width, is_input, words }
    };
    ports.map(port).collect()
}

pub(crate) fn ports_among(taps: &[Tap]) -> Vec<Port> {
    let ports = taps.iter().filter(|tap| tap.block.is_none());
    lay_out(ports.map(|tap| (tap.name.as_str(), tap.nets.len(), tap.is_input)))
}

/// Bits end to end in words.
pub(super) fn pack(bits: impl Iterator<Item = bool>, words: &mut [u64]) {
    words.fill(0);
    bits.enumerate().for_each(|(place, bit)| words[place / 64] |= u64::from(bit) << (place % 64));
}

pub(super) fn compiled_ports(compiled: &Compiled) -> Vec<Port> {
    lay_out(compiled.ports().iter().map(|it| (it.name.as_str(), it.width, it.is_input)))
}

pub(super) fn noise_seed(seed: u64, lane: u64) -> u64 {
    Random::<u64>::for_power_on(seed, 64 * lane).next()
}

/// Fills a machine's state with a lane's noise.
pub(crate) fn power_on(machine: &mut compiled::Machine, seed: u64, lane: u64) {
    machine.scramble(noise_seed(seed, lane));
}

pub(crate) struct Single {
    pub(crate) ports: Vec<Port>,
    pub(super) inner: Inner,
}

pub(super) enum Inner {
    Compiled(compiled::Machine),
    /// All 64 lanes get the same inputs, and `lane` is the one that is read.
    Netlist {
        machine: Machine<u64>,
        lane: usize,
        words: Vec<u64>,
    },
}

impl Single {
    /// All state starts at zero.
    pub(crate) fn compiled(compiled: &Arc<Compiled>) -> Self {
        Self {
            ports: compiled_ports(compiled),
            inner: Inner::Compiled(compiled::Machine::new(compiled)),
        }
    }

    /// All state starts at zero. `taps` are the program's.
    pub(crate) fn netlist(program: &Arc<Program>, taps: &[Tap]) -> Self {
        let (ports, machine) = (ports_among(taps), Machine::new(Arc::clone(program), || 0));
        let words = vec![0; ports.last().map_or(0, |port| port.words.end)];
        Self { ports, inner: Inner::Netlist { machine, lane: 0, words } }
    }

    /// Fills all state with this lane's noise, so that reset has to do its job.
    pub(crate) fn power_on(&mut self, seed: u64, number: u64) {
        match &mut self.inner {
            Inner::Compiled(machine) => power_on(machine, seed, number),
            Inner::Netlist { machine, lane, .. } => {
                *machine = Machine::powered_on(machine.program(), seed, number / 64 * 64);
                *lane = (number % 64) as usize;
            }
        }
    }

    /// Inputs go in here, with no bit past their width, and outputs appear on settling.
    #[inline]
    pub(crate) fn words(&mut self) -> &mut [u64] {
        match &mut self.inner {
            Inner::Compiled(machine) => machine.ports(),
            Inner::Netlist { words, .. } => words,
        }
    }

    #[inline]
    pub(crate) fn settle(&mut self) {
        match &mut self.inner {
            Inner::Compiled(machine) => machine.settle(),
            Inner::Netlist { machine, lane, words } => settle(machine, *lane, &self.ports, words),
        }
    }

    /// The clock edge. It must have settled.
    #[inline]
    pub(crate) fn clock(&mut self) {
        match &mut self.inner {
            Inner::Compiled(machine) => machine.clock(),
            Inner::Netlist { machine, .. } => machine.clock(),
        }
    }

    /// Clocks, and gives every watched signal as it was just before the edge, end to end.
    pub(super) fn clock_traced(&mut self, snapshot: &mut [u64]) {
        if let Inner::Netlist { machine, lane, .. } = &self.inner {
            pack(machine.read_all().map(|plane| plane.lane(*lane)), snapshot);
        }
        self.clock();
        if let Inner::Compiled(machine) = &self.inner {
            snapshot.copy_from_slice(machine.snapshot());
        }
    }
}

fn settle(machine: &mut Machine<u64>, lane: usize, ports: &[Port], words: &mut [u64]) {
    for (tap, port) in ports.iter().enumerate().filter(|(_, port)| port.is_input) {
        let bit = |bit: usize| words[port.words.start + bit / 64] >> (bit % 64) & 1 == 1;
        machine.drive(tap, (0..port.width).map(bit).map(u64::splat));
    }
    machine.settle();
    for (tap, port) in ports.iter().enumerate().filter(|(_, port)| !port.is_input) {
        pack(machine.read(tap).map(|plane| plane.lane(lane)), &mut words[port.words.clone()]);
    }
}
