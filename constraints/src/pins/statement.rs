//! Splits a pin file of either format into statements.

use crate::Frequency;
use crate::error::{Error, excerpt};

/// What sets one format's statements apart.
pub(super) struct Syntax {
    pub(super) name: &'static str,
    /// In lower case. Each starts a statement, so a forgotten semicolon does no harm.
    pub(super) verbs: &'static [&'static str],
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

/// Comments, quotes and a title line are dropped.
pub(super) fn statements<'a>(text: &'a str, syntax: &Syntax) -> Result<Vec<Statement<'a>>, Error> {
    let mut found: Vec<Statement> = Vec::new();
    let mut open = false;
    let mut may_be_title = true;
    for (line, content) in (1..).zip(text.lines()) {
        let content = ["#", "//"].iter().fold(content, |rest, mark| before(rest, mark));
        let mut words = content.split(is_separator).filter(|word| !word.is_empty()).peekable();
        let Some(first) = words.peek() else { continue };
        if std::mem::take(&mut may_be_title) && !looks_like_a_command(first) {
            continue;
        }
        for word in words {
            let verb = word.to_ascii_lowercase();
            if syntax.verbs.contains(&verb.as_str()) {
                found.push(Statement { line, verb, words: Vec::new() });
                open = true;
            } else if let Some(statement) = found.last_mut().filter(|_| open) {
                statement.words.push(word);
            } else {
                let problem = format!("`{}` is not a command of {}", excerpt(word), syntax.name);
                return Err(Error::Line { line, problem });
            }
        }
        open &= syntax.spans_lines && !content.trim_end().ends_with(';');
    }
    Ok(found)
}

fn before<'a>(text: &'a str, mark: &str) -> &'a str {
    text.split_once(mark).map_or(text, |(start, _)| start)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ';' | ',' | '=' | '"' | '\'' | '“' | '”' | '{' | '}')
}

/// A misspelt command, or one of the other format, must not pass for a title.
fn looks_like_a_command(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    word.starts_with("set") || super::lpf::SYNTAX.verbs.contains(&word.as_str())
}
