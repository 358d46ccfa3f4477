//! The paths that the command line names. A program that sets none has none.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::paths::resolve;

/// A path that the user gave.
pub struct Named {
    /// As it was given.
    pub path: PathBuf,
    /// Whether it says where to write. Otherwise it is an input.
    pub is_output: bool,
}

static NAMED: OnceLock<Vec<Named>> = OnceLock::new();

/// Tells every later write in this process what the user named. Only the first call counts.
pub fn set_named(named: Vec<Named>) {
    NAMED.get_or_init(|| named);
}

pub(crate) fn all() -> &'static [Named] {
    NAMED.get().map_or(&[], Vec::as_slice)
}

/// The arguments that lead to the same file as `path`.
pub(crate) fn naming(path: &Path) -> impl Iterator<Item = &'static Named> {
    let real = resolve(path);
    all().iter().filter(move |it| {
        let other = resolve(&it.path);
        // Opening a pipe to compare it would wait for its writer.
        let are_files = real.is_file() && other.is_file();
        other == real || (are_files && same_file::is_same_file(&other, &real).unwrap_or(false))
    })
}

/// Whether the user named this file, by any path, as something to read.
pub fn is_input(path: &Path) -> bool {
    naming(path).any(|it| !it.is_output)
}

pub(crate) fn is_output(path: &Path) -> bool {
    naming(path).any(|it| it.is_output)
}
