use std::io;
use std::path::{Path, PathBuf};

/// The result of anything here that can fail.
pub type Result<T = ()> = std::result::Result<T, Error>;

/// Why a file was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{} already exists, and a secret never replaces a file", .0.display())]
    Exists(PathBuf),
    #[error("{} would be overwritten, but {why}", path.display())]
    Protected { path: PathBuf, why: &'static str },
    #[error(
        "{} would be overwritten, but it does not look like a file that rmauth wrote: move it, or \
         write somewhere else", .0.display()
    )]
    NotOurs(PathBuf),
    #[error("{} is named for two files, and inputs and results are never overwritten", .0.display())]
    NamedTwice(PathBuf),
    #[error("another run is working in {}", .0.display())]
    Busy(PathBuf),
}

impl Error {
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Write { path: path.into(), cause }
    }
}
