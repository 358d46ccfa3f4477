//! Everything before the pads.

use std::io::Read;
use std::path::Path;

use rmauth_golden::{FrameKey, FrameScheme, FrameSpec, Key, SchemeSpec, decode_text};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::record::{CHECK_BYTES, check, from_bytes, record_bytes, to_bytes};
use super::state::{STATE_OFFSET, State, Version};
use crate::error::{Error, Result};

/// Like PNG's, this changes under any conversion of encoding or line ends.
const MAGIC: &[u8; 15] = b"\x89rmauth-key\r\n\x1a\n";

pub(crate) enum AnyKey {
    Word(Key),
    Frame(FrameKey),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Description<Spec> {
    scheme: Spec,
    pads: u64,
}

pub(crate) fn encode_header(key: &AnyKey, pads: u64, state: State) -> Zeroizing<Vec<u8>> {
    let (version, json, secret) = match key {
        AnyKey::Word(key) => {
            let size = key.positions().len() * key.scheme().code().position_bits().div_ceil(8);
            // Reserved in full, so that growing leaves no copy of the key behind.
            let mut secret = Zeroizing::new(Vec::with_capacity(size));
            secret.extend(key.positions().iter().flat_map(to_bytes));
            let scheme = key.scheme().spec();
            (Version::Words, serde_json::to_vec(&Description { scheme, pads }), secret)
        }
        AnyKey::Frame(key) => {
            let secret = Zeroizing::new(key.to_bytes()[FrameScheme::NUMBER_BYTES..].to_vec());
            let scheme = key.scheme().spec();
            (
                Version::for_frames(key.scheme()),
                serde_json::to_vec(&Description { scheme, pads }),
                secret,
            )
        }
    };
    let json = json.expect("numbers and strings serialize");
    let preamble = [&MAGIC[..], &[version as u8], &state.encode(version)].concat();
    let length = (json.len() as u32).to_le_bytes();
    Zeroizing::new(
        [&preamble[..], &length, &json, &check(&[&json]), &secret, &check(&[&secret])].concat(),
    )
}

/// Where a file's parts lie. It never changes.
pub(crate) struct Layout {
    pub(crate) version: Version,
    /// Zero with a cipher.
    pub(crate) pads: u64,
    pub(crate) tag_bits: usize,
    pads_offset: u64,
    /// The description's check, the secret and its check.
    fingerprint: Zeroizing<Vec<u8>>,
}

impl Layout {
    /// How many messages or frames the key serves.
    pub(crate) fn numbers(&self) -> u128 {
        if self.pads == 0 && self.version != Version::Words { 1 << 64 } else { self.pads.into() }
    }

    pub(crate) fn record_offset(&self, index: u64) -> u64 {
        self.pads_offset + index * record_bytes(self.tag_bits) as u64
    }

    /// An offset, and the bytes there that tell this key from any other.
    pub(crate) fn fingerprint(&self) -> (u64, &[u8]) {
        (self.pads_offset - self.fingerprint.len() as u64, &self.fingerprint)
    }

