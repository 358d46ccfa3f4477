//! `--registers`: an AXI4-Lite port, counters and a limit around any frame core. [`tagger`] and
//! [`verifier`] show how the blocks connect.

mod axi_lite;
mod key_register;
mod limit;
mod map;
mod register_file;
mod rx_limit;
mod tagger;
#[cfg(test)]
mod tests;
mod tx_limit;
mod verifier;

pub use map::{BusField, BusRegister, registers};

use super::ports::{CorePorts, Nesting};
use crate::rtl::OneOf;
use crate::{FrameDesign, Role};

/// The design, around the `core` that it is without registers.
pub(super) fn around(
    core: OneOf<CorePorts>,
    design: &FrameDesign,
    nesting: Nesting,
) -> OneOf<CorePorts> {
    match design.role() {
        Role::Tagger => OneOf::new(tagger::Tagger::new(core, design, nesting)),
        Role::Verifier => OneOf::new(verifier::Verifier::new(core, design, nesting)),
    }
}
