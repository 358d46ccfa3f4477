//! Public keys, pads and payloads. The bench makes the same bytes, so it need not list them.

use rmauth_golden::{FrameKey, FrameScheme};
use rmauth_hdl::Result;

/// Where a seed's bytes for each use start. A payload's start at 0.
pub(super) const PAD_START: u32 = 1 << 20;
pub(super) const KEY_START: u32 = 2 << 20;

fn bytes(seed: u64, start: u32, count: usize) -> Vec<u8> {
    let byte = |index: u32| {
        let mut x = ((seed ^ seed >> 31) as u32).wrapping_add(index.wrapping_mul(0x9e37_79b1));
        x = (x ^ x >> 16).wrapping_mul(0x85eb_ca6b);
        ((x ^ x >> 13).wrapping_mul(0xc2b2_ae35) >> 24) as u8
    };
    (start..).take(count).map(byte).collect()
}

pub(super) fn key(scheme: &FrameScheme, first_number: u64) -> Result<FrameKey> {
    let bytes = bytes(first_number, KEY_START, scheme.key_bytes());
    Ok(FrameKey::from_bytes(scheme, &bytes)?.starting_at(first_number))
}

pub(super) fn pad(scheme: &FrameScheme, number: u64) -> u128 {
    little_endian(&bytes(number, PAD_START, scheme.tag_bytes()))
}

pub(super) fn payload(number: u64, length: usize) -> Vec<u8> {
    bytes(number, 0, length)
}

pub(super) fn sealed(key: &FrameKey, number: u64, length: usize) -> Result<Vec<u8>> {
    Ok(key.seal(number, pad(key.scheme(), number), &payload(number, length))?)
}

pub(super) fn little_endian(bytes: &[u8]) -> u128 {
    bytes.iter().rfold(0, |value, &byte| value << 8 | u128::from(byte))
}
