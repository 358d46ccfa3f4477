//! The output folder, where every script and log stays.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use rmauth_files::{Job, resolve};

use crate::error::{Error, Result};

/// The scripts go in a folder of their own, so that clearing out an earlier run loses nothing else.
const WORK: &str = "work";

pub(crate) struct Folder {
    top: PathBuf,
    pub(crate) work: PathBuf,
    locked: rmauth_files::Folder,
}

impl Folder {
    /// Takes the folder for one run. `input` is a file that must survive it.
    pub(crate) fn claim(top: &Path, input: Option<&Path>) -> Result<Self> {
        let work = top.join(WORK);
        if let Some(input) = input.filter(|file| resolve(file).starts_with(resolve(&work))) {
            return Err(Error::InTheWay { path: input.into() });
        }
        let mut locked = rmauth_files::Folder::lock(top, Job::Proof)?;
        locked.claim(&[(WORK.into(), None)])?;
        if work.exists() {
            fs::remove_dir_all(&work).map_err(unwritable(&work))?;
        }
        fs::create_dir(&work).map_err(unwritable(&work))?;
        Ok(Self { top: top.into(), work, locked })
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let path = self.work.join(name);
        fs::write(&path, content).map_err(unwritable(&path))
    }

    /// A file that a tool left; empty if there is none.
    pub(crate) fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.work.join(name)).unwrap_or_default()).into_owned()
    }

    /// Puts a file where the user will look.
    pub(crate) fn publish(&self, name: &str, content: &str) -> Result<PathBuf> {
        let path = self.top.join(name);
        rmauth_files::write_all([(&path, content)])?;
        Ok(path)
    }

    /// Removes a waveform that an earlier run published. Any other file of that name is refused.
    pub(crate) fn withdraw(&self, name: &str) -> Result<()> {
        Ok(self.locked.withdraw(name)?)
    }
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::Write { path: path.into(), cause }
}
