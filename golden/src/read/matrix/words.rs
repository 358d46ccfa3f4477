//! How the tools spell entries, and what they put between them.

use crate::read::text::without_comment;

pub(super) const OPENING: [char; 3] = ['[', '(', '{'];
pub(super) const CLOSING: [char; 3] = [']', ')', '}'];

/// GAP's names for the elements of GF(2), and its ways to map a matrix into that field.
const GAP_SPELLINGS: [(&str, &str); 8] = [
    ("0*Z(2)", "0"),
    ("*Z(2)^0", ""),
    ("* Z(2)^0", ""),
    ("Z(2)^0", "1"),
    ("*Z(2)", ""),
    ("* Z(2)", ""),
    ("*One(GF(2))", ""),
    ("* One(GF(2))", ""),
];

pub(super) fn normalised(line: &str) -> String {
    let line = without_comment(line);
    let ends = ["%", "//", "```", "dtype"].into_iter().filter_map(|mark| line.find(mark));
    let line = line[..ends.min().unwrap_or(line.len())].trim();
    // Sage rules off the blocks of a subdivided matrix.
    if line.contains("--") && line.chars().all(|c| "[-+]".contains(c)) {
        return String::new();
    }
    GAP_SPELLINGS.iter().fold(line.to_owned(), |line, (from, to)| line.replace(from, to))
}

pub(super) fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",|&\"'".contains(c)
}

pub(super) fn is_punctuation(c: char) -> bool {
    c == ';' || OPENING.contains(&c) || CLOSING.contains(&c)
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| is_separator(c) || is_punctuation(c)).filter(|word| !word.is_empty())
}

/// The one or more entries that a word stands for, as `0` and `1`.
pub(super) fn entries(word: &str) -> Option<&str> {
    let packed = word.strip_prefix("0b").unwrap_or(word);
    if !packed.is_empty() && packed.bytes().all(|c| matches!(c, b'0' | b'1' | b'_')) {
        return Some(packed);
    }
    let number = word.parse::<f64>().ok();
    if word == "." || word.eq_ignore_ascii_case("false") || number == Some(0.0) {
        return Some("0");
    }
    (word.eq_ignore_ascii_case("true") || number == Some(1.0)).then_some("1")
}

pub(super) fn entry_count(word: &str) -> usize {
    entries(word.trim_matches('\'')).map_or(0, str::len)
}
