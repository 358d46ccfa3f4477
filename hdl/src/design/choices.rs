//! The options of a core that are chosen by a word.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, excerpt};

/// An enum that reads and prints as its words, in any letter case.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident, $what:literal: $($(#[$about:meta])* $variant:ident = $word:literal),+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase", try_from = "String")]
        pub enum $name {
            $($(#[$about])* $variant),+
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                match text.trim().to_ascii_lowercase().as_str() {
                    $($word => Ok(Self::$variant),)+
                    _ => Err(Error::Choice {
                        token: excerpt(text),
                        what: $what,
                        valid: [$($word),+].join(" or "),
                    }),
                }
            }
        }

        impl TryFrom<String> for $name {
            type Error = Error;

            fn try_from(text: String) -> Result<Self> {
                text.parse()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $word),+
                })
            }
        }
    };
}

choice! {
    /// How a core finds the selected codeword bits.
    Architecture, "an architecture":
    /// Encodes the whole codeword and selects from it, as in the paper.
    Pipeline = "pipeline",
    /// Computes the codeword at the selected positions alone.
    Direct = "direct"
}

choice! {
    /// Which end of the link a core serves.
    Role, "a role":
    /// Emits a tag for each source.
    Tagger = "tagger",
    /// Takes a source and a tag, and emits a verdict.
    Verifier = "verifier"
}

choice! {
    /// How the key arrives at the core.
    KeyFormat, "a key format":
    /// l beats, one position each.
    Positions = "positions",
    /// n beats of one bit, position 0 first.
    Mask = "mask"
}
