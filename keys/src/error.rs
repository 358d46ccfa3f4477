use std::path::{Path, PathBuf};

/// The result of anything here that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a key file could not be made or used. No message holds a secret.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: std::io::Error },
    #[error("{} already exists, and a key is never overwritten: choose another name", .0.display())]
    Exists(PathBuf),
    #[error("{} is named for two outputs", .0.display())]
    NamedTwice(PathBuf),
    #[error("{} is not a key file made by `rmauth keygen`", .0.display())]
    NotAKeyFile(PathBuf),
    #[error("{} was altered by a text editor or a text-mode transfer: a key file is binary", .0.display())]
    SavedAsText(PathBuf),
    #[error("{} has format version {version}, which needs a newer rmauth", path.display())]
    Version { path: PathBuf, version: u8 },
    #[error("{} is damaged ({part}): make a new key, as a backup would hand out used pads", path.display())]
    Damaged { path: PathBuf, part: &'static str },
    #[error("{} is out of pads ({needed} needed, {left} left): make a new key with `rmauth keygen`", path.display())]
    OutOfPads { path: PathBuf, needed: u64, left: u64 },
    #[error(
        "{} is the verifying end's copy, and tagging with it would use the other end's pads \
         or numbers again: make a second key for this direction", .0.display()
    )]
    VerifyOnly(PathBuf),
    #[error("{} has used its last frame number: make a new key with `rmauth keygen`", .0.display())]
    OutOfNumbers(PathBuf),
    #[error("{} is already at number {at}, and cannot move down to {asked}: a number must never serve twice", path.display())]
    MovesDown { path: PathBuf, at: u128, asked: u64 },
    #[error("{} has no pad for number {asked}, as its last is {last}: make a new key with `rmauth keygen`", path.display())]
    PastLastPad { path: PathBuf, asked: u64, last: u64 },
    #[error(
        "{} was {how} while in use, so this run stops before it uses anything twice. If an \
         older copy of the key exists, make a new key", path.display()
    )]
    Changed { path: PathBuf, how: &'static str },
    #[error("{} is a key for {found}, but one for {wanted} is needed", path.display())]
    OtherKind { path: PathBuf, found: &'static str, wanted: &'static str },
    #[error("a key file holds 1 to {max} pads, not {asked}")]
    PadCount { asked: u64, max: u64 },
    #[error("the operating system gave no random bytes: {0}")]
    Random(std::io::Error),
    #[error(transparent)]
    Scheme(#[from] rmauth_golden::Error),
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |cause| Self::Io { path: path.into(), cause }
    }

    pub(crate) fn other_kind(path: &Path, found: &'static str, wanted: &'static str) -> Self {
        Self::OtherKind { path: path.into(), found, wanted }
    }

    /// Calls `spend` with `count`, or with what is left if that is less and more than nothing.
    pub(crate) fn while_pads_last<T>(
        mut count: usize,
        mut spend: impl FnMut(usize) -> Result<T>,
    ) -> Result<T> {
        loop {
            match spend(count) {
                // Another process may take those too, hence the loop.
                Err(Self::OutOfPads { left: left @ 1.., .. }) => count = left as usize,
                outcome => return outcome,
            }
        }
    }

    pub(crate) fn damaged(path: &Path, part: &'static str) -> Self {
        Self::Damaged { path: path.into(), part }
    }
}

impl From<rmauth_files::Error> for Error {
    fn from(error: rmauth_files::Error) -> Self {
        use rmauth_files::Error::*;
        match error {
            Write { path, cause } => Self::Io { path, cause },
            Exists(path) => Self::Exists(path),
            _ => Self::Refused(error.to_string()),
        }
    }
}
