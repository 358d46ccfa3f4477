//! Where the fields of a sealed Ethernet frame lie, in bytes.
//!
//! ```text
//! 0           12       16       24
//! │ addresses │ header │ number │ the frame from its own type on │ tag │
//! ```

use std::ops::Range;

pub(super) use crate::frame::shape::NUMBER_BYTES;

/// The EtherType, a subtype and a version.
pub(super) const HEADER: [u8; 4] = [0x88, 0xb5, 0x52, 0x01];
pub(super) const HEADER_AT: Range<usize> = 12..12 + HEADER.len();
/// The shortest frame that a MAC sends as it is, without its FCS.
pub(super) const MIN_FRAME_BYTES: usize = 60;

/// The header's byte at this offset of a frame, or zero outside it.
pub(super) fn header_byte(offset: usize) -> u8 {
    if HEADER_AT.contains(&offset) { HEADER[offset - HEADER_AT.start] } else { 0 }
}

/// The shortest sealed frame.
pub(super) fn min_sealed_bytes(tag_bytes: usize) -> usize {
    MIN_FRAME_BYTES + HEADER.len() + NUMBER_BYTES + tag_bytes
}
