//! What the two capture formats share.

use crate::frame::Frame;
use crate::read::batches::MAX_PENDING_BYTES;

pub(super) trait Format: Send + Sync {
    /// The length of the record that `bytes` opens with, and any packet in it. A record that is
    /// not needed may be longer than what has arrived.
    fn record(&mut self, bytes: &[u8]) -> Result<(usize, Option<Packet>), Stop>;
}

pub(super) struct Packet {
    pub(super) frame: Frame,
    pub(super) wire_length: usize,
    pub(super) snap_length: usize,
    /// Whether the capture says that its link has an FCS.
    pub(super) declares_fcs: bool,
}

/// Why the next record was not read.
pub(super) enum Stop {
    Incomplete,
    Damaged(&'static str),
}

/// A record's bytes, with their byte order.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) is_big_endian: bool,
}

impl<'a> Fields<'a> {
    pub(super) fn slice(self, offset: usize, length: usize) -> Result<&'a [u8], Stop> {
        if length > MAX_PENDING_BYTES {
            return Err(Stop::Damaged("it states a length above 16 MiB"));
        }
        self.bytes.get(offset..offset + length).ok_or(Stop::Incomplete)
    }

    pub(super) fn number(self, offset: usize, length: usize) -> Result<u64, Stop> {
        let (bytes, push) = (self.slice(offset, length)?, |n, &byte| n << 8 | u64::from(byte));
        Ok(if self.is_big_endian {
            bytes.iter().fold(0, push)
        } else {
            bytes.iter().rfold(0, push)
        })
    }

    pub(super) fn u32(self, offset: usize) -> Result<usize, Stop> {
        Ok(self.number(offset, 4)? as usize)
    }
}

/// Whether `bytes` opens with one of the magic numbers in either byte order, once that can be told.
pub(super) fn opens_with(bytes: &[u8], magics: &[u32]) -> Option<bool> {
    let mut spellings = magics.iter().flat_map(|it| [it.to_le_bytes(), it.to_be_bytes()]);
    let alike = spellings.any(|magic| magic.iter().zip(bytes).all(|(a, b)| a == b));
    (!alike || bytes.len() >= 4).then_some(alike)
}
