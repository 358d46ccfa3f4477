use std::borrow::Cow;
use std::fmt;

use zeroize::Zeroizing;

use super::ethernet::{self, Header};
use super::key_source::KeySource;
use super::scheme::FrameScheme;
use super::short_key::ShortKey;
use super::toeplitz::Toeplitz;
use super::{ascon, grain};
use crate::error::{Error, Result};

/// The key of one direction of one link. **Seal only one payload under each number.**
///
/// It is wiped when dropped, and `Debug` shows no secret.
#[derive(Clone)]
pub struct FrameKey {
    scheme: FrameScheme,
    first_number: u64,
    /// The key's bytes after the first number.
    secret: Zeroizing<Vec<u8>>,
    prepared: Prepared,
}

/// The secret in the form that its key source computes with.
#[derive(Clone)]
enum Prepared {
    Pads(Toeplitz),
    Grain(ShortKey),
    Ascon(ShortKey, Toeplitz),
}

impl Prepared {
    fn new(scheme: &FrameScheme, secret: &[u8]) -> Self {
        match scheme.key_source() {
            KeySource::Pads => Self::Pads(Toeplitz::new(secret)),
            KeySource::Grain => Self::Grain(ShortKey::new(secret)),
            KeySource::Ascon => {
                let key = ShortKey::new(secret);
                let hash = Toeplitz::new(&ascon::hash_key(&key, scheme.hash_key_bytes()));
                Self::Ascon(key, hash)
            }
        }
    }
}

impl FrameKey {
    /// From the bytes that a core takes on `s_axis_key`.
    pub fn from_bytes(scheme: &FrameScheme, bytes: &[u8]) -> Result<Self> {
        let (found, expected) = (bytes.len(), scheme.key_bytes());
        let parts = bytes.split_first_chunk().filter(|_| found == expected);
        let (first_number, secret) = parts.ok_or(Error::KeyBytes { found, expected })?;
        Ok(Self {
            scheme: scheme.clone(),
            first_number: u64::from_le_bytes(*first_number),
            secret: Zeroizing::new(secret.to_vec()),
            prepared: Prepared::new(scheme, secret),
        })
    }

    /// The bytes that a core takes on `s_axis_key`.
    pub fn to_bytes(&self) -> Zeroizing<Vec<u8>> {
        Zeroizing::new([&self.first_number.to_le_bytes()[..], &self.secret].concat())
    }

    /// The scheme.
    pub fn scheme(&self) -> &FrameScheme {
        &self.scheme
    }

    /// The number of a tagger's first frame, and the least that a verifier accepts.
    pub fn first_number(&self) -> u64 {
        self.first_number
    }

    /// The same secret with another first number, as after a restart.
    #[must_use]
    pub fn starting_at(self, first_number: u64) -> Self {
        Self { first_number, ..self }
    }

    /// For an Ascon key, the long key of [`FrameScheme::inside_ascon`] that the cipher makes of it.
    pub fn inside_ascon(&self) -> Option<Self> {
        let Prepared::Ascon(key, hash) = &self.prepared else { return None };
        Some(Self {
            scheme: self.scheme.inside_ascon()?,
            first_number: self.first_number,
            secret: ascon::hash_key(key, self.scheme.hash_key_bytes()),
            prepared: Prepared::Pads(hash.clone()),
        })
    }

    /// For an Ascon key, the pad that the cipher makes for this number. It is as secret as the key.
    pub fn ascon_pad(&self, number: u64) -> Option<u128> {
        let Prepared::Ascon(key, _) = &self.prepared else { return None };
        Some(ascon::pad(key, number).into())
    }

    /// The tag of a payload. `pad` is the number's l-bit pad; a cipher makes its own and ignores it.
    pub fn tag(&self, number: u64, pad: u128, payload: &[u8]) -> Result<u128> {
        let (header, body) = self.header_and_body(payload)?;
        self.tag_of_parts(number, pad, header, &body)
    }

    /// The frame as it goes on the link: number ‖ payload ‖ tag, or the Ethernet form of that.
    pub fn seal(&self, number: u64, pad: u128, payload: &[u8]) -> Result<Vec<u8>> {
        let (header, body) = self.header_and_body(payload)?;
        let tag = self.tag_of_parts(number, pad, header, &body)?.to_le_bytes();
        let header = header.as_ref().map_or(&[][..], |header| header.as_flattened());
        Ok([header, &number.to_le_bytes(), &body, &tag[..self.scheme.tag_bytes()]].concat())
    }

    fn header_and_body<'a>(&self, payload: &'a [u8]) -> Result<(Option<Header>, Cow<'a, [u8]>)> {
        self.scheme.check_payload(payload.len())?;
        if !self.scheme.is_ethernet() {
            return Ok((None, payload.into()));
        }
        let (header, body) = ethernet::header_and_body(payload);
        Ok((Some(header), body))
    }

    fn tag_of_parts(
        &self,
        number: u64,
        pad: u128,
        header: Option<Header>,
        body: &[u8],
    ) -> Result<u128> {
        let (hash, pad) = match &self.prepared {
            Prepared::Pads(hash) => (hash, pad),
            Prepared::Grain(key) => return Ok(grain::tag(key, number, body)),
            Prepared::Ascon(key, hash) => (hash, ascon::pad(key, number).into()),
        };
        let (found, expected) = (128 - pad.leading_zeros() as usize, self.scheme.tag_bits());
        if found > expected {
            return Err(Error::Width { what: "pad", found, expected });
        }
        // The number is hashed first, wherever it travels.
        let number = number.to_le_bytes();
        let head: &[_] = match header {
            Some([first, second]) => &[number, first, second],
            None => &[number],
        };
        Ok(pad ^ hash.hash(head, body, expected))
    }
}

impl fmt::Debug for FrameKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FrameKey({}, from number {})", self.scheme, self.first_number)
    }
}
