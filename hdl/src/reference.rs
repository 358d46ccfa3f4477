//! A core in rust-hdl's own engine, which runs the blocks' `update` methods as Rust.

use rmauth_golden::Bits;

use crate::rtl::{Interpreter, Word};
use crate::word::Core;
use crate::{Design, Result, Tap};

/// A slow simulation that owes nothing to the lowering behind the Verilog and the netlist.
pub struct Reference(Interpreter);

impl Reference {
    /// A core whose registers hold zero. `taps` come from its [`Netlist`](crate::Netlist).
    pub fn new(design: &Design, taps: &[Tap]) -> Result<Self> {
        Ok(Self(Interpreter::new(Box::new(Core::new(design)), taps)?))
    }

    /// Drives each input from `input`, by its tap's index. Returns every tap's value just before
    /// the clock edge, and then clocks.
    pub fn cycle(&mut self, mut input: impl FnMut(usize) -> Bits) -> Result<Vec<Bits>> {
        let values = self.0.cycle(|tap| {
            let value = input(tap);
            Word::from_fn(value.width(), |bit| value.bit(bit))
        })?;
        Ok(values.iter().map(|word| Bits::from_fn(word.bits(), |bit| word.bit(bit))).collect())
    }
}
