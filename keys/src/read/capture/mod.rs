//! The packets of a pcap or pcapng stream.
//!
//! Only the fields that place a packet are read, so no other metadata can stop the reading.

mod other_formats;
mod pcap;
mod pcapng;
mod record;

use rmauth_golden::{Error, FrameScheme, Result};

pub(super) use self::other_formats::refuse_other_formats;
use self::pcap::Pcap;
use self::pcapng::PcapNg;
use self::record::{Format, Packet, Stop};
use super::batches::{Found, Parse};
use super::frames::Wanted;
use crate::frame::Frame;
use crate::link_type::LinkType;

const FCS_BYTES: usize = 4;
const SHORTEST_FRAME: usize = FrameScheme::SHORTEST_ETHERNET_FRAME;

/// Whether a stream that opens with these bytes is a capture, once that can be told.
pub(super) fn opens(bytes: &[u8], at_end: bool) -> Option<bool> {
    match (pcap::opens(bytes), pcapng::opens(bytes)) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => at_end.then_some(bytes.len() > 4),
    }
}

pub(super) struct Capture<T> {
    wanted: Wanted,
    /// Says what becomes of a packet, and of one that cannot be used.
    item: fn(Result<Frame>) -> Result<T>,
    format: Option<Box<dyn Format>>,
    packets: u64,
    /// What is yet to come of a record that is not needed.
    to_skip: usize,
    warned: Vec<&'static str>,
}

impl<T> Capture<T> {
    pub(super) fn new(wanted: Wanted, item: fn(Result<Frame>) -> Result<T>) -> Self {
        Self { wanted, item, format: None, packets: 0, to_skip: 0, warned: Vec::new() }
    }

    fn check(&mut self, packet: Packet, warnings: &mut Vec<String>) -> Result<Frame> {
        let Packet { mut frame, wire_length, snap_length, declares_fcs } = packet;
        let mut warn_once = |warning| {
            if !self.warned.contains(&warning) {
                self.warned.push(warning);
                warnings.push(format!("packet {}: {warning}", self.packets));
            }
        };
        let kept = frame.bytes.len();
        let is_ethernet = frame.link == LinkType::ETHERNET && kept >= SHORTEST_FRAME;
        match wire_length.saturating_sub(kept) {
            0 => {}
            2 | FCS_BYTES if kept != snap_length && declares_fcs => {}
            FCS_BYTES if kept != snap_length && is_ethernet => warn_once(
                "its length counts 4 more bytes, which are taken for an FCS that was not captured",
            ),
            FCS_BYTES if kept != snap_length => {
                return Err(Error::Format(format!(
                    "it lacks the last 4 of its {wire_length} bytes, and nothing shows that they \
                     are an FCS. If they are, give the packets as lines of hex"
                )));
            }
            _ => {
                return Err(Error::Format(format!(
                    "the capture's snap length cut it to {kept} of its {wire_length} bytes: \
                     capture whole packets, as with tcpdump -s 0"
                )));
            }
        }
        if self.wanted.are_ethernet() {
            if ![LinkType::ETHERNET, LinkType::USER0].contains(&frame.link) {
                let why = "its link type is not Ethernet, but the key's frames are: capture on one \
                           Ethernet interface, not on `any`";
                if self.wanted.are_payloads() {
                    return Err(Error::Format(why.into()));
                }
                warn_once(why);
            } else if ends_in_fcs(&frame.bytes) {
                warn_once("it ends in its FCS, which is dropped here and from later packets");
                frame.bytes.truncate(kept - FCS_BYTES);
            }
        }
        self.wanted.check_length(frame.bytes.len()).map(|()| frame)
    }
}

/// Captures seldom declare an FCS, so it is known by being right.
fn ends_in_fcs(bytes: &[u8]) -> bool {
    let Some((frame, fcs)) = bytes.split_last_chunk() else { return false };
    frame.len() >= SHORTEST_FRAME && crc32fast::hash(frame) == u32::from_le_bytes(*fcs)
}

impl<T> Parse<T> for Capture<T> {
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<T>) -> Result<usize> {
        let mut rest = bytes;
        let stop = loop {
            let skipped = self.to_skip.min(rest.len());
            (rest, self.to_skip) = (&rest[skipped..], self.to_skip - skipped);
            if rest.is_empty() {
                break (self.to_skip > 0).then_some(Stop::Incomplete);
            }
            let format = self.format.get_or_insert_with(|| match pcap::opens(bytes) {
                Some(true) => Box::new(Pcap::default()),
                _ => Box::new(PcapNg::default()),
            });
            let (length, packet) = match format.record(rest) {
                Ok(record) => record,
                Err(stop) => break Some(stop),
            };
            self.to_skip = length;
            if let Some(packet) = packet {
                self.packets += 1;
                let item = (self.item)(self.check(packet, &mut found.warnings));
                found.items.push(item.map_err(|e| e.at(format_args!("packet {}", self.packets)))?);
            }
        };
        let why = match stop {
            Some(Stop::Incomplete) if at_end => "breaks off here".into(),
            Some(Stop::Damaged(cause)) => format!("is damaged here ({cause})"),
            _ => return Ok(bytes.len() - rest.len()),
        };
        let advice = "`editcap -F pcapng FILE new.pcapng` copies what Wireshark can read of it";
        let error = Error::Format(format!("the capture {why}. {advice}"));
        Err(error.at(format_args!("packet {}", self.packets + 1)))
    }
}
