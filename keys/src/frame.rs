//! A frame as a file gives it, and captures written from such frames.

use std::fmt;
use std::io::{self, Write};
use std::time::Duration;

use pcap_file::pcap::{PcapHeader, PcapPacket, PcapTsResolution, PcapWriter};
use pcap_file::{DataLink, Endianness};

/// tcpdump's own, and above the longest sealed frame.
const SNAP_LENGTH: u32 = 262_144;

/// A frame's bytes. It displays as lower-case hex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    bytes: Vec<u8>,
    origin: Origin,
}

/// What a capture says of a frame, to be passed on to the next capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub(crate) time: Duration,
    pub(crate) nanoseconds: bool,
    pub(crate) link: DataLink,
}

const UNKNOWN: Origin = Origin { time: Duration::ZERO, nanoseconds: false, link: DataLink::USER0 };

impl Frame {
    pub(crate) fn captured(bytes: Vec<u8>, origin: Origin) -> Self {
        Self { bytes, origin }
    }

    /// Other bytes, with this frame's time and link type.
    #[must_use]
    pub fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self { bytes, origin: self.origin }
    }
}

impl From<Vec<u8>> for Frame {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, origin: UNKNOWN }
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

/// Writes frames as a pcap file, each with the time that it was captured at.
pub struct CaptureWriter<W: Write>(PcapWriter<W>);

impl<W: Write> CaptureWriter<W> {
    /// Starts a capture with the link type of `like`, which is USER0 if no capture gave one.
    pub fn new(writer: W, like: &Frame) -> io::Result<Self> {
        let Origin { nanoseconds, link, .. } = like.origin;
        let header = PcapHeader {
            snaplen: SNAP_LENGTH,
            datalink: link,
            ts_resolution: match nanoseconds {
                true => PcapTsResolution::NanoSecond,
                false => PcapTsResolution::MicroSecond,
            },
            endianness: Endianness::Little,
            ..PcapHeader::default()
        };
        PcapWriter::with_header(writer, header).map(Self).map_err(io::Error::other)
    }

    /// Appends a frame.
    pub fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let time = frame.origin.time.min(Duration::from_secs(u32::MAX.into()));
        let packet = PcapPacket::new(time, frame.bytes.len() as u32, &frame.bytes[..]);
        self.0.write_packet(&packet.map_err(io::Error::other)?).map(drop).map_err(io::Error::other)
    }

    /// The writer, which may need a flush.
    pub fn into_inner(self) -> W {
        self.0.into_inner()
    }
}
