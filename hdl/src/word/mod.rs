//! Word cores: one source of exactly M bits in, one tag out. [`core`] shows how the blocks connect.

mod channel;
mod comparator;
mod core;
mod datapath;
mod encoder;
mod evaluator;
mod header;
mod intake;
mod key_checker;
mod key_loader;
mod key_store;
mod masker;
mod monomials;
mod outlet;
mod selector;
mod shape;

pub(crate) use core::Core;
pub(crate) use header::heading;
pub(crate) use shape::Shape;

use crate::harness::Harness;
use crate::{Design, Hardware, Result};

impl Design {
    /// The core itself.
    pub fn core(&self) -> Result<Hardware> {
        let core = Core::new(self);
        Hardware::new(&core, heading(self, core.latency()), None)
    }

    /// The core behind registers and three pins, for measuring its area and clock rate.
    pub fn harness(&self) -> Result<Hardware> {
        Hardware::new(
            &Harness::new(Box::new(Core::new(self))),
            heading(self, self.latency()),
            Some("harness"),
        )
    }

    /// Whether each lane has a block RAM for its share of the key. Otherwise it is in flip-flops.
    pub fn has_key_in_ram(&self) -> bool {
        Shape::of(self).key_in_ram()
    }

    /// Cycles from a source's transfer to its result's first valid cycle, without stalls.
    pub fn latency(&self) -> usize {
        self.latency.get_or_init(|| Core::new(self).latency())
    }
}
