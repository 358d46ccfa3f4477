//! A pcap file: one header, and then a record for each packet.

use std::time::Duration;

use super::record::{Fields, Format, Packet, Stop, opens_with};
use crate::frame::{Frame, Timestamp};
use crate::link_type::LinkType;

const MICROSECONDS: u32 = 0xa1b2_c3d4;
const NANOSECONDS: u32 = 0xa1b2_3c4d;
const HEADER_BYTES: usize = 24;
const RECORD_HEADER_BYTES: usize = 16;

pub(super) fn opens(bytes: &[u8]) -> Option<bool> {
    opens_with(bytes, &[MICROSECONDS, NANOSECONDS])
}

#[derive(Default)]
pub(super) struct Pcap {
    header: Option<Header>,
    has_read_a_packet: bool,
}

#[derive(Clone, Copy)]
struct Header {
    is_big_endian: bool,
    needs_nanoseconds: bool,
    snap_length: usize,
    link: LinkType,
    declares_fcs: bool,
}

impl Format for Pcap {
    fn record(&mut self, bytes: &[u8]) -> Result<(usize, Option<Packet>), Stop> {
        if opens_file(bytes) {
            // Files that `cat` has joined each keep their header.
            self.header = None;
        }
        let Some(Header { is_big_endian, needs_nanoseconds, snap_length, link, declares_fcs }) =
            self.header
        else {
            let fields = Fields { bytes, is_big_endian: bytes[0] == 0xa1 };
            self.header = Some(Header {
                is_big_endian: fields.is_big_endian,
                needs_nanoseconds: fields.u32(0)? == NANOSECONDS as usize,
                snap_length: fields.u32(16)?,
                link: LinkType::new(fields.u32(20)? as u16),
                declares_fcs: fields.u32(20)? >> 28 > 0,
            });
            return Ok((HEADER_BYTES, None));
        };
        let fields = Fields { bytes, is_big_endian };
        let (kept, wire_length) = (fields.u32(8)?, fields.u32(12)?);
        if kept == 0 && wire_length > 0 {
            return Err(Stop::Damaged("it has a length and no bytes"));
        }
        let may_be_variant = !self.has_read_a_packet && !needs_nanoseconds;
        if may_be_variant && has_longer_record_header(fields, kept) {
            return Err(Stop::Damaged("unless it is Nokia's or Red Hat's variant of pcap"));
        }
        let bytes = fields.slice(RECORD_HEADER_BYTES, kept)?.into();
        let fraction = fields.number(4, 4)? * if needs_nanoseconds { 1 } else { 1000 };
        let since_1970 = Duration::from_secs(fields.number(0, 4)?) + Duration::from_nanos(fraction);
        let time = Timestamp { since_1970, needs_nanoseconds, is_rounded: false };
        let packet =
            Packet { frame: Frame { bytes, time, link }, wire_length, snap_length, declares_fcs };
        self.has_read_a_packet = true;
        Ok((RECORD_HEADER_BYTES + kept, Some(packet)))
    }
}

/// A magic number, and then version 2.4.
fn opens_file(bytes: &[u8]) -> bool {
    opens(bytes) == Some(true) && matches!(bytes.get(4..8), Some([2, 0, 4, 0] | [0, 2, 0, 4]))
}

/// Two old variants have the same magic number, and 4 or 8 bytes more before each packet. That
/// shows only in where the next record lies.
fn has_longer_record_header(fields: Fields, kept: usize) -> bool {
    let is_record = |extra: usize| {
        let field = |offset: usize| {
            fields.u32((RECORD_HEADER_BYTES + extra + offset).saturating_add(kept)).ok()
        };
        Some(field(4)? < 1_000_000 && field(8)? == field(12)? && (1..=65_535).contains(&field(8)?))
    };
    is_record(0) == Some(false) && [4, 8].into_iter().any(|extra| is_record(extra) == Some(true))
}
