use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, excerpt};

/// How a frame's tag is built. [`KeySource`](crate::KeySource) says where its key comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum Keying {
    /// One long hash key serves every number, and each number has a pad.
    Pads,
    /// Grain-128AEADv2 makes a hash key and a pad for each frame from a 128-bit secret.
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
