use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::keying::Keying;
use crate::error::{Error, Result, excerpt};

/// Where a frame's hash key and pad come from: what `--frames` chooses.
///
/// More may come, so ask a source what it does, and not which one it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
#[non_exhaustive]
pub enum KeySource {
    /// A long key, and one secret pad for each frame number.
    Pads,
    /// Grain-128AEADv2 makes both for each frame from a 128-bit secret.
    Grain,
    /// Ascon-AEAD128 makes the long key and the pads of [`KeySource::Pads`] from a 128-bit secret.
    Ascon,
}

struct Properties {
    name: &'static str,
    keying: Keying,
    cipher: Option<&'static str>,
}

impl KeySource {
    /// Every key source.
    pub const ALL: &[Self] = &[Self::Pads, Self::Grain, Self::Ascon];

    fn properties(self) -> Properties {
        let (name, keying, cipher) = match self {
            Self::Pads => ("pads", Keying::Pads, None),
            Self::Grain => ("grain", Keying::Grain, Some("Grain-128AEADv2")),
            Self::Ascon => ("ascon", Keying::Pads, Some("Ascon-AEAD128")),
        };
        Properties { name, keying, cipher }
    }

    /// How the tag is built from the hash key and the pad, wherever those come from.
    pub fn keying(self) -> Keying {
        self.properties().keying
    }

    /// The name of the cipher, if there is one. The key is then the first number (8 bytes), a link
    /// id (4) and a secret (16), and the tag has 64 bits.
    pub fn cipher(self) -> Option<&'static str> {
        self.properties().cipher
    }

    /// Whether the user supplies a pad for each number: to a core's pad ports, or as an argument.
    pub fn needs_pads(self) -> bool {
        self.cipher().is_none()
    }
}

impl From<Keying> for KeySource {
    fn from(keying: Keying) -> Self {
        match keying {
            Keying::Pads => Self::Pads,
            Keying::Grain => Self::Grain,
        }
    }
}

impl FromStr for KeySource {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found =
            Self::ALL.iter().find(|it| it.properties().name.eq_ignore_ascii_case(text.trim()));
        found.copied().ok_or_else(|| Error::KeySource(excerpt(text)))
    }
}

impl TryFrom<String> for KeySource {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for KeySource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.properties().name)
    }
}
