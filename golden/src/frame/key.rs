use std::fmt;

use zeroize::Zeroizing;

use super::grain;
use super::keying::Keying;
use super::scheme::FrameScheme;
use super::toeplitz::Toeplitz;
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
    /// Under Grain, each frame has a hash key of its own.
    hash: Option<Toeplitz>,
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
            hash: (scheme.keying() == Keying::Pads).then(|| Toeplitz::new(secret)),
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

    /// The tag of a payload. `pad` is the number's l-bit pad; Grain makes its own and ignores it.
    pub fn tag(&self, number: u64, pad: u128, payload: &[u8]) -> Result<u128> {
        self.scheme.check_payload(payload.len())?;
        let Some(hash) = &self.hash else {
            return Ok(grain::tag(&self.secret, number, payload));
        };
        let (found, expected) = (128 - pad.leading_zeros() as usize, self.scheme.tag_bits());
        if found > expected {
            return Err(Error::Width { what: "pad", found, expected });
        }
        Ok(pad ^ hash.hash(&[number.to_le_bytes()], payload, expected))
    }

    /// The frame as it goes on the link: number ‖ payload ‖ tag.
    pub fn seal(&self, number: u64, pad: u128, payload: &[u8]) -> Result<Vec<u8>> {
        let tag = self.tag(number, pad, payload)?.to_le_bytes();
        Ok([&number.to_le_bytes(), payload, &tag[..self.scheme.tag_bytes()]].concat())
    }
}

impl fmt::Debug for FrameKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FrameKey({}, from number {})", self.scheme, self.first_number)
    }
}
