use std::borrow::Cow;
use std::fmt;

use super::ethernet;
use super::key_source::KeySource;
use super::keying::Keying;
use super::short_key::{ShortKey, little_endian};
use super::spec::FrameSpec;
use crate::error::{Error, Result, check_range};

const WEAK_BELOW_BITS: usize = 64;

/// What the two ends of a link share: the key source, the longest payload, the tag length and the
/// layout of a sealed frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameScheme {
    key_source: KeySource,
    max_bytes: usize,
    tag_bits: usize,
    ethernet: bool,
}

/// The parts of a well-formed frame. They prove nothing until a verifier has accepted it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SealedFrame<'a> {
    /// An Ethernet frame's destination and source. Other frames have none.
    pub addresses: &'a [u8],
    /// The frame's number.
    pub number: u64,
    /// What lies between the number and the tag. See also [`SealedFrame::delivered`].
    pub payload: &'a [u8],
    /// The last l/8 bytes.
    pub tag: u128,
}

impl<'a> SealedFrame<'a> {
    /// What a verifier delivers: any addresses, then the payload.
    pub fn delivered(&self) -> Cow<'a, [u8]> {
        match self.addresses {
            [] => self.payload.into(),
            addresses => [addresses, self.payload].concat().into(),
        }
    }
}

impl FrameScheme {
    /// The bytes of a frame's number.
    pub const NUMBER_BYTES: usize = 8;
    /// The greatest `max_bytes`.
    pub const LONGEST_PAYLOAD: usize = 65_535;
    /// The bytes of an Ethernet frame's destination and source.
    pub const ETHERNET_ADDRESS_BYTES: usize = 12;
    /// What follows the addresses of a sealed Ethernet frame: an EtherType, a subtype and a version.
    pub const ETHERNET_MARKER: [u8; 4] = [0x88, 0xb5, 0x52, 0x01];
    /// A shorter Ethernet frame is filled with zeros to this length before it is sealed.
    pub const SHORTEST_ETHERNET_FRAME: usize = 60;

    /// Checks `max_bytes`, and that the keying has tags of this length. A [`FrameSpec`] can also
    /// choose Ascon and Ethernet.
    pub fn new(keying: Keying, max_bytes: usize, tag_bits: usize) -> Result<Self> {
        Self::checked(keying.into(), max_bytes, tag_bits, false)
    }

    pub(super) fn checked(
        key_source: KeySource,
        max_bytes: usize,
        tag_bits: usize,
        ethernet: bool,
    ) -> Result<Self> {
        if ethernet {
            check_ethernet(key_source, max_bytes)?;
        }
        let why = ", and send a longer message as several frames";
        check_range("--max-bytes", max_bytes, Self::LONGEST_PAYLOAD, why)?;
        check_tag_bits(key_source, tag_bits)?;
        Ok(Self { key_source, max_bytes, tag_bits, ethernet })
    }

    /// Where the hash key and the pads come from.
    pub fn key_source(&self) -> KeySource {
        self.key_source
    }

    /// How the tag is built. Ascon's is built as that of pads, so this tells neither the key's
    /// length nor who supplies the pads: ask [`Self::key_bytes`] and [`Self::needs_pads`].
    pub fn keying(&self) -> Keying {
        self.key_source.keying()
    }

    /// Whether the user supplies a pad for each number: to a core's pad ports, or as an argument.
    pub fn needs_pads(&self) -> bool {
        self.key_source.needs_pads()
    }

    /// Whether payloads and sealed frames are Ethernet frames, without preamble or FCS.
    pub fn is_ethernet(&self) -> bool {
        self.ethernet
    }

    /// For an Ethernet scheme, the plain one that seals the frame with its marker.
    pub fn inside_ethernet(&self) -> Option<Self> {
        let max_bytes = self.max_bytes + Self::ETHERNET_MARKER.len();
        self.ethernet.then_some(Self { max_bytes, ethernet: false, ..*self })
    }

    /// For an Ascon scheme, the `pads` scheme whose hash key and pads the cipher makes.
    pub fn inside_ascon(&self) -> Option<Self> {
        match self.key_source {
            KeySource::Ascon => Some(Self { key_source: KeySource::Pads, ..*self }),
            KeySource::Pads | KeySource::Grain => None,
        }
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
            + match self.key_source.cipher() {
                Some(_) => ShortKey::BYTES,
                None => self.hash_key_bytes(),
            }
    }

    /// The bytes of a hash key that serves every number: as many as the longest sealed frame has.
    pub(super) fn hash_key_bytes(&self) -> usize {
        self.sealed_bytes(self.max_bytes)
    }

