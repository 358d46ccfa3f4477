//! `verify` on a stream of frames or messages.

use rmauth_keys::Batches;

use super::answers::Answer;
use super::capture::Capture;
use super::input::{Input, Reader};
use super::source::Source;
use crate::failure::{Failure, Result};
use crate::output::{self, Output};
use crate::stopping;

/// An answer with a verdict. Only an authentic one has been recorded.
pub(crate) trait HasVerdict: Answer {
    /// The answer to a line that could not be read.
    fn malformed() -> Self;

    fn verdict(&self) -> String;
}

/// Prints each item's verdict. `verify` may answer only the first few that it is given.
pub(crate) fn verify_all<T: Clone + 'static, J: HasVerdict>(
    source: Source,
    read: impl Fn(Reader) -> Batches<Reader, T>,
    follow: impl Fn(Reader) -> Batches<Reader, Option<T>>,
    capture: Option<Capture>,
    output: &Output,
    mut verify: impl FnMut(&[T]) -> Result<Vec<J>>,
) -> Result {
    let input = match source.follow {
        true => Input::open(source, follow)?,
        false => Input::open(source, read)?.map(Some),
    };
    let mut counts = Counts::new(J::NOUN);
    let outcome = input.answer_all(capture, output, |items| {
        let readable: Vec<T> = items.iter().map_while(Clone::clone).collect();
        let answers = if readable.is_empty() { vec![J::malformed()] } else { verify(&readable)? };
        answers.iter().for_each(|answer| counts.add(answer.verdict()));
        Ok(answers)
    });
    if source.follow {
        output::note(counts.summary());
        stopping::dismiss();
    }
    outcome.and(counts.require_all_authentic())
}

struct Counts {
    noun: &'static str,
    /// `authentic` is first.
    verdicts: Vec<(String, u64)>,
}

impl Counts {
    fn new(noun: &'static str) -> Self {
        let usual = ["authentic", "forged", "replayed", "malformed"];
        Self { noun, verdicts: usual.map(|verdict| (verdict.into(), 0)).into() }
    }

    fn add(&mut self, verdict: String) {
        match self.verdicts.iter_mut().find(|(name, _)| *name == verdict) {
            Some((_, count)) => *count += 1,
            None => self.verdicts.push((verdict, 1)),
        }
    }

    fn refused(&self) -> u64 {
        self.verdicts[1..].iter().map(|(_, count)| count).sum()
    }

    fn total(&self) -> String {
        let total = self.verdicts[0].1 + self.refused();
        format!("{total} {}{}", self.noun, if total == 1 { "" } else { "s" })
    }

    fn summary(&self) -> String {
        let each = self.verdicts.iter().map(|(verdict, count)| format!("{count} {verdict}"));
        format!("{}: {}", self.total(), each.collect::<Vec<_>>().join(", "))
    }

    fn require_all_authentic(&self) -> Result {
        match self.refused() {
            0 if self.verdicts[0].1 == 0 => Err(Failure::input("nothing arrived")),
            0 => Ok(()),
            refused => Err(Failure::check(format_args!("refused {refused} of {}", self.total()))),
        }
    }
}
