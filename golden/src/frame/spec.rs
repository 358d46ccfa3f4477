use serde::{Deserialize, Serialize};

use super::key_source::KeySource;
use super::keying::Keying;
use super::scheme::FrameScheme;
use crate::error::{Error, Result};

const DEFAULT_MAX_BYTES: usize = 1536;
const DEFAULT_TAG_BITS: usize = 64;

/// A frame scheme as flags and files give it: unchecked, and perhaps incomplete.
///
/// ```
/// use rmauth_golden::{FrameSpec, KeySource};
///
/// let mut spec = FrameSpec::from(KeySource::Ascon);
/// spec.ethernet = Some(true);
/// assert_eq!(spec.build()?.added_bytes(), 20);
/// # Ok::<(), rmauth_golden::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "StoredSpec", into = "StoredSpec")]
#[non_exhaustive]
pub struct FrameSpec {
    /// Pads or Grain. Set this or `key_source`.
    pub keying: Option<Keying>,
    /// Any key source. It has no default.
    pub key_source: Option<KeySource>,
    /// The longest payload; by default 1,536.
    pub max_bytes: Option<usize>,
    /// l; by default 64.
    pub tag_bits: Option<usize>,
    /// Whether payloads and sealed frames are Ethernet frames; by default not.
    pub ethernet: Option<bool>,
}

impl FrameSpec {
    /// Checks the fields and makes the scheme.
    pub fn build(&self) -> Result<FrameScheme> {
        let source = self.source().ok_or(Error::Missing("--frames ascon, grain or pads"))?;
        if self.keying.is_some_and(|keying| source != keying.into()) {
            return Err(Error::Conflict("`keying` and `key_source` differ: set only one of them"));
        }
        FrameScheme::checked(
            source,
            self.max_bytes.unwrap_or(DEFAULT_MAX_BYTES),
            self.tag_bits.unwrap_or(DEFAULT_TAG_BITS),
            self.ethernet.unwrap_or(false),
        )
    }

    /// Takes each field that `other` sets. `keying` and `key_source` count as one.
    #[must_use]
    pub fn overridden_by(self, other: Self) -> Self {
        let Self { keying, key_source, .. } =
            if other.source().is_some() { other.clone() } else { self.clone() };
        Self {
            keying,
            key_source,
            max_bytes: other.max_bytes.or(self.max_bytes),
            tag_bits: other.tag_bits.or(self.tag_bits),
            ethernet: other.ethernet.or(self.ethernet),
        }
    }

    fn source(&self) -> Option<KeySource> {
        self.key_source.or(self.keying.map(KeySource::from))
    }
}

/// Sets `keying` if that can name the source, so that a program which knows only that field can
/// read and change it. Otherwise it sets `key_source`.
impl From<KeySource> for FrameSpec {
    fn from(source: KeySource) -> Self {
        let keying = Some(source.keying()).filter(|&keying| source == keying.into());
        Self { keying, key_source: keying.is_none().then_some(source), ..Self::default() }
    }
}

/// In a file, `keying` names any key source.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredSpec {
    #[serde(skip_serializing_if = "Option::is_none")]
    keying: Option<KeySource>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_bytes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tag_bits: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ethernet: Option<bool>,
}

impl From<StoredSpec> for FrameSpec {
    fn from(StoredSpec { keying, max_bytes, tag_bits, ethernet }: StoredSpec) -> Self {
        Self { max_bytes, tag_bits, ethernet, ..keying.map(Self::from).unwrap_or_default() }
    }
}

impl From<FrameSpec> for StoredSpec {
    fn from(spec: FrameSpec) -> Self {
        let FrameSpec { max_bytes, tag_bits, ethernet, .. } = spec;
        Self { keying: spec.source(), max_bytes, tag_bits, ethernet }
    }
}
