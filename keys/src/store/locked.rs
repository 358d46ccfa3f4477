//! Reads and writes the parts of a key file that change.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};

use zeroize::Zeroizing;

use super::KeyFile;
use crate::error::{Error, Result};
use crate::format::{self, State};
use crate::pad::Pad;

/// Sole access to the file. The system releases the lock if the process dies.
pub(super) struct Locked<'a>(pub(super) &'a KeyFile);

impl Locked<'_> {
    pub(super) fn state(&self) -> Result<State> {
        let mut bytes = [0; format::STATE_BYTES];
        self.read(format::STATE_OFFSET, &mut bytes)?;
        let state = State::decode(&bytes).filter(|state| state.next_pad <= self.0.pads());
        state.ok_or_else(|| Error::damaged(&self.0.path, "its record of used pads"))
    }

    pub(super) fn set_state(&self, state: State) -> Result<()> {
        self.write(format::STATE_OFFSET, &state.encode())
    }

    /// Each pad, and whether its message is still awaited.
    pub(super) fn pads(&self, first: u64, count: usize) -> Result<Vec<(Pad, bool)>> {
        let KeyFile { header, path, .. } = self.0;
        let mut bytes = Zeroizing::new(vec![0; count * header.record_bytes()]);
        self.read(header.record_offset(first), &mut bytes)?;
        let decode = |(index, record)| {
            let decoded = format::decode_record(index, record, self.0.scheme().tag_bits());
            let (bits, awaited) = decoded.ok_or_else(|| Error::damaged(path, "a pad"))?;
            Ok((Pad::new(index, bits), awaited))
        };
        (first..).zip(bytes.chunks(header.record_bytes())).map(decode).collect()
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        self.at(offset)?.read_exact(bytes).map_err(Error::io(&self.0.path))
    }

    pub(super) fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        self.at(offset)?.write_all(bytes).map_err(Error::io(&self.0.path))
    }

    fn at(&self, offset: u64) -> Result<&File> {
        let mut file = &self.0.file;
        file.seek(SeekFrom::Start(offset)).map_err(Error::io(&self.0.path))?;
        Ok(file)
    }

    pub(super) fn sync(&self) -> Result<()> {
        self.0.file.sync_data().map_err(Error::io(&self.0.path))
    }
}

impl Drop for Locked<'_> {
    fn drop(&mut self) {
        // Should this fail, closing the file releases the lock.
        let _ = self.0.file.unlock();
    }
}
