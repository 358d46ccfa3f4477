//! Output files, which rmauth-files writes by one rule.
//!
//! A command need not say what its inputs are: every path on the command line is known from the start.

use std::path::PathBuf;
use std::sync::Mutex;

use clap::ArgMatches;
use rmauth_files::Named;
pub(crate) use rmauth_files::{Draft, head, is_input, resolve, write_all};

use crate::failure::{Failure, Result};
use crate::output;

/// The flags that name where to write. Every other path counts as an input, so a flag that is
/// missing here costs nobody a file.
const OUTPUT_FLAGS: [&str; 4] = ["out", "junit", "vcd", "plot"];

pub(crate) fn note_arguments(matches: &ArgMatches) {
    let mut named = Vec::new();
    for level in std::iter::successors(Some(matches), |it| Some(it.subcommand()?.1)) {
        for id in level.ids().map(clap::Id::as_str) {
            let paths = level.try_get_many::<PathBuf>(id).into_iter().flatten().flatten();
            let is_output = OUTPUT_FLAGS.contains(&id);
            named.extend(paths.map(|path| Named { path: path.clone(), is_output }));
        }
    }
    rmauth_files::set_named(named);
}

static SET_ASIDE: Mutex<Option<Failure>> = Mutex::new(None);

/// For a side file, whose failure must not hide a verdict. The command goes on, and if nothing
/// else is wrong it fails at its end.
pub(crate) fn aside<T>(outcome: Result<T, impl Into<Failure>>) -> Option<T> {
    let failure = match outcome {
        Ok(value) => return Some(value),
        Err(failure) => failure.into(),
    };
    if let Some(earlier) = SET_ASIDE.lock().ok()?.replace(failure) {
        output::warn(earlier);
    }
    None
}

/// A command's outcome, with what [`aside`] put off.
pub(crate) fn settle(outcome: Result) -> Result {
    let Some(failure) = SET_ASIDE.lock().ok().and_then(|mut it| it.take()) else { return outcome };
    if outcome.is_ok() {
        return Err(failure);
    }
    output::warn(failure);
    outcome
}
