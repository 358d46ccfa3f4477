use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use rmauth_golden::{Bits, Key, Scheme};

use crate::error::{Error, Result};
use crate::export::Export;
use crate::format::{AnyKey, State};
use crate::message::{Message, Verdict};
use crate::pad::Pad;
use crate::store::Store;

/// An open key file for sources of M bits. Any number of processes may have it open at once.
///
/// Each call waits for the disk once, so pass as many messages as are at hand.
pub struct KeyFile {
    pub(crate) store: Store,
    pub(crate) key: Key,
}

impl KeyFile {
    /// Opens a key file, which must be writable, without reading its pads.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        match Store::open(path.as_ref())? {
            (store, AnyKey::Word(key)) => Ok(Self { store, key }),
            (store, AnyKey::Frame(_)) => Err(Error::other_kind(&store.path, "frames", "words")),
        }
    }

    /// The scheme that the key was made for.
    pub fn scheme(&self) -> &Scheme {
        self.key().scheme()
    }

    /// The selection key.
    pub fn key(&self) -> &Key {
        &self.key
    }

    /// The number of pads, used or not.
    pub fn pads(&self) -> u64 {
        self.store.layout.pads
    }

    /// How many more messages this file can tag, or `None` if it is the verifying end's copy.
    pub fn pads_left(&mut self) -> Result<Option<u64>> {
        let state = self.store.lock()?.state();
        Ok((!state.verify_only).then(|| self.pads() - state.next as u64))
    }

    /// Whether users other than the owner have any access to the file. Known only on Unix.
    pub fn is_exposed(&self) -> bool {
        self.store.is_exposed()
    }

    /// Checks that `count` more sources could be tagged now, and spends nothing.
    pub fn check_supply(&mut self, count: usize) -> Result<()> {
        self.store.lock()?.next_numbers(count).map(drop)
    }

    /// Takes the next `count` pads, or none if too few are left. Their use is on disk on return.
    pub fn reserve(&mut self, count: usize) -> Result<Vec<Pad>> {
        let mut locked = self.store.lock()?;
        let numbers = locked.next_numbers(count)?;
        let pads = locked.pads(numbers.start as u64, count)?;
        locked.commit(State { next: numbers.end, ..locked.state() }, &[])?;
        Ok(pads)
    }

    /// Tags each source under a fresh pad.
    pub fn tag(&mut self, sources: &[Bits]) -> Result<Vec<Message>> {
        let expected = self.scheme().code().source_bits();
        if let Some(found) = sources.iter().map(Bits::width).find(|&width| width != expected) {
            return Err(rmauth_golden::Error::Width { what: "source", found, expected }.into());
        }
        let pads = self.reserve(sources.len())?;
        let message = |(pad, source): (&Pad, &Bits)| {
            let tag = self.key().tag(pad.bits(), source)?;
            Ok(Message { index: pad.index(), source: source.clone(), tag })
        };
        pads.iter().zip(sources).map(message).collect()
    }

    /// Like [`KeyFile::tag`], but if some pads are left and too few, tags the first sources only.
    pub fn tag_while_pads_last(&mut self, sources: &[Bits]) -> Result<Vec<Message>> {
        Error::while_pads_last(sources.len(), |count| self.tag(&sources[..count]))
    }

    /// Checks each message. Every acceptance is on disk on return, so none can be repeated.
    pub fn verify(&mut self, messages: &[Message]) -> Result<Vec<Verdict>> {
        let key = self.key().clone();
        self.verify_with(messages, |message, pad| {
            Ok(key.verify(pad, &message.source, &message.tag)?)
        })
    }

    /// Like [`KeyFile::verify`], but `is_authentic` compares the tags, given a message and its
    /// pad: on a board, say. The file stays locked meanwhile. If it fails, nothing is accepted.
    pub fn verify_with<E: From<Error>>(
        &mut self,
        messages: &[Message],
        mut is_authentic: impl FnMut(&Message, &Bits) -> Result<bool, E>,
    ) -> Result<Vec<Verdict>, E> {
        let pads = self.pads();
        let mut locked = self.store.lock()?;
        let mut accepted = BTreeSet::new();
        let mut verdicts = Vec::with_capacity(messages.len());
        for message in messages {
            if message.index >= pads {
                verdicts.push(Verdict::NoSuchPad);
                continue;
            }
            let (pad, awaited) = locked.pad(message.index)?;
            verdicts.push(if !awaited || accepted.contains(&message.index) {
                Verdict::Replayed
            } else if is_authentic(message, pad.bits())? {
                accepted.insert(message.index);
                Verdict::Authentic
            } else {
                Verdict::Forged
            });
        }
        if let Some(&newest) = accepted.last() {
            locked.commit(locked.state().having_accepted(newest), &Vec::from_iter(accepted))?;
        }
        Ok(verdicts)
    }

    /// Starts an export of this key for `$readmemh`.
    pub fn export(&mut self) -> Export<'_> {
        Export::new(&mut self.store, AnyKey::Word(self.key.clone()))
    }
}

impl fmt::Debug for KeyFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyFile").field("path", &self.store.path).finish_non_exhaustive()
    }
}
