//! A netlist clocked by hand.

use std::sync::Arc;

use rmauth_golden::Bits;
use rmauth_hdl::{Netlist, Tap};

use crate::machine::{Machine, Program};
use crate::plane::Plane;

/// One copy of a circuit, driven through its ports by name. It starts with all inputs at zero.
///
/// ```
/// # use rmauth_hdl::DesignSpec;
/// let core = DesignSpec::preset("paper-toy")?.build()?.core()?;
/// let mut stepper = rmauth_sim::Stepper::new(&core.netlist()?);
/// stepper.set_bit("rst", true);
/// stepper.clock();
/// assert!(!stepper.bit("key_loaded"));
/// # Ok::<(), rmauth_hdl::Error>(())
/// ```
///
/// # Panics
///
/// The methods panic on a name that is no port, and `set` on an output or a wrong width.
pub struct Stepper {
    ports: Vec<Tap>,
    machine: Machine<u64>,
    settled: bool,
}

impl Stepper {
    /// Flip-flops without an initial value start at zero, as in a configured FPGA.
    pub fn new(netlist: &Netlist) -> Self {
        let ports: Vec<Tap> =
            netlist.taps.iter().filter(|it| it.block.is_none()).cloned().collect();
        let machine = Machine::new(Arc::new(Program::compile(netlist, &ports)), || 0);
        Self { ports, machine, settled: false }
    }

    fn index(&self, port: &str) -> usize {
        let index = self.ports.iter().position(|it| it.name == port);
        index.unwrap_or_else(|| panic!("there is no port `{port}`"))
    }

    /// Drives an input until it is set again.
    pub fn set(&mut self, port: &str, value: &Bits) {
        let (index, width) = (self.index(port), value.width());
        let Tap { is_input, nets, .. } = &self.ports[index];
        assert!(*is_input && nets.len() == width, "`{port}` is not an input of {width} bits");
        self.machine.drive(index, (0..width).map(|bit| u64::splat(value.bit(bit))));
        self.settled = false;
    }

    /// Drives a one-bit input.
    pub fn set_bit(&mut self, port: &str, value: bool) {
        self.set(port, &Bits::from_fn(1, |_| value));
    }

    /// A port's value before the next clock edge.
    pub fn get(&mut self, port: &str) -> Bits {
        self.settle();
        self.machine.lane_value(self.index(port), 0)
    }

    /// A one-bit port's value before the next clock edge.
    pub fn bit(&mut self, port: &str) -> bool {
        self.get(port).bit(0)
    }

    /// One rising edge.
    pub fn clock(&mut self) {
        self.settle();
        self.machine.clock();
        self.settled = false;
    }

    fn settle(&mut self) {
        if !std::mem::replace(&mut self.settled, true) {
            self.machine.settle();
        }
    }
}
