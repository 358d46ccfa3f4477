//! A core in rust-hdl's own engine, which runs the blocks' `update` methods as Rust.

use rmauth_golden::Bits;

use crate::rtl::{Interpreter, Top, Word};
use crate::{AnyDesign, Design, Result, Tap, frame, word};

/// A slow simulation that owes nothing to the lowering behind the Verilog and the other engines.
pub struct Reference(Interpreter);

impl Reference {
    /// A core whose registers hold zero. `taps` come from its [`Netlist`](crate::Netlist).
    pub fn new(design: &Design, taps: &[Tap]) -> Result<Self> {
        Self::of(&design.clone().into(), taps)
    }

    /// The same for a design of either kind.
    pub fn of(design: &AnyDesign, taps: &[Tap]) -> Result<Self> {
        let core: Box<dyn Top> = match design {
            AnyDesign::Word(design) => Box::new(word::Core::new(design)),
            AnyDesign::Frame(design) => Box::new(frame::core(design)),
        };
        Ok(Self(Interpreter::new(core, taps)?))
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
