//! The one rule for lines above a file's data: what could hold data is never skipped.

use std::fmt;

use crate::error::{Error, excerpt};

/// This many values side by side could be a row, whatever else the line says.
const VALUES_IN_A_ROW: usize = 3;

/// A line that a reader skipped. Show it to the user, who may have meant it as data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Title {
    line: usize,
    text: String,
}

impl Title {
    /// Line `number` as a title, if it has words and nothing that could be data.
    ///
    /// `values` says how many of the reader's values a word stands for. Data is a line that opens
    /// with a value, has three together or only values after a `:` or `=`, or has a literal or a
    /// long number anywhere. The letters O, l and I count as the digits that they resemble.
    pub fn of(line: &str, number: usize, values: fn(&str) -> usize) -> Option<Self> {
        let values = |word: &str| {
            values(word).max(values(&word.replace(['O', 'o'], "0").replace(['l', 'I'], "1")))
        };
        let only_values = |text| words(text).map(values).min().is_some_and(|least| least > 0);
        let all: Vec<&str> = words(line).collect();
        let mut runs = all.split(|word| values(word) == 0);
        let could_be_data = line.contains('#')
            || all.iter().any(|word| is_literal(word) || is_long_number(word))
            || all.first().is_some_and(|word| values(word) > 0 && !line.trim().starts_with('['))
            || runs.any(|run| run.iter().map(|w| values(w)).sum::<usize>() >= VALUES_IN_A_ROW)
            || line.split_once([':', '=']).is_some_and(|(_, rest)| only_values(rest));
        let is_name = |word: &&str| word.starts_with(char::is_alphabetic) && values(word) == 0;
        let has_words = all.iter().any(|word| is_name(word) && is_spelt(word))
            || (all.len() > 1 && all.iter().all(is_name))
            || all.iter().all(|word| !word.contains(char::is_alphanumeric) && values(word) == 0);
        (has_words && !could_be_data).then(|| Self { line: number, text: excerpt(line.trim()) })
    }

    /// Like [`Title::of`], above rows of numbers and bit vectors.
    pub fn above_numbers(line: &str, number: usize) -> Option<Self> {
        Self::of(line, number, |word| word.chars().all(|c| c.is_ascii_hexdigit()).into())
    }

    /// Adds the way out to the error of a first line that has words, yet is no title.
    pub fn advise(line: &str, error: Error) -> Error {
        if !words(line).any(is_spelt) {
            return error;
        }
        Error::Format(format!("{error}. If this line is a title, put # before it"))
    }
}

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} is skipped as a title: `{}`", self.line, self.text)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c.is_whitespace() || ",;|&\":=()[]{}".contains(c));
    words.map(|word| word.trim_end_matches('\'')).filter(|word| !word.is_empty())
}

/// `0x…`, `0b…` or `'h…`, but not the apostrophe of `Bob's` or `o'dear`.
fn is_literal(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    let has_digits = |rest: &str| rest.starts_with(|c: char| c.is_ascii_hexdigit());
    let verilog = word.split_once(['\'', '’']).is_some_and(|(size, rest)| {
        let digits = rest.trim_start_matches('s').strip_prefix(['b', 'o', 'd', 'h']);
        digits.is_some_and(|d| has_digits(d) && (size.len() != 1 || size.parse::<u8>().is_ok()))
    });
    verilog || ["0x", "0b", "ox"].iter().any(|base| word.strip_prefix(base).is_some_and(has_digits))
}

/// Longer than a year, and hex but for one slip.
fn is_long_number(word: &str) -> bool {
    let word = word.trim_start_matches('\'').replace('_', "");
    word.len() > 4
        && word.chars().filter(|c| !c.is_ascii_hexdigit()).count() <= 1
        && word.contains(|c: char| c.is_ascii_digit())
}

/// Opens with letters that no number has: three bytes of them, which is one Chinese character.
fn is_spelt(word: &str) -> bool {
    let letters: String = word.chars().take_while(|c| c.is_alphabetic()).collect();
    letters.len() >= 3 && !letters.chars().all(|c| c.is_ascii_hexdigit() || "xOlI".contains(c))
}
