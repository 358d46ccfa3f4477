//! Sealed frames that are still Ethernet frames:
//!
//! ```text
//! destination (6) ‖ source (6) ‖ 88 B5 52 01 ‖ number (8) ‖ the frame from its own type on ‖ tag
//! ```

use super::scheme::FrameScheme;

const ADDRESS_BYTES: usize = FrameScheme::ETHERNET_ADDRESS_BYTES;
const MARKER: [u8; 4] = FrameScheme::ETHERNET_MARKER;
/// What stands before the number.
const HEADER_BYTES: usize = ADDRESS_BYTES + MARKER.len();

/// The payload that the scheme inside seals: the frame, filled as a MAC would, with the marker.
pub(super) fn inner_payload(frame: &[u8]) -> Vec<u8> {
    let mut payload =
        Vec::with_capacity(frame.len().max(FrameScheme::SHORTEST_ETHERNET_FRAME) + MARKER.len());
    payload.extend(frame);
    payload.resize(frame.len().max(FrameScheme::SHORTEST_ETHERNET_FRAME), 0);
    payload.splice(ADDRESS_BYTES..ADDRESS_BYTES, MARKER);
    payload
}

/// Moves the number from the front of a sealed frame to its place after the marker.
pub(super) fn move_number(sealed: &mut [u8]) {
    sealed[..FrameScheme::NUMBER_BYTES + HEADER_BYTES].rotate_left(FrameScheme::NUMBER_BYTES);
}

/// The addresses and what follows the marker, if the marker is there.
pub(super) fn split_at_marker(sealed: &[u8]) -> Option<(&[u8], &[u8])> {
    let (addresses, rest) = sealed.split_at_checked(ADDRESS_BYTES)?;
    Some((addresses, rest.strip_prefix(&MARKER)?))
}
