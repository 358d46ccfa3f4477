//! Commands that answer each line of a file or of standard input.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::output::{self, Output};

/// Gives `answer` the input's items until it has answered them all, and prints the answers.
///
/// A file is checked whole before its first answer; standard input is answered as it arrives.
/// `answer` may take only the first few items. Under `--json` the answers wait for the end.
pub(crate) fn answer_all<Item, Items, Answer>(
    input: Option<&Path>,
    read: impl FnOnce(Box<dyn Read>) -> Items,
    output: &Output,
    mut answer: impl FnMut(&[Item]) -> Result<Vec<Answer>>,
) -> Result
where
    Items: Iterator<Item = rmauth_golden::Result<Vec<Item>>>,
    Answer: Display + Serialize,
{
    #[derive(Serialize)]
    struct Held<Answer> {
        messages: Vec<Answer>,
    }
    let mut held = Held { messages: Vec::new() };
    let outcome = for_each_batch(input, read, |mut items| {
        while !items.is_empty() {
            let answers = answer(items)?;
            items = &items[answers.len()..];
            if output.is_json() {
                held.messages.extend(answers);
            } else {
                output::stream(
                    &answers.iter().map(|line| format!("{line}\n")).collect::<String>(),
                )?;
            }
        }
        Ok(())
    });
    // Answers before a failure have used their pads, so they must still come out.
    if !held.messages.is_empty() {
        output.report("", &held)?;
    }
    outcome
}

/// The file that `--input` names, unless that is standard input.
pub(crate) fn file(input: Option<&Path>) -> Option<&Path> {
    input.filter(|path| *path != Path::new("-"))
}

fn for_each_batch<Item, Items: Iterator<Item = rmauth_golden::Result<Vec<Item>>>>(
    input: Option<&Path>,
    read: impl FnOnce(Box<dyn Read>) -> Items,
    mut take: impl FnMut(&[Item]) -> Result,
) -> Result {
    let name = file(input).map_or("standard input".into(), |path| path.display().to_string());
    let failed = |cause: &dyn Display| Failure::input(format_args!("{name}: {cause}"));
    let batches: Box<dyn Iterator<Item = _>> = if let Some(path) = file(input) {
        let mut all = Vec::new();
        for batch in read(Box::new(File::open(path).map_err(|error| failed(&error))?)) {
            all.extend(batch.map_err(|error| failed(&error))?);
        }
        Box::new((!all.is_empty()).then_some(Ok(all)).into_iter())
    } else {
        if io::stdin().is_terminal() {
            output::note("Reading standard input, a line at a time. Ctrl-D ends it.");
        }
        Box::new(read(Box::new(io::stdin())))
    };
    let mut batches = batches.peekable();
    batches.peek().ok_or_else(|| failed(&"there are no values to read"))?;
    batches.try_for_each(|batch| take(&batch.map_err(|error| failed(&error))?))
}
