//! A pad's record, and the checks and byte order that all parts of the file share.

use rmauth_golden::Bits;

pub(super) const CHECK_BYTES: usize = 4;
/// A pad's first byte until its message is accepted. Any other value counts as accepted.
const AWAITED: u8 = 0xa5;
pub(crate) const ACCEPTED: u8 = 0;

pub(crate) fn record_bytes(tag_bits: usize) -> usize {
    1 + tag_bits.div_ceil(8) + CHECK_BYTES
}

pub(crate) fn encode_record(index: u64, pad: &Bits, out: &mut Vec<u8>) {
    out.push(AWAITED);
    let start = out.len();
    out.extend(to_bytes(pad));
    out.extend(check(&[&index.to_le_bytes(), &out[start..]]));
}

/// The pad, and whether its message is still awaited. A zeroed or misplaced record would leak
/// key bits, so the check covers the index too.
pub(crate) fn decode_record(index: u64, record: &[u8], width: usize) -> Option<(Bits, bool)> {
    let (&flag, rest) = record.split_first()?;
    let (pad, stored) = rest.split_last_chunk()?;
    let intact = check(&[&index.to_le_bytes(), pad]) == *stored;
    intact.then(|| (from_bytes(pad, width), flag == AWAITED))
}

pub(super) fn check(parts: &[&[u8]]) -> [u8; CHECK_BYTES] {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize().to_le_bytes()
}

pub(super) fn to_bytes(bits: &Bits) -> impl Iterator<Item = u8> {
    bits.words().iter().flat_map(|word| word.to_le_bytes()).take(bits.width().div_ceil(8))
}

pub(crate) fn from_bytes(bytes: &[u8], width: usize) -> Bits {
    let word = |chunk: &[u8]| chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
    let mut words = bytes.chunks(8).map(word);
    Bits::from_words(width, &mut || words.next().unwrap_or(0))
}
