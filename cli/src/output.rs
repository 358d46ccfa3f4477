//! Results go to standard output, and everything else to standard error.
//!
//! `println!` and `eprintln!` panic on a closed pipe, so commands use these instead.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde::Serialize;
use serde_json::json;

use crate::failure::{Failure, Result};

static HAS_PRINTED: AtomicBool = AtomicBool::new(false);

/// Standard output, in the form that the user asked for.
pub(crate) struct Output {
    json: bool,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        Self { json }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    /// Prints a command's one result: `text`, or `object` under `--json`.
    pub(crate) fn report(&self, text: impl Display, object: &impl Serialize) -> Result {
        if self.json {
            print(serde_json::to_string_pretty(object).map_err(Failure::input)?)
        } else {
            print(text)
        }
    }

    /// Under `--json`, a failure that left no result to print is the one object.
    pub(crate) fn report_failure(&self, failure: &Failure) {
        if self.json && !HAS_PRINTED.load(Relaxed) {
            let object = json!({ "error": failure.to_string(), "status": failure.status() });
            // The failure itself still reaches standard error.
            let _ = self.report("", &object);
        }
    }
}

/// Prints whole lines. A reader that has left does not change the command's exit status.
pub(crate) fn print(text: impl Display) -> Result {
    match write_lines(&text.to_string()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.map_err(unwritable),
    }
}

/// Prints a part of a stream. Here a reader that has left is an error, so that the work stops.
pub(crate) fn stream(text: &str) -> Result {
    write_lines(text).map_err(unwritable)
}

fn write_lines(text: &str) -> io::Result<()> {
    HAS_PRINTED.fetch_or(!text.is_empty(), Relaxed);
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes())?;
    if !text.is_empty() && !text.ends_with('\n') {
        stdout.write_all(b"\n")?;
    }
    stdout.flush()
}

fn unwritable(error: io::Error) -> Failure {
    Failure::input(format_args!("cannot write to standard output: {error}"))
}

/// Prints a line on standard error.
pub(crate) fn note(text: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{text}");
}

pub(crate) fn warn(text: impl Display) {
    note(format_args!("warning: {text}"));
}
