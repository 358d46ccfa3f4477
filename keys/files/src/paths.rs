//! What is at a path now.

use std::fs::{self, File};
use std::io::Read;
use std::path::{self, Component, Path, PathBuf};

pub(crate) const HEAD_BYTES: usize = 1 << 10;

/// Where a path leads, through links and through folders that are yet to be made.
pub fn resolve(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for part in path::absolute(path).as_deref().unwrap_or(path).components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = real.canonicalize().unwrap_or(real);
        }
    }
    real
}

/// The start of a regular file. Empty if there is none.
pub fn head(path: &Path) -> Vec<u8> {
    let (path, mut bytes) = (resolve(path), Vec::new());
    if path.is_file() {
        let _ = File::open(path).and_then(|it| it.take(HEAD_BYTES as u64).read_to_end(&mut bytes));
    }
    bytes
}

/// Whether the file has exactly this content already.
pub(crate) fn holds(path: &Path, content: &[u8]) -> bool {
    path.metadata().is_ok_and(|it| it.is_file() && it.len() == content.len() as u64)
        && fs::read(path).is_ok_and(|found| found == content)
}
