//! Sealed frames that are still Ethernet frames:
//!
//! ```text
//! destination (6) ‖ source (6) ‖ 88 B5 52 01 ‖ number (8) ‖ the frame from its own type on ‖ tag
//! ```

use std::borrow::Cow;

use super::scheme::FrameScheme;

const ADDRESS_BYTES: usize = FrameScheme::ETHERNET_ADDRESS_BYTES;
const MARKER: [u8; 4] = FrameScheme::ETHERNET_MARKER;
const SHORTEST: usize = FrameScheme::SHORTEST_ETHERNET_FRAME;

/// The addresses and the marker.
pub(super) type Header = [[u8; 8]; 2];

/// What goes before the number and what after it, once the frame is filled as a MAC would fill it.
pub(super) fn header_and_body(frame: &[u8]) -> (Header, Cow<'_, [u8]>) {
    let (addresses, body) = frame.split_at(frame.len().min(ADDRESS_BYTES));
    let (mut header, mut body) = (Header::default(), Cow::from(body));
    header.as_flattened_mut()[..addresses.len()].copy_from_slice(addresses);
    header.as_flattened_mut()[ADDRESS_BYTES..].copy_from_slice(&MARKER);
    if frame.len() < SHORTEST {
        body.to_mut().resize(SHORTEST - ADDRESS_BYTES, 0);
    }
    (header, body)
}

/// The addresses and what follows the marker, if the marker is there.
pub(super) fn split_at_marker(sealed: &[u8]) -> Option<(&[u8], &[u8])> {
    let (addresses, rest) = sealed.split_at_checked(ADDRESS_BYTES)?;
    Some((addresses, rest.strip_prefix(&MARKER)?))
}
