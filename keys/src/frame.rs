//! A frame as a file gives it.

use std::fmt;
use std::time::Duration;

use rmauth_golden::FrameScheme;

use crate::link_type::LinkType;

/// A frame's bytes. It displays as lower-case hex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub(crate) bytes: Vec<u8>,
    pub(crate) time: Timestamp,
    pub(crate) link: LinkType,
}

/// When a packet was captured. A frame from text has zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Timestamp {
    pub(crate) since_1970: Duration,
    /// Whether the capture's clock counts anything but whole microseconds.
    pub(crate) needs_nanoseconds: bool,
    /// Whether the capture's time lies between two nanoseconds, or before 1970.
    pub(crate) is_rounded: bool,
}

impl Frame {
    /// Other bytes, with this frame's time and link type.
    #[must_use]
    pub fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self { bytes, ..*self }
    }

    /// The frame that this payload was sealed into, with its time and a link type that is true of it.
    #[must_use]
    pub fn with_sealed(&self, scheme: &FrameScheme, bytes: Vec<u8>) -> Self {
        let link = if scheme.is_ethernet() { LinkType::ETHERNET } else { self.link.sealed() };
        Self { bytes, link, ..*self }
    }

    /// The payload of this sealed frame, with its time and the link type that it had before.
    #[must_use]
    pub fn with_payload(&self, scheme: &FrameScheme, bytes: Vec<u8>) -> Self {
        let link = if scheme.is_ethernet() { LinkType::ETHERNET } else { self.link.unsealed() };
        Self { bytes, link, ..*self }
    }
}

impl From<Vec<u8>> for Frame {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, time: Timestamp::default(), link: LinkType::USER0 }
    }
}

impl From<Frame> for Vec<u8> {
    fn from(frame: Frame) -> Self {
        frame.bytes
    }
}

impl AsRef<[u8]> for Frame {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
        let pairs: Vec<_> = self.bytes.iter().map(|b| [digit(b >> 4), digit(b & 15)]).collect();
        f.write_str(str::from_utf8(pairs.as_flattened()).map_err(|_| fmt::Error)?)
    }
}

impl serde::Serialize for Frame {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
