//! Frame cores: byte frames in, numbered and tagged frames out, and back.
//!
//! [`tx`] and [`rx`] show how the blocks connect, and [`timing`] when things happen in them.
//! [`ascon`], [`ethernet`] and [`registers`](mod@registers) are stages around such a core.

mod ascon;
mod beat_delay;
mod bundles;
mod ethernet;
mod hash;
mod header;
mod keep_check;
mod key_loader;
mod keying;
mod length_check;
mod ports;
mod registers;
mod rx;
mod shape;
mod timing;
mod tx;

pub(crate) use header::heading;
pub(crate) use ports::CorePorts;
pub use registers::{BusField, BusRegister, registers};

use self::ascon::WithAscon;
use self::ports::Nesting;
use self::shape::Shape;
use crate::harness::Harness;
use crate::rtl::OneOf;
use crate::{FrameDesign, Hardware, Result, Role};

/// The whole design.
pub(crate) fn core(design: &FrameDesign) -> OneOf<CorePorts> {
    stack(design, Nesting::Outermost)
}

/// Each option is a block around the design without it, with the ports of a core on both sides.
fn stack(design: &FrameDesign, nesting: Nesting) -> OneOf<CorePorts> {
    if let Some(inner) = design.inside_registers() {
        return registers::around(stack(&inner, Nesting::Inner), design, nesting);
    }
    if let Some(inner) = design.inside_ethernet() {
        return ethernet::around(stack(&inner, Nesting::Inner), design, nesting);
    }
    if let Some(inner) = design.inside_ascon() {
        let core = stack(&inner, Nesting::Inner);
        return OneOf::new(WithAscon::new(design, nesting, inner.scheme(), core));
    }
    match design.role() {
        Role::Tagger => OneOf::new(tx::Tagger::new(design, nesting)),
        Role::Verifier => OneOf::new(rx::Verifier::new(design, nesting)),
    }
}

impl FrameDesign {
    /// The core itself.
    pub fn core(&self) -> Result<Hardware> {
        Hardware::new(&core(self), heading(self), None)
    }

    /// The core behind registers and three pins, for measuring its area and clock rate.
    pub fn harness(&self) -> Result<Hardware> {
        Hardware::new(&Harness::new(Box::new(core(self))), heading(self), Some("harness"))
    }

    /// Whether it is a verifier that keeps its highest accepted number in a memory, and not in
    /// flip-flops.
    pub fn has_mark_in_ram(&self) -> bool {
        Shape::of(self).serial.checks
    }

    /// A bound on the frames that a verifier's buffer holds at once. A tagger has no such buffer.
    pub fn most_frames(&self) -> usize {
        if self.role() == Role::Tagger {
            return 0;
        }
        let shape = &Shape::of(self);
        // Each row of the buffer may hold a frame, and so may the few registers after it.
        2 * timing::RxTiming::of(shape).shared.fifo(shape).rows
    }
}
