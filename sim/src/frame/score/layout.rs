//! Where a sealed frame has its parts.
//!
//! ```text
//! plain:     number ‖ payload ‖ tag
//! Ethernet:  addresses ‖ marker ‖ number ‖ the rest of the payload ‖ tag
//! ```

use std::borrow::Cow;

use rmauth_golden::FrameScheme;

use crate::frame::pins::NUMBER_BYTES;

#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    /// The bytes of payload that stand before the number, and what follows them.
    pub(super) address_bytes: usize,
    marker: &'static [u8],
    /// A shorter frame is filled with zeros to this length, its tag aside.
    shortest: usize,
}

impl Layout {
    pub(super) fn of(scheme: &FrameScheme) -> Self {
        if !scheme.is_ethernet() {
            return Self::default();
        }
        Self {
            address_bytes: FrameScheme::ETHERNET_ADDRESS_BYTES,
            marker: &FrameScheme::ETHERNET_MARKER,
            shortest: scheme.sealed_bytes(1) - scheme.tag_bytes(),
        }
    }

    pub(super) fn number_at(self) -> usize {
        self.address_bytes + self.marker.len()
    }

    /// Up to the end of the number.
    pub(super) fn header_bytes(self) -> usize {
        self.number_at() + NUMBER_BYTES
    }

    /// Starts a tagger's frame, with zeros for the addresses and the number.
    pub(super) fn append_header(self, bytes: &mut Vec<u8>) {
        bytes.resize(self.header_bytes(), 0);
        bytes[self.address_bytes..self.number_at()].copy_from_slice(self.marker);
    }

    /// A tagger's frame has had bytes appended after `earlier` others. Moves any that belong to
    /// the addresses into the header.
    #[inline]
    pub(super) fn place_addresses(self, bytes: &mut Vec<u8>, earlier: usize) {
        if earlier < self.address_bytes {
            let start = self.header_bytes();
            let moved = start..bytes.len().min(start + self.address_bytes - earlier);
            bytes.copy_within(moved.clone(), earlier);
            bytes.drain(moved);
        }
    }

    /// Fills a tagger's complete frame with zeros, and tells whether it needed any.
    pub(super) fn fill(self, bytes: &mut Vec<u8>) -> bool {
        let is_short = bytes.len() < self.shortest;
        bytes.resize(bytes.len().max(self.shortest), 0);
        is_short
    }

    /// The payload of a frame that has no tag yet.
    pub(super) fn payload(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        match (&bytes[..self.address_bytes], &bytes[self.header_bytes()..]) {
            ([], payload) => payload.into(),
            (addresses, rest) => [addresses, rest].concat().into(),
        }
    }

    /// Puts an authentic frame's payload in one piece, which starts at [`Self::payload_at`].
    pub(super) fn join_payload(self, bytes: &mut [u8]) {
        bytes.copy_within(..self.address_bytes, self.payload_at());
    }

    pub(super) fn payload_at(self) -> usize {
        self.header_bytes() - self.address_bytes
    }
}
