//! Files being written under another name.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use super::named::{self, resolve};
use super::rules;
use crate::failure::{Failure, Result};

/// The folders that have had a draft. It is held while drafts are made or published, so that a
/// signal finds neither half done.
fn folders() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static FOLDERS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// rmauth-keys names its drafts so too.
fn prefix() -> String {
    format!(".rmauth-{}-", std::process::id())
}

/// Removes this process's drafts. No other is made or published while the result is held.
pub(crate) fn abandon_drafts() -> impl Sized {
    let (mut folders, prefix) = (folders(), prefix());
    folders.extend(named::all().iter().filter_map(|it| Some(resolve(&it.path).parent()?.into())));
    let entries = folders.iter().flat_map(fs::read_dir).flatten().flatten();
    for entry in entries.filter(|it| it.file_name().to_string_lossy().starts_with(&prefix)) {
        let _ = fs::remove_file(entry.path());
    }
    folders
}

/// A file being written under another name. Dropping it unpublished leaves nothing.
pub(crate) struct Draft {
    file: NamedTempFile,
    path: PathBuf,
}

impl Draft {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        rules::check_chosen(path)?;
        Self::beside(path)
    }

    pub(super) fn beside(path: &Path) -> Result<Self> {
        check_regular(path)?;
        let real = resolve(path);
        let create = || {
            let (folder, mut folders) = (real.parent().unwrap_or(&real), folders());
            fs::create_dir_all(folder)?;
            folders.insert(folder.into());
            tempfile::Builder::new().prefix(&prefix()).make_in(folder, |it| File::create_new(it))
        };
        Ok(Self { file: create().map_err(unwritable(path))?, path: path.into() })
    }

    pub(crate) fn file(&self) -> &File {
        self.file.as_file()
    }

    pub(crate) fn publish(self) -> Result {
        // A long run leaves time for a file to appear there.
        rules::check_chosen(&self.path)?;
        publish_all(vec![self])
    }
}

pub(super) fn check_regular(path: &Path) -> Result {
    if [path, &resolve(path)].iter().any(|it| it.exists() && !it.is_file()) {
        return Err(unwritable(path)(io::Error::other("it is not a regular file")));
    }
    Ok(())
}

/// A symbolic link stays, and its target is replaced.
pub(super) fn publish_all(drafts: Vec<Draft>) -> Result {
    let _uninterrupted = folders();
    drafts.into_iter().try_for_each(|Draft { file, path }| {
        file.persist(resolve(&path)).map(drop).map_err(|failure| unwritable(&path)(failure.error))
    })
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_file().flush()
    }
}

pub(super) fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::input(format_args!("cannot write {}: {error}", path.display()))
}
