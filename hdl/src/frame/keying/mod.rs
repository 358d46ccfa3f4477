//! Where a frame's hash key and pad come from: a memory and the user's pad store, or a cipher.

mod cipher;
mod grain;
mod key_store;
mod pads;
mod ports;
mod schedule;
mod secret_store;

pub(super) use grain::Grain;
pub(super) use pads::Pads;
pub(super) use ports::Keying;
