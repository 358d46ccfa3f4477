//! A pcapng file: blocks that each state their type and length.

use std::time::Duration;

use super::record::{Fields, Format, Packet, Stop, opens_with};
use crate::frame::{Frame, Timestamp};
use crate::link_type::LinkType;

const SECTION: usize = 0x0a0d_0d0a;
const INTERFACE: usize = 1;
const OBSOLETE_PACKET: usize = 2;
const SIMPLE_PACKET: usize = 3;
const ENHANCED_PACKET: usize = 6;
const BYTE_ORDER_MAGIC: u32 = 0x1a2b_3c4d;
const IF_TSRESOL: u64 = 9;
const IF_FCSLEN: u64 = 13;
const IF_TSOFFSET: u64 = 14;
const EPB_FLAGS: u64 = 2;
const FCS_LENGTH_FLAGS: u64 = 0xf << 5;
const GIGA: u128 = 1_000_000_000;

/// A section's type spells line ends, so its byte-order magic must follow.
pub(super) fn opens(bytes: &[u8]) -> Option<bool> {
    Some(opens_with(bytes, &[SECTION as u32])? && opens_with(bytes.get(8..)?, &[BYTE_ORDER_MAGIC])?)
}

#[derive(Default)]
pub(super) struct PcapNg {
    is_big_endian: bool,
    interfaces: Vec<Interface>,
}

impl Format for PcapNg {
    fn record(&mut self, bytes: &[u8]) -> Result<(usize, Option<Packet>), Stop> {
        let kind = Fields { bytes, is_big_endian: self.is_big_endian }.u32(0)?;
        if kind == SECTION {
            let magic = Fields { bytes, is_big_endian: true }.u32(8)? as u32;
            if ![magic, magic.swap_bytes()].contains(&BYTE_ORDER_MAGIC) {
                return Err(Stop::Damaged("a section has no byte order"));
            }
            *self = Self { is_big_endian: magic == BYTE_ORDER_MAGIC, interfaces: Vec::new() };
        }
        let block = Fields { bytes, is_big_endian: self.is_big_endian };
        // Some writers leave the padding out of the count.
        let padded = |length: usize| length.saturating_add(3) & !3;
        let length = padded(block.u32(4)?);
        if length < 12 {
            return Err(Stop::Damaged("a block is shorter than its own header"));
        } else if ![INTERFACE, OBSOLETE_PACKET, SIMPLE_PACKET, ENHANCED_PACKET].contains(&kind) {
            return Ok((length, None));
        }
        let body = Fields { bytes: block.slice(8, length - 12)?, ..block };
        if padded(block.u32(length - 4)?) != length {
            return Err(Stop::Damaged("a block ends with another length than it begins with"));
        }
        let packet = self.body(kind, body);
        Ok((length, packet.map_err(|_| Stop::Damaged("a block is too short for its contents"))?))
    }
}

impl PcapNg {
    fn body(&mut self, kind: usize, body: Fields) -> Result<Option<Packet>, Stop> {
        let index = match kind {
            INTERFACE => {
                self.interfaces.push(Interface::new(body)?);
                return Ok(None);
            }
            SIMPLE_PACKET => 0,
            OBSOLETE_PACKET => body.number(0, 2)? as usize,
            _ => body.u32(0)?,
        };
        let interface = self.interfaces.get(index).unwrap_or(&Interface::UNDESCRIBED);
        let Interface { link, snap_length, mut declares_fcs, .. } = *interface;
        let (bytes, wire_length, time) = if kind == SIMPLE_PACKET {
            let wire_length = body.u32(0)?;
            (body.slice(4, wire_length.min(snap_length))?, wire_length, Timestamp::default())
        } else {
            let bytes = body.slice(20, body.u32(12)?)?;
            declares_fcs |= options(body, 20 + bytes.len())
                .any(|(code, value)| code == EPB_FLAGS && value & FCS_LENGTH_FLAGS > 0);
            let ticks = body.number(4, 4)? << 32 | body.number(8, 4)?;
            (bytes, body.u32(16)?, interface.time(ticks))
        };
        let frame = Frame { bytes: bytes.into(), time, link };
        Ok(Some(Packet { frame, wire_length, snap_length, declares_fcs }))
    }
}

/// Each option's code, and its first bytes as a number, as far as the options can be read.
fn options(body: Fields<'_>, mut offset: usize) -> impl Iterator<Item = (u64, u64)> {
    std::iter::from_fn(move || {
        let start = offset.next_multiple_of(4);
        let code = body.number(start, 2).ok().filter(|&code| code > 0)?;
        let length = body.number(start + 2, 2).ok()? as usize;
        offset = start + 4 + length;
        Some((code, body.number(start + 4, length.min(8)).ok()?))
    })
}

struct Interface {
    link: LinkType,
    snap_length: usize,
    declares_fcs: bool,
    ticks_a_second: u128,
    offset_seconds: i64,
}

impl Interface {
    const UNDESCRIBED: Self = Self {
        link: LinkType::USER0,
        snap_length: usize::MAX,
        declares_fcs: false,
        ticks_a_second: 1_000_000,
        offset_seconds: 0,
    };

    fn new(body: Fields) -> Result<Self, Stop> {
        let link = LinkType::new(body.number(0, 2)? as u16);
        let snap_length = Some(body.u32(4)?).filter(|&it| it > 0).unwrap_or(usize::MAX);
        let mut interface = Self { link, snap_length, ..Self::UNDESCRIBED };
        for (code, value) in options(body, 8) {
            match code {
                IF_TSRESOL => {
                    let base: u128 = if value & 0x80 == 0 { 10 } else { 2 };
                    interface.ticks_a_second = base.saturating_pow(value as u32 & 0x7f);
                }
                IF_FCSLEN => interface.declares_fcs = value > 0,
                IF_TSOFFSET => interface.offset_seconds = value as i64,
                _ => {}
            }
        }
        Ok(interface)
    }

    fn time(&self, ticks: u64) -> Timestamp {
        let (scaled, rate) = (u128::from(ticks) * GIGA, self.ticks_a_second);
        let offset = i128::from(self.offset_seconds) * GIGA as i128;
        let exact = (scaled / rate).checked_add_signed(offset);
        let nanoseconds = exact.unwrap_or(0);
        let seconds = (nanoseconds / GIGA).try_into().unwrap_or(u64::MAX);
        Timestamp {
            since_1970: Duration::new(seconds, (nanoseconds % GIGA) as u32),
            needs_nanoseconds: !1_000_000_u128.is_multiple_of(rate),
            is_rounded: exact.is_none() || !scaled.is_multiple_of(rate),
        }
    }
}
