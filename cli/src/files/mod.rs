//! Output files. Each appears whole or not at all, and replaces nothing that the user needs.
//!
//! A command gets that by writing through here. It need not say what its inputs are: every path on
//! the command line is known from the start.

mod draft;
mod named;
mod rules;

use std::io::Write;
use std::path::Path;
use std::sync::Mutex;

pub(crate) use self::draft::{Draft, abandon_drafts};
pub(crate) use self::named::{is_input, note_arguments, resolve};
pub(crate) use self::rules::{check_outputs, check_spared, head, holds};
use crate::failure::{Failure, Result};
use crate::output;

/// Writes the files and makes their folders. None is replaced until all are drafted in full.
pub(crate) fn write_all(
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
) -> Result {
    let files: Vec<_> = files.into_iter().collect();
    let files: Vec<_> = files.iter().map(|(path, text)| (path.as_ref(), text.as_ref())).collect();
    let is_done = |path, content| is_input(path) && holds(path, content);
    let changed: Vec<_> = files.iter().filter(|(path, content)| !is_done(path, content)).collect();
    changed.iter().try_for_each(|(path, _)| draft::check_regular(path))?;
    changed.iter().try_for_each(|(path, content)| rules::check_in_set(path, content, &files))?;
    let mut drafts = Vec::new();
    for (path, content) in changed {
        let mut draft = Draft::beside(path)?;
        draft.write_all(content).map_err(draft::unwritable(path))?;
        drafts.push(draft);
    }
    draft::publish_all(drafts)
}

static SET_ASIDE: Mutex<Option<Failure>> = Mutex::new(None);

/// For a side file, whose failure must not hide a verdict. The command goes on, and if nothing
/// else is wrong it fails at its end.
pub(crate) fn aside<T>(outcome: Result<T>) -> Option<T> {
    let failure = match outcome {
        Ok(value) => return Some(value),
        Err(failure) => failure,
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
