use std::fmt;

use serde::Serialize;
use subtle::ConstantTimeEq;

use super::key::FrameKey;
use super::scheme::SealedFrame;

/// What a verifier says of a frame. Of the three refusals, the last listed that applies is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FrameVerdict {
    /// The number is fresh and the tag is right.
    Authentic,
    /// The tag is wrong, or the number has no pad.
    Forged,
    /// The number is below the key's first, or not above every accepted one.
    Replayed,
    /// The frame is too short, too long, or [unsealed](crate::FrameScheme::is_unsealed).
    Malformed,
}

impl FrameVerdict {
    /// The word that reports use, and that follows `frame_` in a port's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Authentic => "authentic",
            Self::Forged => "forged",
            Self::Replayed => "replayed",
            Self::Malformed => "malformed",
        }
    }
}

impl fmt::Display for FrameVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The receiving end of a link. It remembers the highest number accepted, in memory only.
///
/// ```
/// use rmauth_golden::{FrameKey, FrameScheme, FrameVerdict, FrameVerifier, Keying};
///
/// let scheme = FrameScheme::new(Keying::Grain, 1536, 64)?;
/// let key = FrameKey::from_bytes(&scheme, &[0; 28])?; // A real secret is random.
/// let sealed = key.seal(0, 0, b"open the valve")?;
/// let mut verifier = FrameVerifier::new(key);
/// assert_eq!(verifier.open(&sealed, |_| None).unwrap().payload, b"open the valve");
/// assert_eq!(verifier.verify(&sealed, |_| None), FrameVerdict::Replayed);
/// # Ok::<(), rmauth_golden::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FrameVerifier {
    key: FrameKey,
    next_number: Option<u64>,
}

impl FrameVerifier {
    /// A verifier that accepts numbers from the key's first on.
    pub fn new(key: FrameKey) -> Self {
        Self { next_number: Some(key.first_number()), key }
    }

    /// The key.
    pub fn key(&self) -> &FrameKey {
        &self.key
    }

    /// The least number that is still fresh. `None` once 2^64 − 1 was accepted.
    pub fn next_number(&self) -> Option<u64> {
        self.next_number
    }

    /// Refuses from now on what it would if `number` had been accepted.
    pub fn pass(&mut self, number: u64) {
        if self.is_fresh(number) {
            self.next_number = number.checked_add(1);
        }
    }

    fn is_fresh(&self, number: u64) -> bool {
        self.next_number.is_some_and(|next| number >= next)
    }

    /// Checks a frame. `pad` gives a number's pad if there is one; a cipher never calls it.
    pub fn verify(&mut self, sealed: &[u8], pad: impl FnOnce(u64) -> Option<u128>) -> FrameVerdict {
        self.open(sealed, pad).err().unwrap_or(FrameVerdict::Authentic)
    }

    /// Like [`FrameVerifier::verify`], but gives an authentic frame's number and payload.
    pub fn open<'a>(
        &mut self,
        sealed: &'a [u8],
        pad: impl FnOnce(u64) -> Option<u128>,
    ) -> Result<SealedFrame<'a>, FrameVerdict> {
        let frame = self.key.scheme().split(sealed).ok_or(FrameVerdict::Malformed)?;
        if !self.is_fresh(frame.number) {
            return Err(FrameVerdict::Replayed);
        }
        let pad = if self.key.scheme().needs_pads() { pad(frame.number) } else { Some(0) };
        let pad = pad.ok_or(FrameVerdict::Forged)?;
        let tag = self.key.tag(frame.number, pad, &frame.delivered());
        if !tag.is_ok_and(|tag| tag.ct_eq(&frame.tag).into()) {
            return Err(FrameVerdict::Forged);
        }
        self.pass(frame.number);
        Ok(frame)
    }
}
