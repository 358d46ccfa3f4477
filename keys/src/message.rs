use std::fmt;

use rmauth_golden::Bits;
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// What crosses the link. As text it is one line: `INDEX SOURCE TAG`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// The number of the pad.
    pub index: u64,
    /// The source.
    pub source: Bits,
    /// The tag.
    pub tag: Bits,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.index, self.source, self.tag)
    }
}

impl Serialize for Message {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Message", 3)?;
        object.serialize_field("index", &self.index)?;
        object.serialize_field("source", &self.source.to_string())?;
        object.serialize_field("tag", &self.tag.to_string())?;
        object.end()
    }
}

/// What the verifier makes of a message. Only `Authentic` uses up the pad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The tag is right, and the pad had not been accepted before.
    Authentic,
    /// The tag is wrong.
    Forged,
    /// A message with this pad was accepted before. The tag was not looked at.
    Replayed,
    /// The file has no pad of this number.
    NoSuchPad,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Authentic => "authentic",
            Self::Forged => "forged",
            Self::Replayed => "replayed",
            Self::NoSuchPad => "no-such-pad",
        })
    }
}
