//! Frame cores: byte frames in, numbered and tagged frames out, and back. [`core`] shows how the
//! blocks connect.
//!
//! Between the intake and the output queue nothing stalls. The intake admits a beat only when all
//! that it will need is there, and cuts each frame into slots, one a clock: the beats that are
//! hashed, then one to close the frame. Comments count cycles from `finish`, which announces the
//! closing slot one cycle ahead.

mod ascon;
mod core;
mod ethernet;
mod gauge;
mod hash;
mod header;
mod inspector;
mod key_loader;
mod keying;
mod ledger;
mod ports;
mod queue;
mod registers;
mod roles;
mod shape;
mod tagger;
mod transit;
mod verifier;

pub(crate) use header::heading;
pub(crate) use ports::CorePorts;
pub use registers::{BusField, BusRegister, registers};

use self::ascon::WithAscon;
use self::core::Core;
use self::ports::Nesting;
use self::shape::Shape;
use crate::harness::Harness;
use crate::rtl::OneOf;
use crate::{FrameDesign, Hardware, Result};

/// The whole design.
pub(crate) fn core(design: &FrameDesign) -> OneOf<CorePorts> {
    stack(design, Nesting::Outermost)
}

/// Each option is a block around the design without it, with the ports of a core on both sides.
fn stack(design: &FrameDesign, nesting: Nesting) -> OneOf<CorePorts> {
    if let Some(inner) = design.inside_ethernet() {
        return ethernet::around(stack(&inner, Nesting::Inner), design, nesting);
    }
    if let Some(inner) = design.inside_ascon() {
        let core = stack(&inner, Nesting::Inner);
        return OneOf::new(WithAscon::new(design, nesting, inner.scheme(), core));
    }
    OneOf::new(Core::new(design, nesting))
}

impl FrameDesign {
    /// The core itself.
    pub fn core(&self) -> Result<Hardware> {
        self.check_built()?;
        Hardware::new(&core(self), heading(self), None)
    }

    /// The core behind registers and three pins, for measuring its area and clock rate.
    pub fn harness(&self) -> Result<Hardware> {
        self.check_built()?;
        Hardware::new(&Harness::new(Box::new(core(self))), heading(self), Some("harness"))
    }

    fn check_built(&self) -> Result<()> {
        if self.has_registers() {
            return Err(crate::Error::Unsupported(format!("no hardware yet for {}", self.flags())));
        }
        Ok(())
    }

    /// Whether it is a verifier whose replay mark is in block RAM, and not in flip-flops.
    pub fn has_mark_in_ram(&self) -> bool {
        Shape::of(self).judges_serially()
    }
}
