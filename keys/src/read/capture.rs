//! The packets of a pcap or pcapng stream.

use std::fmt::Display;
use std::time::Duration;

use pcap_file::DataLink;
use pcap_file::pcap::{PcapParseError, PcapParser, PcapTsResolution};
use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionOption::IfTsResol;
use pcap_file::pcapng::{Block, PcapNgParseError, PcapNgParser};
use rmauth_golden::{Error, FrameScheme, Result};

use super::batches::{Found, Parse};
use crate::frame::{Frame, Origin};

const PCAPNG: [u8; 4] = *b"\n\r\r\n";
/// Microseconds and nanoseconds, each in either byte order.
const PCAP: [u32; 4] = [0xa1b2_c3d4, 0xd4c3_b2a1, 0xa1b2_3c4d, 0x4d3c_b2a1];

pub(super) struct Capture {
    scheme: Option<FrameScheme>,
    format: Option<Format>,
    packets: u64,
}

enum Format {
    Pcap(PcapParser),
    PcapNg(PcapNgParser),
}

/// A frame, and the length that it had on the wire.
type Packet = (Frame, u32);

/// Why the next record was not read.
enum Stop {
    Incomplete,
    Damaged(String),
}

impl Capture {
    pub(super) fn new(scheme: Option<FrameScheme>) -> Self {
        Self { scheme, format: None, packets: 0 }
    }

    /// Whether a stream that opens with these bytes is a capture, once that can be told.
    pub(super) fn opens(bytes: &[u8]) -> Option<bool> {
        let mut magics = PCAP.map(u32::to_le_bytes).into_iter().chain([PCAPNG]);
        let alike = magics.any(|magic| magic.iter().zip(bytes).all(|(a, b)| a == b));
        (!alike || bytes.len() >= 4).then_some(alike)
    }

    /// Reads a header, a packet or another block, and gives the bytes after it.
    fn record<'a>(&mut self, bytes: &'a [u8]) -> Result<(&'a [u8], Option<Packet>), Stop> {
        let (rest, format) = match &mut self.format {
            Some(Format::Pcap(parser)) => return pcap_packet(parser, bytes),
            Some(Format::PcapNg(parser)) => return pcapng_block(parser, bytes),
            None if bytes.starts_with(&PCAPNG) => {
                PcapNgParser::new(bytes).map(|(rest, parser)| (rest, Format::PcapNg(parser)))?
            }
            None => PcapParser::new(bytes).map(|(rest, parser)| (rest, Format::Pcap(parser)))?,
        };
        self.format = Some(format);
        Ok((rest, None))
    }

    fn check(&self, (frame, on_the_wire): Packet) -> Result<Frame> {
        let kept = frame.as_ref().len();
        if kept < on_the_wire as usize {
            return Err(Error::Format(format!(
                "the capture's snap length cut it to {kept} of its {on_the_wire} bytes: capture \
                 whole packets, as with tcpdump -s 0"
            )));
        }
        self.scheme.iter().try_for_each(|scheme| scheme.check_payload(kept))?;
        Ok(frame)
    }
}

impl Parse<Frame> for Capture {
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<Frame>) -> Result<usize> {
        let mut rest = bytes;
        while !rest.is_empty() {
            let next = self.packets + 1;
            let at_next = |error: Error| error.at(format_args!("packet {next}"));
            let (after, packet) = match self.record(rest) {
                Ok(record) => record,
                Err(Stop::Incomplete) if !at_end => break,
                Err(stop) => return Err(at_next(Error::Format(stop.to_string()))),
            };
            if let Some(packet) = packet {
                found.items.push(self.check(packet).map_err(at_next)?);
                self.packets = next;
            }
            rest = after;
        }
        Ok(bytes.len() - rest.len())
    }
}

fn pcap_packet<'a>(
    parser: &PcapParser,
    bytes: &'a [u8],
) -> Result<(&'a [u8], Option<Packet>), Stop> {
    // The checked call refuses packets longer than the stated snap length, which tools do write.
    let (rest, raw) = parser.next_raw_packet(bytes)?;
    let header = parser.header();
    let nanoseconds = header.ts_resolution == PcapTsResolution::NanoSecond;
    let fraction = Duration::from_nanos(raw.ts_frac.into()) * if nanoseconds { 1 } else { 1000 };
    let time = Duration::from_secs(raw.ts_sec.into()) + fraction;
    let origin = Origin { time, nanoseconds, link: header.datalink };
    Ok((rest, Some((Frame::captured(raw.data.into_owned(), origin), raw.orig_len))))
}

fn pcapng_block<'a>(
    parser: &mut PcapNgParser,
    bytes: &'a [u8],
) -> Result<(&'a [u8], Option<Packet>), Stop> {
    let (rest, block) = parser.next_block(bytes)?;
    let (interface, time, data, length) = match block {
        Block::EnhancedPacket(p) => (p.interface_id, p.timestamp, p.data, p.original_len),
        Block::Packet(p) => (p.interface_id.into(), p.timestamp, p.data, p.original_len),
        Block::SimplePacket(p) => (0, Duration::ZERO, p.data, p.original_len),
        _ => return Ok((rest, None)),
    };
    let interface = parser.interfaces().get(interface as usize);
    let origin = Origin {
        time,
        nanoseconds: interface.is_some_and(|i| i.options.iter().any(|o| matches!(o, IfTsResol(_)))),
        link: interface.map_or(DataLink::USER0, |interface| interface.linktype),
    };
    Ok((rest, Some((Frame::captured(data.into_owned(), origin), length))))
}

impl From<PcapParseError> for Stop {
    fn from(error: PcapParseError) -> Self {
        match error {
            PcapParseError::IncompleteBuffer(..) => Self::Incomplete,
            _ => Self::Damaged(error.to_string()),
        }
    }
}

impl From<PcapNgParseError> for Stop {
    fn from(error: PcapNgParseError) -> Self {
        match error {
            PcapNgParseError::IncompleteBuffer(..) => Self::Incomplete,
            _ => Self::Damaged(error.to_string()),
        }
    }
}

impl Display for Stop {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Incomplete => f.write_str("the capture breaks off here"),
            Self::Damaged(cause) => write!(f, "the capture is damaged here ({cause})"),
        }
    }
}
