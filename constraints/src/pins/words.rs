//! Splits a pin file into words, without its comments.

use crate::Error;

pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) line: usize,
    pub(super) is_quoted: bool,
    pub(super) starts_line: bool,
    pub(super) follows_semicolon: bool,
}

const QUOTES: [char; 3] = ['"', '“', '”'];

fn is_separator(c: char) -> bool {
    c.is_whitespace()
        || QUOTES.contains(&c)
        || matches!(c, ';' | ',' | '=' | '\'' | '{' | '}' | '#')
}

pub(super) fn words(text: &str) -> Result<Vec<Word<'_>>, Error> {
    let (mut found, mut comment_line, mut follows_semicolon) = (Vec::<Word>::new(), None, false);
    for (line, mut rest) in (1..).zip(text.lines()) {
        while let Some(first) = rest.chars().next() {
            let after = &rest[first.len_utf8()..];
            let quoted = QUOTES.contains(&first).then(|| after.split_once(QUOTES)).flatten();
            if comment_line.is_some() || rest.starts_with("/*") {
                let end = rest.split_once("*/");
                comment_line = comment_line.or(Some(line)).filter(|_| end.is_none());
                rest = end.unwrap_or_default().1;
            } else if first == '#' || rest.starts_with("//") {
                break;
            } else if quoted.is_none() && is_separator(first) {
                follows_semicolon |= first == ';';
                rest = after;
            } else {
                let bare = || {
                    let word = rest.split(is_separator).next().unwrap_or(rest);
                    rest.split_at(word.find("//").unwrap_or(word.len()))
                };
                let (text, later) = quoted.unwrap_or_else(bare);
                found.push(Word {
                    text: text.trim(),
                    line,
                    is_quoted: quoted.is_some(),
                    starts_line: found.last().is_none_or(|it| it.line < line),
                    follows_semicolon: std::mem::take(&mut follows_semicolon),
                });
                rest = later;
            }
        }
    }
    match comment_line {
        Some(line) => Err(Error::Line { line, problem: "`/*` is never closed".into() }),
        None => Ok(found),
    }
}
