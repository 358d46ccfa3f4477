use super::without_comment;
use crate::bits::Bits;
use crate::code::{MAX_COLUMNS, MAX_SOURCE_BITS};
use crate::error::{Error, Result, excerpt};

const OPENING: [char; 3] = ['[', '(', '{'];
const CLOSING: [char; 3] = [']', ')', '}'];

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

/// Reads a binary matrix, top row first.
///
/// Rows may be packed or separated, or written as NumPy, MATLAB, Sage and GAP write them. A title
/// and comments (`#`, `%`, `//`) are skipped.
///
/// ```
/// # use rmauth_golden::*;
/// let packed = parse_matrix("1010\n1100\n")?;
/// assert_eq!(packed, parse_matrix("G = [1 0 1 0; 1 1 0 0];")?);
/// assert_eq!(Code::from_rows(packed)?.source_bits(), 2);
/// # Ok::<(), Error>(())
/// ```
pub fn parse_matrix(text: &str) -> Result<Vec<Bits>> {
    let bracketed_lines = text.lines().filter(|line| line.trim_start().starts_with(OPENING));
    let mut reader = Reader { rows_bracketed: bracketed_lines.count() > 1, ..Reader::default() };
    let (mut started, mut last) = (false, 0);
    for (line, number) in text.lines().zip(1..) {
        let line = normalised(line);
        let data = if started { Ok(line.as_str()) } else { without_title(&line) };
        let data = data.map_err(|error| error.on_line(number))?;
        if !data.is_empty() {
            (started, last) = (true, number);
            reader.read_line(data).map_err(|error| error.on_line(number))?;
        }
    }
    if reader.depth > 0 {
        return Err(Error::Format("a bracket is never closed".into()).on_line(last));
    }
    reader.end_row().map_err(|error| error.on_line(last))?;
    if reader.rows.is_empty() { Err(Error::EmptyMatrix) } else { Ok(reader.rows) }
}

fn normalised(line: &str) -> String {
    let line = without_comment(line);
    let ends = ["%", "//", "```", "dtype"].into_iter().filter_map(|mark| line.find(mark));
    let line = line[..ends.min().unwrap_or(line.len())].trim();
    // Sage rules off the blocks of a subdivided matrix.
    if line.contains("--") && line.chars().all(|c| "[-+]".contains(c)) {
        return String::new();
    }
    GAP_SPELLINGS.iter().fold(line.to_owned(), |line, (from, to)| line.replace(from, to))
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",|&\"'".contains(c)
}

fn is_punctuation(c: char) -> bool {
    c == ';' || OPENING.contains(&c) || CLOSING.contains(&c)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| is_separator(c) || is_punctuation(c)).filter(|word| !word.is_empty())
}

/// The one or more entries that a word stands for, as `0` and `1`.
fn entries(word: &str) -> Option<&str> {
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

/// What remains of a line above the first row, once a title or `G = array(` is taken off.
fn without_title(line: &str) -> Result<&str> {
    if line.starts_with("Columns ") {
        let advice = "this matrix is printed in blocks of columns: save it with writematrix";
        return Err(Error::Format(advice.into()));
    }
    // A row with a slip in it must be reported, so a title needs a real word or no entries.
    let is_data = |text: &str| {
        let count = |test: fn(&str) -> bool| words(text).filter(|word| test(word)).count();
        let wordy = count(|w| entries(w).is_none() && w.matches(char::is_alphabetic).count() > 1);
        let labels = count(|w| w.starts_with(char::is_alphabetic) && entries(w).is_none());
        let (all, valid) = (count(|_| true), count(|w| entries(w).is_some()));
        let packed_slip = all == 1 && text.matches(['0', '1']).count() > 1;
        valid * 2 > all || (wordy == 0 && (labels < all || packed_slip) && !text.ends_with('='))
    };
    let Some((prefix, rest)) = line.find(['[', '{']).map(|start| line.split_at(start)) else {
        return Ok(if is_data(line) { line } else { "" });
    };
    let is_code = prefix.trim_end().ends_with(['=', '(', ',']);
    if prefix.split(',').skip(1).any(|argument| argument.trim().parse::<usize>().is_ok())
        && rest.matches('[').count() == 1
    {
        return Err(Error::Format("give the matrix as a list of rows, not as a flat list".into()));
    }
    let only_brackets = words(rest).next().is_none();
    let in_prose = words(prefix).next().is_some() && words(rest).any(|w| entries(w).is_none());
    Ok(if is_code || only_brackets || (is_data(rest) && !in_prose) { rest } else { "" })
}

#[derive(Default)]
struct Reader {
    rows: Vec<Bits>,
    row: Vec<bool>,
    depth: usize,
    /// Each row has its own brackets, so a line break inside them only wraps it.
    rows_bracketed: bool,
}

impl Reader {
    fn read_line(&mut self, line: &str) -> Result<()> {
        if line.contains("]'") || line.contains("].") {
            return Err(Error::Format("write the matrix itself, not an operation on it".into()));
        }
        let continued = line.strip_suffix("...").or_else(|| line.strip_suffix('\\'));
        let line = continued.unwrap_or(line);
        // A spreadsheet puts a semicolon between entries; MATLAB puts it between rows.
        let one_entry = |cell: &str| words(cell).map(|w| entries(w).map_or(1, str::len)).sum();
        let between_entries = line.split(';').all(|cell| matches!(one_entry(cell), 0usize | 1));
        for piece in line.split_inclusive(is_punctuation) {
            words(piece).try_for_each(|word| self.push(word))?;
            match piece.chars().next_back() {
                Some(';') if self.depth > 0 || !between_entries => self.end_row()?,
                Some(c) if OPENING.contains(&c) => self.depth += 1,
                Some(c) if CLOSING.contains(&c) => {
                    self.depth = self.depth.saturating_sub(1);
                    self.end_row()?;
                }
                _ => {}
            }
        }
        let wrapped = self.depth > 1 || (self.depth == 1 && self.rows_bracketed);
        if continued.is_some() || wrapped { Ok(()) } else { self.end_row() }
    }

    fn push(&mut self, word: &str) -> Result<()> {
        if word == "..." {
            let advice = "`...` stands for entries that were not printed: save with numpy.savetxt";
            return Err(Error::Format(advice.into()));
        }
        let entries = entries(word).ok_or_else(|| Error::MatrixEntry(excerpt(word)))?;
        self.row.extend(entries.bytes().filter(|&c| c != b'_').map(|c| c == b'1'));
        if self.row.len() > MAX_COLUMNS {
            return Err(Error::Format(format!("a row may have at most {MAX_COLUMNS} entries")));
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let row = std::mem::take(&mut self.row);
        let found = row.len();
        match self.rows.first().map(Bits::width) {
            _ if found == 0 => return Ok(()),
            Some(expected) if found != expected => return Err(Error::Ragged { found, expected }),
            _ if self.rows.len() == MAX_SOURCE_BITS => {
                let limit = format!("a matrix may have at most {MAX_SOURCE_BITS} rows");
                return Err(Error::Format(limit));
            }
            _ => self.rows.push(Bits::from_fn(found, |i| row[found - 1 - i])),
        }
        Ok(())
    }
}
