//! A core in rust-hdl's own engine, which runs the blocks' `update` methods as Rust.

use rmauth_golden::Bits;

use crate::blocks::Core;
use crate::rtl::{self, Sampler, Word};
use crate::{Design, Error, Result, Tap};

/// A slow simulation that owes nothing to the lowering behind the Verilog and the netlist.
pub struct Reference {
    core: Core,
    taps: Vec<Tap>,
    /// Walking the hierarchy is slow, so it is done only for signals that are not ports.
    sampler: Option<Sampler>,
}

impl Reference {
    /// A core whose registers hold zero. `taps` come from its [`Netlist`](crate::Netlist).
    pub fn new(design: &Design, taps: &[Tap]) -> Result<Self> {
        let mut core = Core::new(design);
        rtl::check(&mut core)?;
        let has_inner = taps.iter().any(|tap| tap.block.is_some());
        let sampler = has_inner.then(|| Sampler::new(taps.iter().map(|tap| tap.origin.clone())));
        Ok(Self { core, taps: taps.to_vec(), sampler })
    }

    /// Drives each input from `input`, by its tap's index. Returns every tap's value just before
    /// the clock edge, and then clocks.
    pub fn cycle(&mut self, mut input: impl FnMut(usize) -> Bits) -> Result<Vec<Bits>> {
        for (index, tap) in self.taps.iter().enumerate().filter(|(_, tap)| tap.is_input) {
            let value = input(index);
            port(&mut self.core, tap)?.drive(Word::from_fn(value.width(), |bit| value.bit(bit)));
        }
        self.core.clock.next = false;
        rtl::settle(&mut self.core)?;
        let bits = |word: &Word| Bits::from_fn(word.bits(), |bit| word.bit(bit));
        let values = match &mut self.sampler {
            Some(sampler) => sampler.sample(&self.core).iter().map(bits).collect(),
            None => {
                let read = |tap| Ok(bits(&port(&mut self.core, tap)?.read()));
                self.taps.iter().map(read).collect::<Result<_>>()?
            }
        };
        self.core.clock.next = true;
        rtl::settle(&mut self.core)?;
        Ok(values)
    }
}

fn port<'a>(core: &'a mut Core, tap: &Tap) -> Result<&'a mut dyn rtl::Port> {
    core.port(&tap.origin).ok_or_else(|| Error::Lowering(format!("`{}` is no port", tap.name)))
}
