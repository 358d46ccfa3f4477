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
    /// Whether each JSON object is a line of its own.
    json_lines: bool,
}

impl Output {
    pub(crate) fn new(json: bool, json_lines: bool) -> Self {
        Self { json, json_lines }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    pub(crate) fn is_json_lines(&self) -> bool {
        self.json && self.json_lines
    }

    /// `text`, or `object` under `--json`.
    pub(crate) fn render(&self, text: impl Display, object: &impl Serialize) -> Result<String> {
        let rendered = match (self.json, self.json_lines) {
            (false, _) => Ok(text.to_string()),
            (true, false) => serde_json::to_string_pretty(object),
            (true, true) => serde_json::to_string(object),
        };
        rendered.map_err(Failure::input)
    }

    /// Prints a command's one result.
    pub(crate) fn report(&self, text: impl Display, object: &impl Serialize) -> Result {
        print(self.render(text, object)?)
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
    let text = text.to_string();
    let end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    match write_now(&(text + end)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::input(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a part of a stream. Here a reader that has left is an error, so that the work stops.
pub(crate) fn write_now(text: &str) -> io::Result<()> {
    HAS_PRINTED.fetch_or(!text.is_empty(), Relaxed);
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes())?;
    stdout.flush()
}

/// Prints a line on standard error.
pub(crate) fn note(text: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{text}");
}

pub(crate) fn warn(text: impl Display) {
    note(format_args!("warning: {text}"));
}
