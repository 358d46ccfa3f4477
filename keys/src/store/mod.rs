//! What key files of every kind share: opening, locking, and noticing a swap.

mod locked;

use std::fs::{File, Metadata};
use std::path::{Path, PathBuf};

pub(crate) use self::locked::Locked;
use crate::error::{Error, Result};
use crate::format::{AnyKey, Layout, State, read_header};

pub(crate) struct Store {
    file: File,
    pub(crate) path: PathBuf,
    /// The path, safe from a change of the working folder.
    absolute: PathBuf,
    pub(crate) layout: Layout,
    /// The furthest state, and the last acceptance, that this process has seen. A file that lacks
    /// either was put back from a copy.
    seen: State,
    accepted: Option<u64>,
}

impl Store {
    /// Opens a key file, which must be writable, without reading its pads.
    pub(crate) fn open(path: &Path) -> Result<(Self, AnyKey)> {
        let failed = Error::io(path);
        let file = File::options().read(true).write(true).open(path).map_err(&failed)?;
        let metadata = file.metadata().map_err(&failed)?;
        if !metadata.is_file() {
            return Err(Error::NotAKeyFile(path.into()));
        }
        // Windows makes a read fail while another process holds the lock.
        file.lock_shared().map_err(&failed)?;
        let (key, layout, seen) = read_header(&file, metadata.len(), path)?;
        file.unlock().map_err(&failed)?;
        let absolute = std::path::absolute(path).map_err(&failed)?;
        Ok((Self { file, path: path.into(), absolute, layout, seen, accepted: None }, key))
    }

    pub(crate) fn is_exposed(&self) -> bool {
        #[cfg(unix)]
        if let Ok(metadata) = self.file.metadata() {
            return std::os::unix::fs::MetadataExt::mode(&metadata) & 0o077 != 0;
        }
        false
    }

    /// Takes `&mut`, because threads that share one handle would share its lock.
    pub(crate) fn lock(&mut self) -> Result<Locked<'_>> {
        self.file.lock().map_err(Error::io(&self.path))?;
        Locked::new(self)
    }

    /// Whether the path still leads to the open file.
    fn is_in_place(&self) -> bool {
        match (self.file.metadata(), self.absolute.metadata()) {
            (Ok(open), Ok(named)) => identity(&open) == identity(&named),
            _ => false,
        }
    }
}

#[cfg(unix)]
fn identity(metadata: &Metadata) -> impl Eq {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

#[cfg(not(unix))]
fn identity(metadata: &Metadata) -> impl Eq {
    metadata.created().ok()
}
