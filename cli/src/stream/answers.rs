//! Gets answers from a key in steps, and delivers each step before it asks for the next.

use std::fmt::Display;
use std::io;

use rmauth_keys::{Frame, Message};
use serde::Serialize;

use super::capture::Capture;
use super::input::Input;
use super::printer::Printer;
use crate::failure::{Failure, Result};
use crate::output::{self, Output};
use crate::stopping;

/// A step shares one wait for the disk, and is what a failed output or a kill can cost.
const MAX_STEP: usize = 1024;

pub(crate) trait Answer: Display + Serialize {
    /// What reports, and the list in JSON, call the thing answered.
    const NOUN: &str;

    /// The frame number or pad that the key used up for this answer.
    fn recorded(&self) -> Option<u64>;

    /// What goes into the capture of `--out`.
    fn packet(&self) -> Option<&Frame> {
        None
    }
}

impl Answer for Message {
    const NOUN: &str = "message";

    fn recorded(&self) -> Option<u64> {
        Some(self.index)
    }
}

impl<T: 'static> Input<T> {
    /// Gives `answer` the items until it has answered them all, and prints the answers. It may
    /// answer only the first few that it is given.
    pub(crate) fn answer_all<A: Answer>(
        self,
        mut capture: Option<Capture>,
        output: &Output,
        mut answer: impl FnMut(&[T]) -> Result<Vec<A>>,
    ) -> Result {
        stopping::defer();
        let mut printer = Printer::new(output, A::NOUN);
        let mut delivered = 0;
        let outcome = self.for_each_batch(|batch| {
            let mut items = &batch[..];
            while !items.is_empty() && !stopping::is_requested() {
                // Steps grow with what the outputs have taken, so one that fails early costs little.
                let step = (1 + delivered / 4).min(MAX_STEP).min(items.len());
                let answers = answer(&items[..step])?;
                deliver(&answers, capture.as_mut(), &mut printer)?;
                (items, delivered) = (&items[answers.len()..], delivered + answers.len());
            }
            Ok(())
        });
        let is_cut_short = outcome.is_err() || stopping::is_requested();
        let closed = capture.map_or(Ok(()), |it| it.close(delivered > 0, is_cut_short));
        let printed = printer.close().map_err(|error| lost::<A>(STDOUT, &error, &[]));
        first_failure(outcome, closed).and(printed)
    }
}

/// For a message that is given in flags.
pub(crate) fn answer_one<A: Answer>(
    output: &Output,
    answer: impl FnOnce() -> Result<A>,
) -> Result<A> {
    stopping::defer();
    let answer = answer()?;
    let text = output.render(&answer, &answer)? + "\n";
    match output::write_now(&text) {
        Ok(()) => Ok(answer),
        Err(error) => Err(lost(STDOUT, &error, &[answer])),
    }
}

const STDOUT: &str = "to standard output";

/// Each output gets the answers even if the other fails. The capture is first, since it cannot stall.
fn deliver<A: Answer>(
    answers: &[A],
    capture: Option<&mut Capture>,
    printer: &mut Printer,
) -> Result {
    let each = |name: &str, write: &mut dyn FnMut(&A) -> io::Result<()>| {
        let mut numbered = answers.iter().enumerate();
        numbered.try_for_each(|(i, it)| write(it).map_err(|e| lost(name, &e, &answers[i..])))
    };
    let captured = capture.map_or(Ok(()), |capture| {
        let name = capture.path().display().to_string();
        each(&name, &mut |answer| answer.packet().map_or(Ok(()), |it| capture.write(it)))
    });
    first_failure(captured, each(STDOUT, &mut |answer| printer.print(answer)))
}

fn first_failure(first: Result, second: Result) -> Result {
    if let (Err(_), Err(also)) = (&first, &second) {
        output::warn(also);
    }
    first.and(second)
}

fn lost<A: Answer>(output: &str, error: &io::Error, answers: &[A]) -> Failure {
    let numbers: Vec<u64> = answers.iter().filter_map(A::recorded).collect();
    let runs = numbers.chunk_by(|a, b| a.checked_add(1) == Some(*b)).map(|run| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    });
    let runs = runs.collect::<Vec<_>>().join(", ");
    let loss = match numbers.len() {
        0 => "Nothing that the key has recorded was left to write".into(),
        1 => format!("The key has recorded number {runs}, which is lost from this output"),
        _ => format!("The key has recorded numbers {runs}, which are lost from this output"),
    };
    let unread = match error.kind() {
        io::ErrorKind::BrokenPipe => {
            ". Earlier lines that the pipe's reader left unread are lost too"
        }
        _ => "",
    };
    Failure::input(format_args!("cannot write {output}: {error}. {loss}{unread}"))
}