    /// The bytes that sealing adds to a payload: the number, the tag and any Ethernet marker.
    pub fn added_bytes(&self) -> usize {
        let marker = if self.ethernet { Self::ETHERNET_MARKER.len() } else { 0 };
        marker + Self::NUMBER_BYTES + self.tag_bytes()
    }

    /// The length of a sealed payload, with the zeros that fill a short Ethernet frame.
    pub fn sealed_bytes(&self, payload_bytes: usize) -> usize {
        let shortest = if self.ethernet { Self::SHORTEST_ETHERNET_FRAME } else { 0 };
        payload_bytes.max(shortest) + self.added_bytes()
    }

    /// The complete description from which [`FrameSpec::build`] makes this scheme again.
    pub fn spec(&self) -> FrameSpec {
        FrameSpec {
            max_bytes: Some(self.max_bytes),
            tag_bits: Some(self.tag_bits),
            ethernet: self.ethernet.then_some(true),
            ..self.key_source.into()
        }
    }

    /// Checks that a payload of this many bytes can be sealed.
    pub fn check_payload(&self, bytes: usize) -> Result<()> {
        if (1..=self.max_bytes).contains(&bytes) {
            return Ok(());
        }
        Err(Error::Payload { bytes, max_bytes: self.max_bytes })
    }

    /// Whether this is an Ethernet scheme and the frame has no marker, as other traffic on the
    /// link has none. Report such a frame as `unsealed`, although its verdict is `Malformed`.
    pub fn is_unsealed(&self, frame: &[u8]) -> bool {
        self.ethernet && ethernet::split_at_marker(frame).is_none()
    }

    /// Takes a frame apart, unless it is unsealed, too short or too long.
    pub fn split<'a>(&self, sealed: &'a [u8]) -> Option<SealedFrame<'a>> {
        if !(self.sealed_bytes(1)..=self.sealed_bytes(self.max_bytes)).contains(&sealed.len()) {
            return None;
        }
        let (addresses, rest) =
            if self.ethernet { ethernet::split_at_marker(sealed)? } else { (&[][..], sealed) };
        let (number, rest) = rest.split_first_chunk()?;
        let (payload, tag) = rest.split_at(rest.len() - self.tag_bytes());
        let (number, tag) = (u64::from_le_bytes(*number), little_endian(tag));
        Some(SealedFrame { addresses, number, payload, tag })
    }

    /// A forger's chance in one attempt, and what it rests on.
    pub fn guarantee(&self) -> String {
        let l = self.tag_bits;
        match self.key_source.cipher() {
            None => format!("2^-{l} for each attempt, against any computing power"),
            Some(cipher) => format!("about 2^-{l} for each attempt, assuming {cipher} is secure"),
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

fn check_ethernet(key_source: KeySource, max_bytes: usize) -> Result<()> {
    let shortest = FrameScheme::SHORTEST_ETHERNET_FRAME;
    let longest = FrameScheme::LONGEST_PAYLOAD - FrameScheme::ETHERNET_MARKER.len();
    match key_source.keying() {
        Keying::Grain => Err(Error::Conflict(
            "Grain starts afresh for each frame and cannot keep up with the wire: --ethernet \
             needs --frames ascon or --frames pads",
        )),
        Keying::Pads if (shortest..=longest).contains(&max_bytes) => Ok(()),
        Keying::Pads => {
            let valid = format!("with --ethernet, use {shortest} to {longest}");
            Err(Error::Parameter { name: "--max-bytes", value: max_bytes, valid })
        }
    }
}

fn check_tag_bits(key_source: KeySource, tag_bits: usize) -> Result<()> {
    let valid = match key_source.cipher() {
        None if !(8..=128).contains(&tag_bits) || !tag_bits.is_multiple_of(8) => {
            "a frame's tag is whole bytes, so use a multiple of 8 from 8 to 128".into()
        }
        Some(_) if tag_bits != ShortKey::TAG_BITS => format!(
            "with --frames {key_source} the tag has {} bits, so leave -l out, or use --frames \
             pads for another length",
            ShortKey::TAG_BITS
        ),
        _ => return Ok(()),
    };
    Err(Error::Parameter { name: "l", value: tag_bits, valid })
}

impl fmt::Display for FrameScheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { key_source, max_bytes, tag_bits, ethernet } = self;
        let frames = if *ethernet { "Ethernet frames" } else { "frames" };
        let plural = if *max_bytes == 1 { "" } else { "s" };
        write!(f, "{frames} of up to {max_bytes} byte{plural}, l = {tag_bits}, {key_source} keying")
    }
}
