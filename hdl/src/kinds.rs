//! The hardware of a design of either kind.

use crate::design::either;
use crate::{AnyDesign, Hardware, Result};

impl AnyDesign {
    /// The core itself.
    pub fn core(&self) -> Result<Hardware> {
        either!(self, it => it.core())
    }

    /// The core behind registers and three pins, for measuring its area and clock rate.
    pub fn harness(&self) -> Result<Hardware> {
        either!(self, it => it.harness())
    }
}
