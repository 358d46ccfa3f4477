//! Where a frame's hash key and pad come from: a memory and the user's pad store, or a cipher.

mod grain;
mod pads;
mod ports;

pub(super) use ports::KeyingPorts;
use rmauth_golden::Keying;

use super::shape::Shape;
use super::timing::Timing;
use crate::rtl::OneOf;

pub(super) fn build(keying: Keying, shape: &Shape, timing: &Timing) -> OneOf<KeyingPorts> {
    match keying {
        Keying::Pads => OneOf::new(pads::Pads::new(shape, timing)),
        Keying::Grain => OneOf::new(grain::Grain::new(shape)),
    }
}
