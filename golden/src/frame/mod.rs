//! Numbered, tagged byte frames. Everything here is little-endian, as on AXI4-Stream.

mod ascon;
mod carryless;
mod ethernet;
mod grain;
mod key;
mod key_source;
mod keying;
mod scheme;
mod short_key;
mod spec;
mod toeplitz;
mod verifier;

pub use key::FrameKey;
pub use key_source::KeySource;
pub use keying::Keying;
pub use scheme::{FrameScheme, SealedFrame};
pub use spec::FrameSpec;
pub use verifier::{FrameVerdict, FrameVerifier};
