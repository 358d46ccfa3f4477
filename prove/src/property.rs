//! What is proved. The checks have a wire `broken_NAME` for each.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

/// A statement about a core, for all legal traffic and any state before the first reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "`summary` describes each")]
pub enum Property {
    Handshake,
    Progress,
    Pads,
    Key,
    Idle,
    Tag,
    Verdict,
    Replay,
    Count,
    Numbers,
    Payload,
    Cipher,
    Overflow,
    Stages,
    Keystream,
    Delivery,
    Bus,
    Secrecy,
    Limit,
    Order,
}

impl Property {
    pub(crate) const OF_WORDS: [Self; 6] =
        [Self::Handshake, Self::Progress, Self::Pads, Self::Key, Self::Idle, Self::Tag];
    #[rustfmt::skip]
    const OF_FRAMES_ALONE: [Self; 14] = [
        Self::Overflow, Self::Order, Self::Verdict, Self::Replay, Self::Count, Self::Cipher, Self::Keystream,
        Self::Stages, Self::Delivery, Self::Bus, Self::Secrecy, Self::Limit, Self::Numbers, Self::Payload,
    ];

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Self::OF_WORDS.into_iter().chain(Self::OF_FRAMES_ALONE)
    }

    /// Its name in reports, in flags and in the names of files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Handshake => "handshake",
            Self::Progress => "progress",
            Self::Pads => "pads",
            Self::Key => "key",
            Self::Idle => "idle",
            Self::Tag => "tag",
            Self::Verdict => "verdict",
            Self::Replay => "replay",
            Self::Count => "count",
            Self::Numbers => "numbers",
            Self::Payload => "payload",
            Self::Cipher => "cipher",
            Self::Overflow => "overflow",
            Self::Order => "order",
            Self::Bus => "bus",
            Self::Secrecy => "secrecy",
            Self::Limit => "limit",
            Self::Delivery => "delivery",
            Self::Stages => "stages",
            Self::Keystream => "keystream",
        }
    }

    /// The statement, in one line.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Handshake => "an output that is not taken stays valid and unchanged",
            Self::Progress => "offers are taken and results come, without waiting for tready",
            Self::Pads => "one pad for each source, and no result without both",
            Self::Key => "nothing is taken without a good key, and the status pins are right",
            Self::Idle => "an output that is not valid shows zero or the last value sent",
            Self::Tag => "every result equals the definition, under its own key",
            Self::Verdict => "each frame gets one verdict, soon after its last beat",
            Self::Replay => "accepted numbers rise, and only an authentic frame moves the highest",
            Self::Count => "the frame counter steps by one, and never wraps",
            Self::Cipher => "each round or step of the cipher equals its definition",
            Self::Overflow => "no FIFO overflows, or gives out what it does not hold",
            Self::Order => {
                "the core gives out each payload once, in order and unchanged, unless it refuses it"
            }
            Self::Stages => {
                "each stage keeps the port rules toward its core, and passes the rest on"
            }
            Self::Keystream => {
                "the hash key is the secret's, and each pad is that of the number asked"
            }
            Self::Delivery => "no stage delivers anything that the core has not let out",
            Self::Bus => {
                "each access gets one answer within 16 clocks, and a write does as the map says"
            }
            Self::Secrecy => {
                "no byte of a key after its first number has any say in what can be read"
            }
            Self::Limit => "no frame passes at or above LIMIT, and none waits below it",
            Self::Numbers => "the right number is given or accepted, from the key's first on",
            Self::Payload => "good frames leave whole, and bad ones as the rules say",
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Property {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::all().find(|it| it.name().eq_ignore_ascii_case(text));
        known.ok_or_else(|| {
            let names: Vec<_> = Self::all().map(|it| it.name()).collect();
            format!("use one of {}", names.join(", "))
        })
    }
}
