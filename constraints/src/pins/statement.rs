//! Splits a pin file of either format into statements.

use super::words::{Word, words};
use crate::Frequency;
use crate::error::{Error, excerpt};

/// What sets one format's statements apart.
pub(super) struct Syntax {
    pub(super) name: &'static str,
    /// The commands that are read, in lower case. Each starts a statement, so a forgotten
    /// semicolon does no harm.
    pub(super) verbs: &'static [&'static str],
    /// Common commands that concern nothing here.
    pub(super) needless: &'static [&'static str],
    /// The command that gives away a file of the other format.
    pub(super) foreign: &'static str,
    /// Whether a statement runs on to a semicolon, and not to the end of its line.
    pub(super) spans_lines: bool,
}

pub(super) struct Statement<'a> {
    line: usize,
    pub(super) verb: String,
    pub(super) words: Vec<&'a str>,
}

impl Statement<'_> {
    pub(super) fn error(&self, problem: impl Into<String>) -> Error {
        Error::Line { line: self.line, problem: problem.into() }
    }

    /// Checks a word that will be written out again.
    pub(super) fn plain<'w>(&self, word: &'w str, what: &str) -> Result<&'w str, Error> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.');
        if !word.is_empty() && word.chars().all(is_plain) {
            return Ok(word);
        }
        Err(self.error(format!("`{}` is not {what}", excerpt(word))))
    }

    pub(super) fn frequency(&self, text: &str) -> Result<Frequency, Error> {
        text.parse().map_err(|error: Error| self.error(error.to_string()))
    }
}

impl Syntax {
    fn knows(&self, verb: &str) -> bool {
        self.verbs.contains(&verb) || self.needless.contains(&verb)
    }

    /// A misspelt command, or one of the other format, must not be skipped.
    fn is_mistake(&self, verb: &str) -> bool {
        let is_near = |known: &&str| strsim::damerau_levenshtein(verb, known) == 1;
        verb == self.foreign || (verb.len() < 20 && self.verbs.iter().any(is_near))
    }

    fn starts_statement(&self, word: &Word, verb: &str, current: &Statement) -> bool {
        let names_next =
            |last: &&str| ["comp", "port", "net"].iter().any(|it| last.eq_ignore_ascii_case(it));
        if word.follows_semicolon || (word.starts_line && !self.spans_lines) {
            true
        } else if self.spans_lines
            && (word.is_quoted || current.words.last().is_some_and(names_next))
        {
            false
        } else if word.starts_line {
            self.knows(verb) || self.is_mistake(verb)
        } else {
            self.verbs.contains(&verb) && self.knows(&current.verb)
        }
    }
}

/// Every statement. The line and first word of each that is no known command go in `skipped`.
pub(super) fn statements<'a>(
    text: &'a str,
    syntax: &Syntax,
    skipped: &mut Vec<String>,
) -> Result<Vec<Statement<'a>>, Error> {
    let mut found: Vec<Statement> = Vec::new();
    for word in words(text)? {
        let (verb, line) = (word.text.to_ascii_lowercase(), word.line);
        if let Some(current) =
            found.last_mut().filter(|it| !syntax.starts_statement(&word, &verb, it))
        {
            current.words.push(word.text);
            continue;
        }
        if syntax.is_mistake(&verb) {
            let problem = format!("`{}` is not a command of {}", excerpt(word.text), syntax.name);
            return Err(Error::Line { line, problem });
        }
        if !syntax.knows(&verb) {
            skipped.push(format!("`{}` on line {line}", excerpt(word.text)));
        }
        found.push(Statement { line, verb, words: Vec::new() });
    }
    Ok(found)
}
