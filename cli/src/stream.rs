//! Commands that answer each line or packet of a file or of standard input, in flat memory.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::Path;

use rmauth_golden::{Bits, FrameScheme};
use rmauth_keys::{Batches, Frame, Message, read_payloads};
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::output::{self, Output};

type Items<T> = Batches<Box<dyn Read>, T>;

/// What a stream holds.
pub(crate) trait Item: 'static {
    /// What reports, and the list in JSON, call it.
    const NOUN: &str = "message";
}

impl Item for Bits {}

impl Item for Message {}

impl Item for Frame {
    const NOUN: &str = "frame";
}

/// A file that was found sound from end to end, or standard input, which is read as it arrives.
pub(crate) struct Input<T> {
    name: String,
    batches: Box<dyn Iterator<Item = rmauth_golden::Result<Vec<T>>>>,
    /// Known only for a file.
    pub(crate) count: Option<usize>,
}

impl<T: Item> Input<T> {
    /// `path` is that of `--input`, where `-` means standard input.
    pub(crate) fn open(
        path: Option<&Path>,
        read: impl Fn(Box<dyn Read>) -> Items<T>,
    ) -> Result<Self> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        let noting = |batches: Items<T>, name: String| {
            batches.naming_titles(move |title| output::note(format_args!("{name}: {title}")))
        };
        let Some(path) = path else {
            if io::stdin().is_terminal() {
                output::note("Reading standard input, a line at a time. Ctrl-D ends it.");
            }
            let batches = Box::new(noting(read(Box::new(io::stdin())), name.clone()));
            return Ok(Self { name, batches, count: None });
        };
        let mut file = rewindable(path).map_err(unreadable(&name))?;
        let first_pass = read(Box::new(file.try_clone().map_err(unreadable(&name))?));
        let lengths = noting(first_pass, name.clone()).map(|batch| Ok(batch?.len()));
        let count = lengths.sum::<rmauth_golden::Result<_>>().map_err(unreadable(&name))?;
        file.rewind().map_err(unreadable(&name))?;
        Ok(Self { name, batches: Box::new(read(Box::new(file))), count: Some(count) })
    }

    /// Every item, in memory.
    fn collect(self) -> Result<Vec<T>> {
        let mut all = Vec::new();
        self.for_each_batch(|batch| {
            all.extend(batch);
            Ok(())
        })?;
        Ok(all)
    }

    /// The same items as one batch, for an answer that takes all or none.
    pub(crate) fn at_once(self) -> Result<Self> {
        let (name, count) = (self.name.clone(), self.count);
        Ok(Self { name, batches: Box::new(std::iter::once(Ok(self.collect()?))), count })
    }

    fn for_each_batch(self, mut take: impl FnMut(Vec<T>) -> Result) -> Result {
        let mut batches = self.batches.peekable();
        batches.peek().ok_or("there are no values to read").map_err(unreadable(&self.name))?;
        batches.try_for_each(|batch| take(batch.map_err(unreadable(&self.name))?))
    }

    /// Gives `answer` the items until it has answered them all, and prints the answers. It may
    /// answer only the first few that it is given.
    pub(crate) fn answer_all<Answer: Display + Serialize>(
        self,
        output: &Output,
        mut answer: impl FnMut(&[T]) -> Result<Vec<Answer>>,
    ) -> Result {
        let mut list = output.is_json().then_some(JsonList { noun: T::NOUN, last: None });
        let outcome = self.for_each_batch(|batch| {
            let mut items = &batch[..];
            while !items.is_empty() {
                let answers = answer(items)?;
                items = &items[answers.len()..];
                let text = answers.iter().map(|answer| match &mut list {
                    Some(list) => list.push(answer),
                    None => Ok(format!("{answer}\n")),
                });
                output::stream(&text.collect::<Result<String>>()?)?;
            }
            Ok(())
        });
        // Answers before a failure have used their pads, so they must still come out.
        outcome.and(list.map_or(Ok(()), JsonList::close))
    }
}

/// [`Input::open`], and then [`Input::answer_all`].
pub(crate) fn answer_all<T: Item, Answer: Display + Serialize>(
    input: Option<&Path>,
    read: impl Fn(Box<dyn Read>) -> Items<T>,
    output: &Output,
    answer: impl FnMut(&[T]) -> Result<Vec<Answer>>,
) -> Result {
    Input::open(input, read)?.answer_all(output, answer)
}

/// Every payload of a capture or a file of hex lines.
pub(crate) fn payloads(path: &Path, scheme: &FrameScheme) -> Result<Vec<Vec<u8>>> {
    let frames = Input::open(Some(path), |reader| read_payloads(scheme, reader))?.collect()?;
    Ok(frames.into_iter().map(Vec::from).collect())
}

/// The outcome of judging a stream.
pub(crate) fn require_none_refused<T: Item>(refused: usize, total: usize) -> Result {
    let plural = if total == 1 { "" } else { "s" };
    match refused {
        0 => Ok(()),
        _ => Err(Failure::check(format_args!("refused {refused} of {total} {}{plural}", T::NOUN))),
    }
}

/// A file is read twice, so a named pipe is first copied to a nameless file.
fn rewindable(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if file.rewind().is_ok() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut file, &mut copy)?;
    copy.rewind().map(|()| copy)
}

fn unreadable<Cause: Display>(name: &str) -> impl Fn(Cause) -> Failure {
    move |cause| Failure::input(format_args!("{name}: {cause}"))
}

/// Prints `{"messages": […]}` piece by piece. An entry waits until it is known whether a comma follows.
struct JsonList {
    noun: &'static str,
    last: Option<String>,
}

impl JsonList {
    /// The text that can be printed now.
    fn push(&mut self, entry: &impl Serialize) -> Result<String> {
        let entry = serde_json::to_string_pretty(entry).map_err(Failure::input)?;
        Ok(match self.last.replace(format!("    {}", entry.replace('\n', "\n    "))) {
            Some(earlier) => earlier + ",\n",
            None => format!("{{\n  \"{}s\": [\n", self.noun),
        })
    }

    fn close(self) -> Result {
        self.last.map_or(Ok(()), |last| output::stream(&(last + "\n  ]\n}")))
    }
}
