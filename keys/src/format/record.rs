//! The bytes of a key file, as docs/keys.md lays them out.

use std::io::Read;
use std::path::Path;

use rmauth_golden::{Bits, Key, SchemeSpec, decode_text};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::error::{Error, Result};

/// Like PNG's, this changes under any conversion of encoding or line ends.
const MAGIC: &[u8; 15] = b"\x89rmauth-key\r\n\x1a\n";
const VERSION: u8 = 1;
/// The state lies within the first sector, so that a write replaces all of it or none.
pub(crate) const STATE_OFFSET: u64 = 16;
pub(crate) const STATE_BYTES: usize = 9 + CHECK_BYTES;
const PREAMBLE_BYTES: usize = STATE_OFFSET as usize + STATE_BYTES + 4;
const CHECK_BYTES: usize = 4;
/// A pad's first byte until its message is accepted. Any other value counts as accepted.
const AWAITED: u8 = 0xa5;
pub(crate) const ACCEPTED: u8 = 0;

/// What changes as a key is used.
#[derive(Clone, Copy)]
pub(crate) struct State {
    pub(crate) next_pad: u64,
    pub(crate) verify_only: bool,
}

impl State {
    pub(crate) fn encode(self) -> Vec<u8> {
        let mut bytes = self.next_pad.to_le_bytes().to_vec();
        bytes.push(self.verify_only.into());
        bytes.extend(check(&[&bytes]));
        bytes
    }

    pub(crate) fn decode(bytes: &[u8; STATE_BYTES]) -> Option<Self> {
        let (fields, stored) = bytes.split_last_chunk()?;
        let (next_pad, flag) = fields.split_first_chunk()?;
        let state = Self { next_pad: u64::from_le_bytes(*next_pad), verify_only: flag != [0] };
        (check(&[fields]) == *stored).then_some(state)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Description {
    scheme: SchemeSpec,
    pads: u64,
}

/// Everything before the pads.
pub(crate) fn encode_header(key: &Key, pads: u64, state: State) -> Zeroizing<Vec<u8>> {
    let description = Description { scheme: key.scheme().spec(), pads };
    let json = serde_json::to_vec(&description).expect("numbers and strings serialize");
    let key_bytes = key.positions().len() * key.scheme().code().position_bits().div_ceil(8);
    // Reserved in full, so that growing leaves no copy of the key behind.
    let size = PREAMBLE_BYTES + json.len() + key_bytes + 2 * CHECK_BYTES;
    let mut bytes = Zeroizing::new(Vec::with_capacity(size));
    bytes.extend(MAGIC.iter().chain(&[VERSION]).chain(&state.encode()));
    bytes.extend((json.len() as u32).to_le_bytes().iter().chain(&json).chain(&check(&[&json])));
    bytes.extend(key.positions().iter().flat_map(to_bytes));
    let key_check = check(&[&bytes[bytes.len() - key_bytes..]]);
    bytes.extend(key_check);
    bytes
}

/// What never changes.
pub(crate) struct Header {
    pub(crate) key: Key,
    pub(crate) pads: u64,
    pads_offset: u64,
}

impl Header {
    pub(crate) fn read(mut file: impl Read, file_bytes: u64, path: &Path) -> Result<Self> {
        let mut preamble = Vec::new();
        let start = file.by_ref().take(PREAMBLE_BYTES as u64).read_to_end(&mut preamble);
        start.map_err(Error::io(path))?;
        let json_bytes = description_length(&preamble, path)?;

        let mut pads_offset = PREAMBLE_BYTES as u64;
        let mut section = |length: usize, part| {
            pads_offset += length as u64 + CHECK_BYTES as u64;
            if pads_offset > file_bytes {
                return Err(Error::damaged(path, "cut short"));
            }
            let (mut bytes, mut stored) = (Zeroizing::new(vec![0; length]), [0; CHECK_BYTES]);
            file.read_exact(&mut bytes).map_err(Error::io(path))?;
            file.read_exact(&mut stored).map_err(Error::io(path))?;
            if check(&[&bytes]) == stored { Ok(bytes) } else { Err(Error::damaged(path, part)) }
        };
        let description = serde_json::from_slice(&section(json_bytes, "its scheme")?);
        let Description { scheme, pads } =
            description.map_err(|_| Error::damaged(path, "its scheme"))?;
        let scheme = scheme.build().map_err(|_| Error::damaged(path, "its scheme"))?;
        let width = scheme.code().position_bits();
        let positions = section(scheme.tag_bits() * width.div_ceil(8), "its key")?;
        let positions = positions.chunks(width.div_ceil(8)).map(|bytes| from_bytes(bytes, width));
        // The cause is dropped because it would quote positions.
        let key = Key::from_positions(&scheme, positions.collect());
        let header =
            Self { key: key.map_err(|_| Error::damaged(path, "its key"))?, pads, pads_offset };
        if pads.checked_mul(header.record_bytes() as u64) != Some(file_bytes - pads_offset) {
            return Err(Error::damaged(path, "cut short or added to"));
        }
        Ok(header)
    }

    pub(crate) fn record_bytes(&self) -> usize {
        record_bytes(self.key.scheme().tag_bits())
    }

    pub(crate) fn record_offset(&self, index: u64) -> u64 {
        self.pads_offset + index * self.record_bytes() as u64
    }
}

fn description_length(preamble: &[u8], path: &Path) -> Result<usize> {
    match preamble.strip_prefix(MAGIC) {
        None if decode_text(preamble).chars().skip(1).take(12).eq("rmauth-key\n\x1a".chars()) => {
            Err(Error::SavedAsText(path.into()))
        }
        None => Err(Error::NotAKeyFile(path.into())),
        Some(&[version, ..]) if version != VERSION => {
            Err(Error::Version { path: path.into(), version })
        }
        Some(&[.., a, b, c, d]) if preamble.len() == PREAMBLE_BYTES => {
            Ok(u32::from_le_bytes([a, b, c, d]) as usize)
        }
        Some(_) => Err(Error::damaged(path, "cut short")),
    }
}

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
    let (&mark, rest) = record.split_first()?;
    let (pad, stored) = rest.split_last_chunk()?;
    let intact = check(&[&index.to_le_bytes(), pad]) == *stored;
    intact.then(|| (from_bytes(pad, width), mark == AWAITED))
}

fn check(parts: &[&[u8]]) -> [u8; CHECK_BYTES] {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize().to_le_bytes()
}

fn to_bytes(bits: &Bits) -> impl Iterator<Item = u8> {
    bits.words().iter().flat_map(|word| word.to_le_bytes()).take(bits.width().div_ceil(8))
}

pub(crate) fn from_bytes(bytes: &[u8], width: usize) -> Bits {
    let word = |chunk: &[u8]| chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
    let mut words = bytes.chunks(8).map(word);
    Bits::from_words(width, &mut || words.next().unwrap_or(0))
}
