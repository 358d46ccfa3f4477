//! Files being written under another name.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use crate::named;
use crate::paths::resolve;
use crate::rule::{self, Output};

/// The folders that have had a draft. The lock is held while drafts are made or published, so that
/// a signal finds neither half done.
fn folders() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static FOLDERS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn prefix() -> String {
    format!(".rmauth-{}-", std::process::id())
}

/// Removes this process's drafts. No other is made or published while the result is held.
pub fn abandon_drafts() -> impl Sized {
    let (folders, prefix) = (folders(), prefix());
    let entries = folders.iter().flat_map(fs::read_dir).flatten().flatten();
    for entry in entries.filter(|it| it.file_name().to_string_lossy().starts_with(&prefix)) {
        let _ = fs::remove_file(entry.path());
    }
    folders
}

/// Writes the files and makes their folders. None is replaced until all are drafted in full.
pub fn write_all(files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>) -> Result {
    let files: Vec<_> = files.into_iter().collect();
    let files: Vec<_> = files.iter().map(|(path, text)| (path.as_ref(), text.as_ref())).collect();
    let set: Vec<_> = files.iter().map(|&(path, _)| path).collect();
    set.iter().try_for_each(|path| check_regular(path))?;
    for &(path, content) in &files {
        rule::check(path, &Output { content: Some(content), set: &set, ..Output::default() })?;
    }
    // An input has passed only if it is already right.
    write_checked(files.into_iter().filter(|(path, _)| !named::is_input(path)))
}

pub(crate) fn write_checked<'a>(files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Result {
    let mut drafts = Vec::new();
    for (path, content) in files {
        let mut draft = Draft::beside(path, false)?;
        draft.write_all(content).map_err(Error::writing(path))?;
        drafts.push(draft);
    }
    rename_all(drafts)
}

/// A file being written under another name. Dropping it unpublished leaves nothing.
pub struct Draft {
    file: NamedTempFile,
    path: PathBuf,
    is_secret: bool,
}

impl Draft {
    /// Starts the file that is to be at `path`, and makes its folder.
    pub fn new(path: &Path) -> Result<Self> {
        check_regular(path)?;
        rule::check(path, &Output::default())?;
        Self::beside(path, false)
    }

    /// The same for a file that only its owner can read, and that replaces nothing.
    pub fn secret(path: &Path) -> Result<Self> {
        rule::check(path, &Output { is_secret: true, ..Output::default() })?;
        Self::beside(path, true)
    }

    fn beside(path: &Path, is_secret: bool) -> Result<Self> {
        let real = resolve(path);
        let create = || {
            let (folder, mut folders) = (real.parent().unwrap_or(&real), folders());
            fs::create_dir_all(folder)?;
            folders.insert(folder.into());
            let mut options = File::options();
            options.write(true).create_new(true);
            #[cfg(unix)]
            if is_secret {
                std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
            }
            tempfile::Builder::new().prefix(&prefix()).make_in(folder, |it| options.open(it))
        };
        Ok(Self { file: create().map_err(Error::writing(path))?, path: path.into(), is_secret })
    }

    /// The open file. A clone of it can go on writing once the draft is published.
    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Gives the file its name.
    pub fn publish(self) -> Result {
        Self::publish_all(vec![self])
    }

    /// Gives the files their names. Secret ones are on disk on return, all of them or none.
    pub fn publish_all(drafts: Vec<Self>) -> Result {
        for Self { file, path, is_secret } in &drafts {
            // A long run leaves time for a file to appear there.
            rule::check(path, &Output { is_secret: *is_secret, ..Output::default() })?;
            if *is_secret {
                file.as_file().sync_all().map_err(Error::writing(path))?;
            }
        }
        rename_all(drafts)
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

fn check_regular(path: &Path) -> Result {
    if [path, &resolve(path)].iter().any(|it| it.exists() && !it.is_file()) {
        return Err(Error::writing(path)(io::Error::other("it is not a regular file")));
    }
    if resolve(path).is_symlink() {
        return Err(Error::writing(path)(io::Error::other("it is a link that leads nowhere")));
    }
    Ok(())
}

/// A symbolic link stays, and its target is replaced.
fn rename_all(drafts: Vec<Draft>) -> Result {
    let _uninterrupted = folders();
    let mut secrets = Vec::new();
    let renamed = drafts.into_iter().try_for_each(|Draft { file, path, is_secret }| {
        let real = resolve(&path);
        match if is_secret { file.persist_noclobber(&real) } else { file.persist(&real) } {
            Ok(_) => secrets.extend(is_secret.then_some(real)),
            Err(it) if it.error.kind() == ErrorKind::AlreadyExists => {
                return Err(Error::Exists(path));
            }
            Err(it) => return Err(Error::writing(&path)(it.error)),
        }
        Ok(())
    });
    let synced = renamed.and_then(|()| secrets.iter().try_for_each(|path| sync_folder_of(path)));
    // The first failure is the one to report.
    synced.inspect_err(|_| secrets.iter().for_each(|path| drop(fs::remove_file(path))))
}

/// Only Unix can open a folder.
fn sync_folder_of(path: &Path) -> Result {
    let Some(folder) = path.parent().filter(|_| cfg!(unix)) else { return Ok(()) };
    File::open(folder).and_then(|it| it.sync_all()).map_err(Error::writing(folder))
}
