//! The paths that the command line names.

use std::path::{self, Component, Path, PathBuf};
use std::sync::OnceLock;

use clap::ArgMatches;

/// The flags that name where to write. Every other path counts as an input, so a flag that is
/// missing here costs nobody a file.
const OUTPUT_FLAGS: [&str; 4] = ["out", "junit", "vcd", "plot"];

pub(super) struct Named {
    pub(super) path: PathBuf,
    pub(super) is_output: bool,
}

static NAMED: OnceLock<Vec<Named>> = OnceLock::new();

pub(crate) fn note_arguments(matches: &ArgMatches) {
    let mut named = Vec::new();
    for level in std::iter::successors(Some(matches), |it| Some(it.subcommand()?.1)) {
        for id in level.ids().map(clap::Id::as_str) {
            let paths = level.try_get_many::<PathBuf>(id).into_iter().flatten().flatten();
            let is_output = OUTPUT_FLAGS.contains(&id);
            named.extend(paths.map(|path| Named { path: path.clone(), is_output }));
        }
    }
    NAMED.get_or_init(|| named);
}

pub(super) fn all() -> &'static [Named] {
    NAMED.get().map_or(&[], Vec::as_slice)
}

/// The arguments that lead to the same file as `path`.
pub(super) fn naming(path: &Path) -> impl Iterator<Item = &'static Named> {
    let real = resolve(path);
    all().iter().filter(move |it| {
        let other = resolve(&it.path);
        // Opening a pipe to compare it would wait for its writer.
        let are_files = real.is_file() && other.is_file();
        other == real || (are_files && same_file::is_same_file(&other, &real).unwrap_or(false))
    })
}

pub(crate) fn is_input(path: &Path) -> bool {
    naming(path).any(|it| !it.is_output)
}

/// Where a path leads, through links and through folders that are yet to be made.
pub(crate) fn resolve(path: &Path) -> PathBuf {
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
