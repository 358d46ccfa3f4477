//! Captures written from frames, as little-endian pcap or pcapng.

use std::io::{self, Write};

use crate::frame::Frame;

/// tcpdump's own, and above the longest sealed frame.
const SNAP_LENGTH: u32 = 262_144;

/// Writes frames as a capture, each with the time that it was captured at.
///
/// The header and each packet are one call of `write_all`, so a capture is sound between calls.
pub struct CaptureWriter<W: Write> {
    writer: W,
    format: Format,
}

enum Format {
    Pcap {
        link: u16,
        has_nanoseconds: bool,
    },
    /// It has an interface for each link type.
    PcapNg {
        links: Vec<u16>,
    },
}

impl<W: Write> CaptureWriter<W> {
    /// Starts a pcap file with the link type of `like`, which is USER0 if no capture gave one.
    pub fn new(mut writer: W, like: &Frame) -> io::Result<Self> {
        let (link, has_nanoseconds) = (like.link.code, like.time.needs_nanoseconds);
        let magic = if has_nanoseconds { 0xa1b2_3c4d } else { 0xa1b2_c3d4 };
        let version = 2 | 4 << 16;
        writer.write_all(&words(&[magic, version, 0, 0, SNAP_LENGTH, link.into()]))?;
        Ok(Self { writer, format: Format::Pcap { link, has_nanoseconds } })
    }

    /// Starts a pcapng file, which can hold packets of several link types.
    pub fn pcapng(mut writer: W) -> io::Result<Self> {
        let (byte_order, version, no_length) = (0x1a2b_3c4d, 1, u32::MAX);
        writer.write_all(&block(0x0a0d_0d0a, &[byte_order, version, no_length, no_length], &[]))?;
        Ok(Self { writer, format: Format::PcapNg { links: Vec::new() } })
    }

    /// Appends a frame.
    pub fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let (time, length) = (frame.time.since_1970, frame.bytes.len() as u32);
        let record = match &mut self.format {
            Format::Pcap { has_nanoseconds, .. } => {
                let seconds = time.as_secs().try_into().unwrap_or(u32::MAX);
                let fraction = time.subsec_nanos() / if *has_nanoseconds { 1 } else { 1000 };
                [&words(&[seconds, fraction, length, length])[..], &frame.bytes].concat()
            }
            Format::PcapNg { links } => {
                let (link, mut record) = (frame.link.code, Vec::new());
                let interface = links.iter().position(|&it| it == link).unwrap_or_else(|| {
                    let (if_tsresol, nanoseconds, end_of_options) = (9 | 1 << 16, 9, 0);
                    let fields =
                        [link.into(), SNAP_LENGTH, if_tsresol, nanoseconds, end_of_options];
                    record = block(1, &fields, &[]);
                    links.push(link);
                    links.len() - 1
                });
                let ticks = time.as_nanos().try_into().unwrap_or(u64::MAX);
                let fields = [interface as u32, (ticks >> 32) as u32, ticks as u32, length, length];
                [record, block(6, &fields, &frame.bytes)].concat()
            }
        };
        self.writer.write_all(&record)
    }

    /// What this capture cannot keep of a frame's link type and time, a sentence for each.
    pub fn losses(&self, frame: &Frame) -> Vec<&'static str> {
        let time = frame.time.since_1970;
        let (is_mislabelled, is_cut) = match self.format {
            Format::Pcap { link, has_nanoseconds } => (
                link != frame.link.code,
                time.as_secs() > u32::MAX.into()
                    || !(has_nanoseconds || time.subsec_nanos().is_multiple_of(1000)),
            ),
            Format::PcapNg { .. } => (false, false),
        };
        let losses = [
            (
                is_mislabelled,
                "a pcap file has one link type, so packets of other types get the first one's. \
                 A .pcapng file would keep them",
            ),
            (
                is_cut,
                "a pcap file has the first packet's clock resolution and ends in 2106, so some \
                 times are cut. A .pcapng file would keep them",
            ),
            (
                frame.time.is_rounded || time.as_nanos() > u64::MAX.into(),
                "some times are rounded to a nanosecond between 1970 and 2554",
            ),
            (
                frame.link.forgotten.is_some(),
                "the link type of some payloads has no code for its sealed form, so they will come \
                 out of `verify` as USER0",
            ),
        ];
        losses.into_iter().filter_map(|(applies, loss)| applies.then_some(loss)).collect()
    }

    /// The writer, which may need a flush.
    pub fn into_inner(self) -> W {
        self.writer
    }
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn block(kind: u32, fields: &[u32], data: &[u8]) -> Vec<u8> {
    let padding = &[0; 3][..data.len().next_multiple_of(4) - data.len()];
    let length = (12 + 4 * fields.len() + data.len() + padding.len()) as u32;
    [&words(&[kind, length])[..], &words(fields), data, padding, &length.to_le_bytes()].concat()
}
