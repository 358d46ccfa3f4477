//! A circuit clocked by hand.

use std::sync::Arc;

use rmauth_golden::Bits;
use rmauth_hdl::{Hardware, Netlist, Tap};

use crate::engine::Single;
use crate::engine::netlist::Program;

/// One copy of a circuit, driven through its ports by name. It starts with all inputs at zero,
/// and all state too, as in a configured FPGA.
///
/// ```
/// # use rmauth_hdl::DesignSpec;
/// let core = DesignSpec::preset("paper-toy")?.build()?.core()?;
/// let mut stepper = rmauth_sim::Stepper::compiled(&core)?;
/// stepper.set_bit("rst", true);
/// stepper.clock();
/// assert!(!stepper.bit("key_loaded"));
/// # Ok::<(), rmauth_hdl::Error>(())
/// ```
///
/// # Panics
///
/// The methods panic on a name that is no port, and the setters on an output or a wrong width.
pub struct Stepper {
    circuit: Single,
    settled: bool,
}

impl Stepper {
    /// On the netlist engine, which is far slower at this than [`Stepper::compiled`].
    pub fn new(netlist: &Netlist) -> Self {
        let ports: Vec<Tap> =
            netlist.taps.iter().filter(|it| it.block.is_none()).cloned().collect();
        let program = Arc::new(Program::compile(netlist, &ports));
        Self { circuit: Single::netlist(&program, &ports), settled: false }
    }

    /// On the compiled engine.
    pub fn compiled(hardware: &Hardware) -> rmauth_hdl::Result<Self> {
        Self::watching(hardware, |_| true)
    }

    /// On the compiled engine, with only the outputs whose names are `wanted`, and what they need.
    pub fn watching(
        hardware: &Hardware,
        wanted: impl Fn(&str) -> bool,
    ) -> rmauth_hdl::Result<Self> {
        Ok(Self { circuit: Single::compiled(&hardware.compile(wanted)?.into()), settled: false })
    }

    fn index(&self, port: &str) -> usize {
        let index = self.circuit.ports.iter().position(|it| it.name == port);
        index.unwrap_or_else(|| panic!("there is no port `{port}`"))
    }

    fn input(&mut self, port: &str, width: usize, is_exact: bool) -> &mut [u64] {
        let found = &self.circuit.ports[self.index(port)];
        let fits = if is_exact { width == found.width } else { width <= found.width };
        assert!(found.is_input && fits, "`{port}` is not an input of {width} bits");
        let words = found.words.clone();
        self.settled = false;
        &mut self.circuit.words()[words]
    }

    /// Drives an input until it is set again.
    pub fn set(&mut self, port: &str, value: &Bits) {
        self.input(port, value.width(), true).copy_from_slice(value.words());
    }

    /// Drives a one-bit input.
    pub fn set_bit(&mut self, port: &str, value: bool) {
        self.input(port, 1, true)[0] = value.into();
    }

    /// Drives an input with a number that fits it.
    pub fn set_u64(&mut self, port: &str, value: u64) {
        let words = self.input(port, 64 - value.leading_zeros() as usize, false);
        words.fill(0);
        words[0] = value;
    }

    /// A port's value before the next clock edge.
    pub fn get(&mut self, port: &str) -> Bits {
        self.settle();
        let found = &self.circuit.ports[self.index(port)];
        let (width, first) = (found.width, found.words.start);
        let mut words = self.circuit.words()[first..].iter();
        Bits::from_words(width, &mut || words.next().copied().unwrap_or(0))
    }

    /// The low 64 bits of a port's value before the next clock edge.
    pub fn get_u64(&mut self, port: &str) -> u64 {
        self.settle();
        let first = self.circuit.ports[self.index(port)].words.start;
        self.circuit.words()[first]
    }

    /// A one-bit port's value before the next clock edge.
    pub fn bit(&mut self, port: &str) -> bool {
        self.get_u64(port) & 1 == 1
    }

    /// One rising edge.
    pub fn clock(&mut self) {
        self.settle();
        self.circuit.clock();
        self.settled = false;
    }

    fn settle(&mut self) {
        if !std::mem::replace(&mut self.settled, true) {
            self.circuit.settle();
        }
    }
}
