//! Reads and writes the parts of a key file that change.

use std::fs::File;
use std::io::{ErrorKind, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use zeroize::Zeroizing;

use super::Store;
use crate::error::{Error, Result};
use crate::format::{self, State};
use crate::pad::Pad;

/// Sole access to the file. The system releases the lock if the process dies.
pub(crate) struct Locked<'a>(&'a mut Store);

impl<'a> Locked<'a> {
    /// Checks that this is still the file that was opened, and no earlier copy of it.
    pub(super) fn new(store: &'a mut Store) -> Result<Self> {
        let locked = Self(store);
        locked.check_same_key()?;
        let layout = &locked.0.layout;
        let bytes = locked.read(format::STATE_OFFSET, layout.version.state_bytes())?;
        let state = layout.decode_state(&bytes, &locked.0.path)?;
        let forgotten = locked.0.accepted.map(|index| locked.pad(index)).transpose()?;
        if !state.follows(locked.0.seen) || forgotten.is_some_and(|(_, awaited)| awaited) {
            return Err(locked.changed("put back to an earlier state"));
        }
        locked.0.seen = state;
        Ok(locked)
    }

    fn check_same_key(&self) -> Result<()> {
        let layout = &self.0.layout;
        if !self.0.is_in_place() {
            return Err(self.changed("moved, removed or replaced"));
        }
        let (offset, expected) = layout.fingerprint();
        if *self.read(offset, expected.len())? != *expected {
            return Err(self.changed("rewritten"));
        }
        Ok(())
    }

    fn changed(&self, how: &'static str) -> Error {
        Error::Changed { path: self.0.path.clone(), how }
    }

    pub(crate) fn state(&self) -> State {
        self.0.seen
    }

    /// The next `count` numbers to tag with. They are not spent until [`Locked::commit`].
    pub(crate) fn next_numbers(&self, count: usize) -> Result<Range<u128>> {
        let (path, State { next, verify_only, .. }) = (self.0.path.clone(), self.state());
        let (needed, left) = (count as u64, self.0.layout.numbers() - next);
        if verify_only {
            Err(Error::VerifyOnly(path))
        } else if u128::from(needed) <= left {
            Ok(next..next + u128::from(needed))
        } else if self.0.layout.pads == 0 {
            Err(Error::OutOfNumbers(path))
        } else {
            Err(Error::OutOfPads { path, needed, left: left as u64 })
        }
    }

    /// A pad, and whether its message is still awaited.
    pub(crate) fn pad(&self, index: u64) -> Result<(Pad, bool)> {
        Ok(self.records(index, 1)?.remove(0))
    }

    pub(crate) fn pads(&self, first: u64, count: usize) -> Result<Vec<Pad>> {
        Ok(self.records(first, count)?.into_iter().map(|(pad, _)| pad).collect())
    }

    fn records(&self, first: u64, count: usize) -> Result<Vec<(Pad, bool)>> {
        let Store { layout, path, .. } = &*self.0;
        let size = format::record_bytes(layout.tag_bits);
        let bytes = self.read(layout.record_offset(first), count * size)?;
        let decode = |(index, record)| {
            let decoded = format::decode_record(index, record, layout.tag_bits);
            let (bits, awaited) = decoded.ok_or_else(|| Error::damaged(path, "a pad"))?;
            Ok((Pad::new(index, bits), awaited))
        };
        (first..).zip(bytes.chunks(size)).map(decode).collect()
    }

    /// Records a state and the pads whose messages were accepted, and waits for the disk.
    pub(crate) fn commit(&mut self, state: State, accepted: &[u64]) -> Result<()> {
        // A copy takes no lock, so look before touching another key's file, and again after.
        self.check_same_key()?;
        if state != self.state() {
            self.write(format::STATE_OFFSET, &state.encode(self.0.layout.version))?;
        }
        for &index in accepted {
            self.write(self.0.layout.record_offset(index), &[format::ACCEPTED])?;
        }
        self.0.file.sync_data().map_err(Error::io(&self.0.path))?;
        (self.0.seen, self.0.accepted) = (state, accepted.last().copied().or(self.0.accepted));
        self.check_same_key()
    }

    fn read(&self, offset: u64, length: usize) -> Result<Zeroizing<Vec<u8>>> {
        let mut bytes = Zeroizing::new(vec![0; length]);
        match self.at(offset)?.read_exact(&mut bytes) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                Err(self.changed("rewritten"))
            }
            outcome => outcome.map(|()| bytes).map_err(Error::io(&self.0.path)),
        }
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        self.at(offset)?.write_all(bytes).map_err(Error::io(&self.0.path))
    }

    fn at(&self, offset: u64) -> Result<&File> {
        let mut file = &self.0.file;
        file.seek(SeekFrom::Start(offset)).map_err(Error::io(&self.0.path))?;
        Ok(file)
    }
}

impl Drop for Locked<'_> {
    fn drop(&mut self) {
        // Should this fail, closing the file releases the lock.
        let _ = self.0.file.unlock();
    }
}
