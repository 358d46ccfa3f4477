use std::fmt;

use serde::{Deserialize, Serialize};

use super::grain;
use super::keying::Keying;
use crate::error::{Error, Result, check_range};

const DEFAULT_MAX_BYTES: usize = 1536;
const DEFAULT_TAG_BITS: usize = 64;
const WEAK_BELOW_BITS: usize = 64;

/// A frame scheme as flags and files give it: unchecked, and perhaps incomplete.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FrameSpec {
    /// Pads or a cipher. It has no default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub keying: Option<Keying>,
    /// The longest payload; by default 1,536.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_bytes: Option<usize>,
    /// l; by default 64.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tag_bits: Option<usize>,
}

impl FrameSpec {
    /// Checks the fields and makes the scheme.
    pub fn build(&self) -> Result<FrameScheme> {
        FrameScheme::new(
            self.keying.ok_or(Error::Missing("--frames pads or --frames grain"))?,
            self.max_bytes.unwrap_or(DEFAULT_MAX_BYTES),
            self.tag_bits.unwrap_or(DEFAULT_TAG_BITS),
        )
    }

    /// Takes each field that `other` sets.
    #[must_use]
    pub fn overridden_by(self, other: Self) -> Self {
        Self {
            keying: other.keying.or(self.keying),
            max_bytes: other.max_bytes.or(self.max_bytes),
            tag_bits: other.tag_bits.or(self.tag_bits),
        }
    }
}

/// What the two ends of a link share: the keying, the longest payload and the tag length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameScheme {
    keying: Keying,
    max_bytes: usize,
    tag_bits: usize,
}

/// The parts of a well-formed frame. They prove nothing until a verifier has accepted it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SealedFrame<'a> {
    /// The first eight bytes.
    pub number: u64,
    /// What lies between the number and the tag.
    pub payload: &'a [u8],
    /// The last l/8 bytes.
    pub tag: u128,
}

impl FrameScheme {
    /// The bytes of a frame's number.
    pub const NUMBER_BYTES: usize = 8;
    /// The greatest `max_bytes`.
    pub const LONGEST_PAYLOAD: usize = 65_535;

    /// Checks `max_bytes`, and that the keying has tags of this length.
    pub fn new(keying: Keying, max_bytes: usize, tag_bits: usize) -> Result<Self> {
        let why = ", and send a longer message as several frames";
        check_range("--max-bytes", max_bytes, Self::LONGEST_PAYLOAD, why)?;
        let valid = match keying {
            Keying::Pads if !(8..=128).contains(&tag_bits) || !tag_bits.is_multiple_of(8) => {
                "a frame's tag is whole bytes, so use a multiple of 8 from 8 to 128"
            }
            Keying::Grain if tag_bits != grain::TAG_BITS => {
                "Grain's tag has 64 bits, so leave -l out, or use --frames pads for another length"
            }
            _ => return Ok(Self { keying, max_bytes, tag_bits }),
        };
        Err(Error::Parameter { name: "l", value: tag_bits, valid: valid.into() })
    }

    /// Pads or a cipher.
    pub fn keying(&self) -> Keying {
        self.keying
    }

    /// The longest payload.
    pub fn max_bytes(&self) -> usize {
        self.max_bytes
    }

    /// l, the width of a tag and of a pad.
    pub fn tag_bits(&self) -> usize {
        self.tag_bits
    }

    /// l/8.
    pub fn tag_bytes(&self) -> usize {
        self.tag_bits / 8
    }

    /// The bytes of a key on `s_axis_key`, its first number included.
    pub fn key_bytes(&self) -> usize {
        Self::NUMBER_BYTES
            + match self.keying {
                Keying::Pads => self.max_bytes + self.added_bytes(),
                Keying::Grain => grain::LINK_ID_BYTES + grain::SECRET_BYTES,
            }
    }

    /// The bytes that sealing adds to a payload: the number and the tag.
    pub fn added_bytes(&self) -> usize {
        Self::NUMBER_BYTES + self.tag_bytes()
    }

    /// The complete description from which [`FrameSpec::build`] makes this scheme again.
    pub fn spec(&self) -> FrameSpec {
        let Self { keying, max_bytes, tag_bits } = *self;
        FrameSpec { keying: Some(keying), max_bytes: Some(max_bytes), tag_bits: Some(tag_bits) }
    }

    /// Checks that a payload of this many bytes can be sealed.
    pub fn check_payload(&self, bytes: usize) -> Result<()> {
        if (1..=self.max_bytes).contains(&bytes) {
            return Ok(());
        }
        Err(Error::Payload { bytes, max_bytes: self.max_bytes })
    }

    /// Takes a frame apart, unless its payload is empty or too long.
    pub fn split<'a>(&self, sealed: &'a [u8]) -> Option<SealedFrame<'a>> {
        let (number, rest) = sealed.split_first_chunk()?;
        let (payload, tag) = rest.split_at(rest.len().checked_sub(self.tag_bytes())?);
        self.check_payload(payload.len()).ok()?;
        let tag = tag.iter().rfold(0, |value, &byte| value << 8 | u128::from(byte));
        Some(SealedFrame { number: u64::from_le_bytes(*number), payload, tag })
    }

    /// A forger's chance in one attempt, and what it rests on.
    pub fn guarantee(&self) -> String {
        let l = self.tag_bits;
        match self.keying {
            Keying::Pads => format!("2^-{l} for each attempt, against any computing power"),
            Keying::Grain => format!("about 2^-{l} for each attempt, while Grain-128AEADv2 stands"),
        }
    }

    /// A warning, if the tag is short enough to be guessed on a fast link.
    pub fn weakness(&self) -> Option<String> {
        let l = self.tag_bits;
        (l < WEAK_BELOW_BITS).then(|| {
            format!(
                "a tag of {l} bits can be guessed: about 2^{l} attempts find one, and a link \
                 carries millions a second. Use -l {WEAK_BELOW_BITS}, or count refused frames \
                 and change the key early"
            )
        })
    }
}

impl fmt::Display for FrameScheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { keying, max_bytes, tag_bits } = self;
        let plural = if *max_bytes == 1 { "" } else { "s" };
        write!(f, "frames of up to {max_bytes} byte{plural}, l = {tag_bits}, {keying} keying")
    }
}
