//! The output folder, where every script and log stays.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::waveform::OPENINGS;

/// The scripts go in a folder of their own, so that clearing out an earlier run loses nothing else.
const WORK: &str = "work";
const LOCK: &str = ".rmauth-prove";

pub(crate) struct Folder {
    top: PathBuf,
    pub(crate) work: PathBuf,
    _lock: File,
}

impl Folder {
    /// Takes the folder for one run. `input` is a file that must survive it.
    pub(crate) fn claim(top: &Path, input: Option<&Path>) -> Result<Self> {
        let (work, lock) = (top.join(WORK), top.join(LOCK));
        let inside =
            |file: &Path| Some(file.canonicalize().ok()?.starts_with(work.canonicalize().ok()?));
        if let Some(input) = input.filter(|file| inside(file) == Some(true)) {
            return Err(Error::InTheWay { path: input.into() });
        }
        if work.exists() && !lock.exists() {
            return Err(Error::InTheWay { path: work });
        }
        fs::create_dir_all(top).map_err(unwritable(top))?;
        let lock =
            File::options().create(true).append(true).open(&lock).map_err(unwritable(&lock))?;
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Error::Busy { folder: top.into() });
        }
        if work.exists() {
            fs::remove_dir_all(&work).map_err(unwritable(&work))?;
        }
        fs::create_dir(&work).map_err(unwritable(&work))?;
        Ok(Self { top: top.into(), work, _lock: lock })
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let path = self.work.join(name);
        fs::write(&path, content).map_err(unwritable(&path))
    }

    /// A file that a tool left; empty if there is none.
    pub(crate) fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.work.join(name)).unwrap_or_default()).into_owned()
    }

    /// Puts a file, whole, where the user will look.
    pub(crate) fn publish(&self, name: &str, content: &str) -> Result<PathBuf> {
        let path = self.top.join(name);
        self.write(name, content)?;
        fs::rename(self.work.join(name), &path).map_err(unwritable(&path))?;
        Ok(path)
    }

    /// Removes a waveform that an earlier run published. Any other file of that name is refused.
    pub(crate) fn withdraw(&self, name: &str) -> Result<()> {
        let path = self.top.join(name);
        if !path.is_file() {
            return Ok(());
        }
        let mut head = Vec::new();
        let read = File::open(&path).and_then(|file| file.take(100).read_to_end(&mut head));
        if read.is_err() || !OPENINGS.iter().any(|it| head.starts_with(it.as_bytes())) {
            return Err(Error::InTheWay { path });
        }
        fs::remove_file(&path).map_err(unwritable(&path))
    }
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::Write { path: path.into(), cause }
}
