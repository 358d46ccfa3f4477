mod locked;

use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};

use rmauth_golden::{Bits, Key, Scheme};

use self::locked::Locked;
use crate::error::{Error, Result};
use crate::format::{self, Header, State};
use crate::message::{Message, Verdict};
use crate::pad::Pad;

/// An open key file. Any number of processes may have it open at once.
///
/// Each call waits for the disk once, so pass as many messages as are at hand.
pub struct KeyFile {
    file: File,
    path: PathBuf,
    header: Header,
}

impl KeyFile {
    /// Opens a key file, which must be writable, without reading its pads.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = File::options().read(true).write(true).open(path).map_err(Error::io(path))?;
        let metadata = file.metadata().map_err(Error::io(path))?;
        if !metadata.is_file() {
            return Err(Error::NotAKeyFile(path.into()));
        }
        // Windows makes a read fail while another process holds the lock.
        file.lock_shared().map_err(Error::io(path))?;
        let header = Header::read(&file, metadata.len(), path)?;
        file.unlock().map_err(Error::io(path))?;
        Ok(Self { file, path: path.into(), header })
    }

    /// The scheme that the key was made for.
    pub fn scheme(&self) -> &Scheme {
        self.key().scheme()
    }

    /// The selection key.
    pub fn key(&self) -> &Key {
        &self.header.key
    }

    /// The number of pads, used or not.
    pub fn pads(&self) -> u64 {
        self.header.pads
    }

    /// How many more messages this file can tag, or `None` if it is the verifying end's copy.
    pub fn pads_left(&mut self) -> Result<Option<u64>> {
        let state = self.lock()?.state()?;
        Ok((!state.verify_only).then(|| self.pads() - state.next_pad))
    }

    /// Whether users other than the owner have any access to the file. Known only on Unix.
    pub fn is_exposed(&self) -> bool {
        #[cfg(unix)]
        if let Ok(metadata) = self.file.metadata() {
            return std::os::unix::fs::MetadataExt::mode(&metadata) & 0o077 != 0;
        }
        false
    }

    /// Takes the next `count` pads, or none if too few are left. Their use is on disk on return.
    pub fn reserve(&mut self, count: usize) -> Result<Vec<Pad>> {
        let locked = self.lock()?;
        let state = locked.state()?;
        let (needed, left) = (count as u64, locked.0.pads() - state.next_pad);
        if state.verify_only {
            return Err(Error::VerifyOnly(locked.0.path.clone()));
        } else if needed > left {
            return Err(Error::OutOfPads { path: locked.0.path.clone(), needed, left });
        }
        let pads = locked.pads(state.next_pad, count)?;
        locked.set_state(State { next_pad: state.next_pad + needed, ..state })?;
        locked.sync()?;
        Ok(pads.into_iter().map(|(pad, _)| pad).collect())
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
    pub fn tag_while_pads_last(&mut self, mut sources: &[Bits]) -> Result<Vec<Message>> {
        loop {
            match self.tag(sources) {
                // Another process may take those too, hence the loop.
                Err(Error::OutOfPads { left: left @ 1.., .. }) => {
                    sources = &sources[..left as usize]
                }
                outcome => return outcome,
            }
        }
    }

    /// Judges each message. Every acceptance is on disk on return, so none can be repeated.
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
        let locked = self.lock()?;
        let state = locked.state()?;
        let mut accepted = std::collections::BTreeSet::new();
        let mut verdicts = Vec::with_capacity(messages.len());
        for message in messages {
            if message.index >= locked.0.pads() {
                verdicts.push(Verdict::NoSuchPad);
                continue;
            }
            let (pad, awaited) = locked.pads(message.index, 1)?.remove(0);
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
            // A pad that this file never handed out shows that another copy is the tagger.
            if newest >= state.next_pad && !state.verify_only {
                locked.set_state(State { verify_only: true, ..state })?;
            }
            for index in accepted {
                locked.write(locked.0.header.record_offset(index), &[format::ACCEPTED])?;
            }
            locked.sync()?;
        }
        Ok(verdicts)
    }

    /// Takes `&mut`, because threads that share one handle would share its lock.
    fn lock(&mut self) -> Result<Locked<'_>> {
        self.file.lock().map_err(Error::io(&self.path))?;
        Ok(Locked(self))
    }
}

impl fmt::Debug for KeyFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyFile").field("path", &self.path).finish_non_exhaustive()
    }
}
