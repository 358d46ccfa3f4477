//! Answers on standard output. Each is written in full as soon as it is known.

use std::fmt::Display;
use std::io;

use serde::Serialize;

use crate::output::{self, Output};

pub(super) enum Printer {
    Text,
    JsonLines,
    /// `{"frames": […]}`. An entry's comma waits for the next entry.
    JsonList {
        noun: &'static str,
        is_open: bool,
    },
}

impl Printer {
    pub(super) fn new(output: &Output, noun: &'static str) -> Self {
        match (output.is_json(), output.is_json_lines()) {
            (false, _) => Self::Text,
            (true, true) => Self::JsonLines,
            (true, false) => Self::JsonList { noun, is_open: false },
        }
    }

    pub(super) fn print(&mut self, answer: &(impl Display + Serialize)) -> io::Result<()> {
        let text = match self {
            Self::Text => format!("{answer}\n"),
            Self::JsonLines => serde_json::to_string(answer)? + "\n",
            Self::JsonList { noun, is_open } => {
                let entry = serde_json::to_string_pretty(answer)?.replace('\n', "\n    ");
                match std::mem::replace(is_open, true) {
                    true => format!(",\n    {entry}"),
                    false => format!("{{\n  \"{noun}s\": [\n    {entry}"),
                }
            }
        };
        output::write_now(&text)
    }

    pub(super) fn close(self) -> io::Result<()> {
        match self {
            Self::JsonList { is_open: true, .. } => output::write_now("\n  ]\n}\n"),
            _ => Ok(()),
        }
    }
}
