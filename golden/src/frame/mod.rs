//! Numbered, tagged byte frames. Everything here is little-endian, as on AXI4-Stream.

mod carryless;
mod grain;
mod key;
mod keying;
mod scheme;
mod toeplitz;
mod verifier;

pub use key::FrameKey;
pub use keying::Keying;
pub use scheme::{FrameScheme, FrameSpec, SealedFrame};
pub use verifier::{FrameVerdict, FrameVerifier};
