//! What may stand above the first row.

use super::words::{CLOSING, OPENING, entry_count, words};
use crate::error::{Error, Result};
use crate::read::title::Title;

/// Refuses a first line of two numbers that are not entries. `next` is the line below it.
pub(super) fn refuse_size_line(first: &str, next: &str) -> Result<()> {
    let numbers = |line: &str| -> Option<Vec<usize>> {
        let words = line.split(|c: char| c.is_whitespace() || ",;x×".contains(c));
        words.filter(|word| !word.is_empty()).map(|word| word.parse().ok()).collect()
    };
    let is_size = |line: &str| {
        numbers(line).is_some_and(|n| matches!(n[..], [1..=65_536, 1..=65_536]))
            && line.contains(|c| matches!(c, '2'..='9'))
    };
    if !is_size(first) {
        return Ok(());
    }
    Err(Error::Format(if is_size(next) {
        "this is an alist file, which lists the ones of a sparse matrix, usually a parity-check \
         matrix: give the generator matrix as rows of 0 and 1"
            .into()
    } else {
        format!("`{first}` looks like the matrix's size: remove it, or put # before it")
    }))
}

/// The first line without `G =` or `G = array(`, which say nothing about the entries.
pub(super) fn without_name(line: &str) -> Result<&str> {
    if line.starts_with("Columns ") {
        let advice = "this matrix is printed in blocks of columns: save it with writematrix";
        return Err(Error::Format(advice.into()));
    }
    // The brackets of C's `G[3][7] =` are a part of the name.
    let assigned = line.find('=').map_or(0, |place| place + 1);
    let start = line[assigned..].find(['[', '{']).map_or(line.len(), |place| assigned + place);
    let (name, rest) = line.split_at(start);
    let is_code = name.starts_with(char::is_alphabetic)
        && name.trim_end().ends_with(['=', '(', ',', ':'])
        && words(&name[assigned..]).all(|word| entry_count(word) == 0 || !rest.is_empty())
        && (assigned > 0 || !rest.is_empty());
    let has_size = name.split(',').skip(1).any(|argument| argument.trim().parse::<usize>().is_ok());
    if is_code && has_size && rest.matches('[').count() == 1 {
        return Err(Error::Format("give the matrix as a list of rows, not as a flat list".into()));
    }
    Ok(if is_code { rest } else { line })
}

/// `data` is what [`without_name`] left of the line. A bracket that stays open starts the matrix.
pub(super) fn as_title(line: &str, data: &str, number: usize) -> Option<Title> {
    let opens = data.matches(OPENING).count() > data.matches(CLOSING).count();
    Title::of(line, number, entry_count).filter(|_| !opens)
}