    pub(crate) fn decode_state(&self, bytes: &[u8], path: &Path) -> Result<State> {
        let state = State::decode(bytes, self.version);
        let state = state.filter(|state| state.next.max(state.accepts_from) <= self.numbers());
        state.ok_or_else(|| Error::damaged(path, "its record of what was used"))
    }
}

pub(crate) fn read_header(
    mut file: impl Read,
    file_bytes: u64,
    path: &Path,
) -> Result<(AnyKey, Layout, State)> {
    let version = read_version(&mut file, path)?;
    let mut sections = Sections { file, path, offset: STATE_OFFSET, file_bytes };
    let state = sections.take(version.state_bytes())?;
    let length = sections.take(4)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte));
    let json = sections.checked(length, "its scheme")?;
    let bad_scheme = || Error::damaged(path, "its scheme");
    // The causes are dropped because they would quote the key.
    let bad_key = |_| Error::damaged(path, "its key");
    let (key, pads, tag_bits, secret) = if version == Version::Words {
        let Description::<SchemeSpec> { scheme, pads } =
            serde_json::from_slice(&json).map_err(|_| bad_scheme())?;
        let scheme = scheme.build().map_err(|_| bad_scheme())?;
        let width = scheme.code().position_bits();
        let secret = sections.checked(scheme.tag_bits() * width.div_ceil(8), "its key")?;
        let positions = secret.chunks(width.div_ceil(8)).map(|bytes| from_bytes(bytes, width));
        let key = Key::from_positions(&scheme, positions.collect()).map_err(bad_key)?;
        (AnyKey::Word(key), pads, scheme.tag_bits(), secret)
    } else {
        let Description::<FrameSpec> { scheme, pads } =
            serde_json::from_slice(&json).map_err(|_| bad_scheme())?;
        let scheme = scheme.build().ok().filter(|s| s.needs_pads() == (pads > 0));
        let (scheme, first_number) =
            (scheme.ok_or_else(bad_scheme)?, [0; FrameScheme::NUMBER_BYTES]);
        let secret = sections.checked(scheme.key_bytes() - first_number.len(), "its key")?;
        let bytes = Zeroizing::new([&first_number[..], &secret].concat());
        let key = FrameKey::from_bytes(&scheme, &bytes).map_err(bad_key)?;
        (AnyKey::Frame(key), pads, scheme.tag_bits(), secret)
    };
    if pads.checked_mul(record_bytes(tag_bits) as u64) != Some(file_bytes - sections.offset) {
        return Err(Error::damaged(path, "cut short or added to"));
    }
    let fingerprint = Zeroizing::new([&check(&[&json])[..], &secret, &check(&[&secret])].concat());
    let layout = Layout { version, pads, tag_bits, pads_offset: sections.offset, fingerprint };
    let state = layout.decode_state(&state, path)?;
    Ok((key, layout, state))
}

fn read_version(file: impl Read, path: &Path) -> Result<Version> {
    let (mut file, mut opening) = (file.take(STATE_OFFSET), Vec::new());
    file.read_to_end(&mut opening).map_err(Error::io(path))?;
    match opening.strip_prefix(MAGIC) {
        Some([1]) => Ok(Version::Words),
        Some([2]) => Ok(Version::Frames),
        Some([3]) => Ok(Version::Links),
        Some(&[version]) => Err(Error::Version { path: path.into(), version }),
        Some(_) => Err(Error::damaged(path, "cut short")),
        None => {
            file.set_limit(STATE_OFFSET + 1);
            file.read_to_end(&mut opening).map_err(Error::io(path))?;
            let as_text = decode_text(&opening).contains("rmauth-key\n\x1a");
            Err(if as_text { Error::SavedAsText } else { Error::NotAKeyFile }(path.into()))
        }
    }
}

struct Sections<'a, R> {
    file: R,
    path: &'a Path,
    offset: u64,
    file_bytes: u64,
}

impl<R: Read> Sections<'_, R> {
    fn take(&mut self, length: usize) -> Result<Zeroizing<Vec<u8>>> {
        self.offset += length as u64;
        if self.offset > self.file_bytes {
            return Err(Error::damaged(self.path, "cut short"));
        }
        let mut bytes = Zeroizing::new(vec![0; length]);
        self.file.read_exact(&mut bytes).map_err(Error::io(self.path))?;
        Ok(bytes)
    }

    fn checked(&mut self, length: usize, part: &'static str) -> Result<Zeroizing<Vec<u8>>> {
        let (bytes, stored) = (self.take(length)?, self.take(CHECK_BYTES)?);
        if check(&[&bytes]) == stored[..] {
            Ok(bytes)
        } else {
            Err(Error::damaged(self.path, part))
        }
    }
}
