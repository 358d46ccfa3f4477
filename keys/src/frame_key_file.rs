use std::fmt;
use std::path::Path;

use rmauth_golden::{FrameKey, FrameScheme, FrameVerdict, FrameVerifier};

use crate::error::{Error, Result};
use crate::export::Export;
use crate::format::{AnyKey, State};
use crate::pad::{FrameNumber, Pad};
use crate::store::Store;

/// An open key file for frames. Any number of processes may have it open at once.
///
/// Each call waits for the disk once, so pass as many frames as are at hand.
pub struct FrameKeyFile {
    pub(crate) store: Store,
    pub(crate) key: FrameKey,
}

/// How far a frame key has been used. `None` stands for past the last number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct FrameKeyStatus {
    /// The number of the next frame that the file seals, or would have sealed.
    pub next_number: Option<u64>,
    /// The least number that the file still accepts.
    pub accepts_from: Option<u64>,
    /// Whether the file refuses to seal.
    pub verify_only: bool,
}

impl FrameKeyFile {
    /// Opens a key file, which must be writable, without reading its pads.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        match Store::open(path.as_ref())? {
            (store, AnyKey::Frame(key)) => Ok(Self { store, key }),
            (store, AnyKey::Word(_)) => Err(Error::other_kind(&store.path, "words", "frames")),
        }
    }

    /// The scheme that the key was made for.
    pub fn scheme(&self) -> &FrameScheme {
        self.key.scheme()
    }

    /// The key. Its first number is 0, however far the file has got.
    pub fn key(&self) -> &FrameKey {
        &self.key
    }

    /// The number of pads, used or not. A key for a cipher has none.
    pub fn pads(&self) -> Option<u64> {
        Some(self.store.layout.pads).filter(|&pads| pads > 0)
    }

    /// How far the file has got in sealing and in verifying.
    pub fn status(&mut self) -> Result<FrameKeyStatus> {
        let State { next, verify_only, accepts_from } = self.store.lock()?.state();
        let (next_number, accepts_from) = (next.try_into().ok(), accepts_from.try_into().ok());
        Ok(FrameKeyStatus { next_number, accepts_from, verify_only })
    }

    /// Moves up to `number`, so that the file neither seals nor accepts a lower one. That is on disk
    /// on return. It is an error if the file's next number is higher, or for a file that only
    /// verifies, the lowest that it accepts.
    pub fn skip_to(&mut self, number: u64) -> Result<FrameKeyStatus> {
        let (path, target) = (self.store.path.clone(), u128::from(number));
        if let Some(pads) = self.pads().filter(|&pads| number >= pads) {
            return Err(Error::PastLastPad { path, asked: number, last: pads - 1 });
        }
        let mut locked = self.store.lock()?;
        let State { next, verify_only, accepts_from } = locked.state();
        let at = if verify_only { accepts_from } else { next };
        if target < at {
            return Err(Error::MovesDown { path, at, asked: number });
        }
        // A plain copy may be a verifier that has yet to see a frame, so both of its numbers move.
        let next = if verify_only { next } else { target };
        locked.commit(State { next, verify_only, accepts_from: accepts_from.max(target) }, &[])?;
        drop(locked);
        self.status()
    }

    /// Checks that `count` more frames could be sealed now, and spends nothing.
    pub fn check_supply(&mut self, count: usize) -> Result<()> {
        self.store.lock()?.next_numbers(count).map(drop)
    }

    /// Takes the next `count` numbers, or none if too few are left. Their use is on disk on return.
    pub fn reserve(&mut self, count: usize) -> Result<Vec<FrameNumber>> {
        let has_pads = self.pads().is_some();
        let mut locked = self.store.lock()?;
        let numbers = locked.next_numbers(count)?;
        let pads = if has_pads { locked.pads(numbers.start as u64, count)? } else { Vec::new() };
        locked.commit(State { next: numbers.end, ..locked.state() }, &[])?;
        let pads = pads.iter().map(Pad::value).chain(std::iter::repeat(0));
        Ok(numbers.zip(pads).map(|(number, pad)| FrameNumber::new(number as u64, pad)).collect())
    }

    /// Seals each payload under a fresh number. If some pads are left and too few, it seals the
    /// first payloads only. If one is empty or too long, it seals none.
    pub fn seal(&mut self, payloads: &[impl AsRef<[u8]>]) -> Result<Vec<Vec<u8>>> {
        payloads
            .iter()
            .try_for_each(|payload| self.scheme().check_payload(payload.as_ref().len()))?;
        let numbers = Error::while_pads_last(payloads.len(), |count| self.reserve(count))?;
        let pairs = numbers.iter().zip(payloads);
        pairs
            .map(|(n, payload)| Ok(self.key.seal(n.number(), n.pad(), payload.as_ref())?))
            .collect()
    }

    /// Checks each frame. Every acceptance is on disk on return, so none can be repeated.
    pub fn verify(&mut self, frames: &[impl AsRef<[u8]>]) -> Result<Vec<FrameVerdict>> {
        let mut verifier = FrameVerifier::new(self.key.clone());
        self.verify_with(frames, |sealed, pad| Ok(verifier.verify(sealed, |_| pad)))
    }

    /// Like [`FrameKeyFile::verify`], but `verify` gives the verdict on each frame, with its
    /// number's pad if there is one: on a board, say. A number that the file has passed is replayed
    /// whatever it says. The file stays locked meanwhile. If it fails, nothing is accepted.
    pub fn verify_with<E: From<Error>>(
        &mut self,
        frames: &[impl AsRef<[u8]>],
        mut verify: impl FnMut(&[u8], Option<u128>) -> Result<FrameVerdict, E>,
    ) -> Result<Vec<FrameVerdict>, E> {
        let (pads, numbers) = (self.store.layout.pads, self.store.layout.numbers());
        let mut locked = self.store.lock()?;
        let (mut state, mut verdicts) = (locked.state(), Vec::with_capacity(frames.len()));
        for sealed in frames.iter().map(AsRef::as_ref) {
            let number = self.key.scheme().split(sealed).map(|frame| frame.number);
            let pad = number.filter(|&number| number < pads).map(|n| locked.pad(n)).transpose()?;
            verdicts.push(match (number, verify(sealed, pad.map(|(pad, _)| pad.value()))?) {
                (None, _) => FrameVerdict::Malformed,
                (Some(number), _) if u128::from(number) < state.accepts_from => {
                    FrameVerdict::Replayed
                }
                (Some(number), _) if u128::from(number) >= numbers => FrameVerdict::Forged,
                (Some(number), FrameVerdict::Authentic) => {
                    state = State {
                        accepts_from: u128::from(number) + 1,
                        ..state.having_accepted(number)
                    };
                    FrameVerdict::Authentic
                }
                (_, refusal) => refusal,
            });
        }
        if state != locked.state() {
            locked.commit(state, &[])?;
        }
        Ok(verdicts)
    }

    /// Starts an export of this key for `$readmemh`.
    pub fn export(&mut self) -> Export<'_> {
        Export::new(&mut self.store, AnyKey::Frame(self.key.clone()))
    }
}

impl fmt::Debug for FrameKeyFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameKeyFile").field("path", &self.store.path).finish_non_exhaustive()
    }
}
