use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, excerpt};

/// Where a frame's hash key and pad come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum Keying {
    /// A long key, and one secret pad for each frame number.
    Pads,
    /// Grain-128AEADv2 makes both for each frame from a 128-bit secret.
    Grain,
}

impl FromStr for Keying {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "pads" => Ok(Self::Pads),
            "grain" => Ok(Self::Grain),
            _ => Err(Error::Keying(excerpt(text))),
        }
    }
}

impl TryFrom<String> for Keying {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for Keying {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pads => "pads",
            Self::Grain => "grain",
        })
    }
}
