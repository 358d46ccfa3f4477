use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// A file that only its owner can read, that appears whole or not at all, and replaces nothing.
pub(crate) struct SecretFile {
    draft: NamedTempFile,
    path: PathBuf,
}

impl SecretFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        if path.symlink_metadata().is_ok() {
            return Err(Error::Exists(path.into()));
        }
        std::fs::create_dir_all(folder(path)).map_err(Error::io(path))?;
        // By this name a program that is interrupted can find its own drafts.
        let prefix = format!(".rmauth-{}-", std::process::id());
        let draft = NamedTempFile::with_prefix_in(prefix, folder(path));
        Ok(Self { draft: draft.map_err(Error::io(path))?, path: path.into() })
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.draft.as_file().write_all(bytes).map_err(Error::io(&self.path))
    }

    /// Gives every file its name, or none.
    pub(crate) fn publish_all(files: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut published: Vec<PathBuf> = Vec::new();
        let outcome = files.into_iter().try_for_each(|file| {
            published.push(file.publish()?);
            Ok(())
        });
        if outcome.is_err() {
            // The first failure is the one to report.
            published.iter().for_each(|path| drop(std::fs::remove_file(path)));
        }
        outcome
    }

    fn publish(self) -> Result<PathBuf> {
        let Self { draft, path } = self;
        draft.as_file().sync_all().map_err(Error::io(&path))?;
        draft.persist_noclobber(&path).map_err(|failure| match failure.error.kind() {
            ErrorKind::AlreadyExists => Error::Exists(path.clone()),
            _ => Error::io(&path)(failure.error),
        })?;
        #[cfg(unix)]
        std::fs::File::open(folder(&path)).and_then(|f| f.sync_all()).map_err(Error::io(&path))?;
        Ok(path)
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
