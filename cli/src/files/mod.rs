//! Output files that appear whole or not at all.

use std::collections::HashSet;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::{Failure, Result};

/// Writes the files and makes their folders. None is replaced until all are drafted in full.
pub(crate) fn write_all(
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
) -> Result {
    let mut drafts = Vec::new();
    for (path, content) in files {
        let mut draft = Draft::new(path.as_ref())?;
        draft.write_all(content.as_ref()).map_err(unwritable(path.as_ref()))?;
        drafts.push(draft);
    }
    drafts.into_iter().try_for_each(Draft::publish)
}

/// Refuses a command whose inputs and outputs would overwrite one another.
pub(crate) fn check_distinct<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result {
    let mut seen = HashSet::new();
    match paths.into_iter().find(|path| resolve(path).is_ok_and(|real| !seen.insert(real))) {
        Some(path) => {
            Err(Failure::input(format_args!("{} is named for two files", path.display())))
        }
        None => Ok(()),
    }
}

/// A symbolic link stays, and its target is replaced.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| std::path::absolute(path))
}

/// A file being written under another name. Dropping it unpublished leaves nothing.
pub(crate) struct Draft {
    file: NamedTempFile,
    path: PathBuf,
}

impl Draft {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        Self::beside(path).map_err(unwritable(path))
    }

    fn beside(path: &Path) -> io::Result<Self> {
        if path.exists() && !path.is_file() {
            return Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file"));
        }
        let path = resolve(path)?;
        let folder = path.parent().unwrap_or(&path);
        fs::create_dir_all(folder)?;
        let create = |name: &Path| fs::File::create_new(name);
        let file = tempfile::Builder::new().prefix(".rmauth-").make_in(folder, create)?;
        Ok(Self { file, path })
    }

    pub(crate) fn publish(self) -> Result {
        let Self { file, path } = self;
        file.persist(&path).map(drop).map_err(|failure| unwritable(&path)(failure.error))
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_file().flush()
    }
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::input(format_args!("cannot write {}: {error}", path.display()))
}
