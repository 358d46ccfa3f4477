mod opening;
mod words;

use self::opening::{as_title, refuse_size_line, without_name};
use self::words::{
    CLOSING, OPENING, entries, entry_count, is_punctuation, is_separator, normalised, words,
};
use super::title::Title;
use crate::bits::Bits;
use crate::code::{MAX_COLUMNS, MAX_SOURCE_BITS};
use crate::error::{Error, Result, excerpt};

/// Reads a binary matrix, top row first.
///
/// Rows may be packed or separated, or written as NumPy, MATLAB, Sage and GAP write them. A
/// [`Title`] and comments (`#`, `%`, `//`) are skipped.
///
/// ```
/// # use rmauth_golden::*;
/// let packed = parse_matrix("1010\n1100\n")?;
/// assert_eq!(packed, parse_matrix("G = [1 0 1 0; 1 1 0 0];")?);
/// assert_eq!(Code::from_rows(packed)?.source_bits(), 2);
/// # Ok::<(), Error>(())
/// ```
pub fn parse_matrix(text: &str) -> Result<Vec<Bits>> {
    parse_matrix_naming_titles(text, &mut drop)
}

/// Like [`parse_matrix`], and gives `skipped` each title.
pub fn parse_matrix_naming_titles(text: &str, skipped: &mut dyn FnMut(Title)) -> Result<Vec<Bits>> {
    let lines = text.lines().map(normalised).zip(1..).filter(|(line, _)| !line.is_empty());
    let mut lines = lines.peekable();
    let (mut reader, mut last) = (Reader::default(), 0);
    while let Some((line, number)) = lines.next() {
        let next = lines.peek().map_or("", |(next, _)| next);
        let data = refuse_size_line(&line, next).and_then(|()| without_name(&line));
        let data = data.map_err(|error| error.on_line(number))?;
        if let Some(title) = as_title(&line, data, number) {
            skipped(title);
        } else if !data.is_empty() {
            let opens = |line: &&str| line.trim_start().starts_with(OPENING);
            reader.rows_bracketed = text.lines().skip(number - 1).filter(opens).count() > 1;
            reader.read_line(data).map_err(|error| Title::advise(data, error).on_line(number))?;
            last = number;
            break;
        }
    }
    for (line, number) in lines {
        reader.read_line(&line).map_err(|error| error.on_line(number))?;
        last = number;
    }
    if reader.depth > 0 {
        return Err(Error::Format("a bracket is never closed".into()).on_line(last));
    }
    reader.end_row().map_err(|error| error.on_line(last))?;
    match reader.rows.len() {
        0 => Err(Error::EmptyMatrix),
        1 if reader.packed_words > 1 => {
            let advice = "this could be one row or several: put each row on a line of its own, \
                          and write a single row with no spaces";
            Err(Error::Format(advice.into()).on_line(last))
        }
        _ => Ok(reader.rows),
    }
}

/// Spaces may group a packed row's digits. Commas, quotes and `0b` could as well part rows.
fn refuse_list_of_rows(piece: &str) -> Result<()> {
    let several = words(piece).nth(1).is_some();
    let listed = piece.trim_matches(is_separator).contains([',', '"', '\'', '\t', 'b']);
    match words(piece).find(|word| several && listed && entry_count(word) > 1) {
        Some(word) => Err(Error::Format(format!(
            "`{}` could be a row or a part of one: put each row on a line of its own",
            excerpt(word)
        ))),
        None => Ok(()),
    }
}

#[derive(Default)]
struct Reader {
    rows: Vec<Bits>,
    row: Vec<bool>,
    depth: usize,
    /// The list of rows has closed.
    ended: bool,
    nested: bool,
    packed_words: usize,
    /// Each row has its own brackets, so a line break inside them only wraps it.
    rows_bracketed: bool,
}

impl Reader {
    fn read_line(&mut self, line: &str) -> Result<()> {
        if line.contains("]'") || line.contains("].") {
            return Err(Error::Format("write the matrix itself, not an operation on it".into()));
        }
        let cells: String = line.trim_matches([',', ';', ' ']).replace(' ', "");
        if [",,", ";;"].iter().any(|gap| cells.contains(gap)) {
            return Err(Error::Format(
                "a cell is empty: write 0 in it, or remove its column".into(),
            ));
        }
        let continued = line.strip_suffix("...").or_else(|| line.strip_suffix('\\'));
        let line = continued.unwrap_or(line);
        // A spreadsheet puts a semicolon between entries; MATLAB puts it between rows.
        let one_entry = |cell: &str| words(cell).map(|w| entries(w).map_or(1, str::len)).sum();
        let between_entries = line.split(';').all(|cell| matches!(one_entry(cell), 0usize | 1));
        for piece in line.split_inclusive(is_punctuation) {
            refuse_list_of_rows(piece)?;
            words(piece).try_for_each(|word| self.push(word))?;
            match piece.chars().next_back() {
                Some(';') if self.depth > 0 || !between_entries => self.end_row()?,
                Some(c) if OPENING.contains(&c) => self.depth += 1,
                Some(c) if CLOSING.contains(&c) => {
                    self.nested |= self.depth > 1;
                    self.depth = self.depth.saturating_sub(1);
                    self.ended |= self.nested && self.depth == 0;
                    self.end_row()?;
                }
                _ => {}
            }
        }
        let wrapped = self.depth > 1 || (self.depth == 1 && self.rows_bracketed);
        self.packed_words += words(line).filter(|word| entry_count(word) > 1).count();
        if continued.is_some() || wrapped { Ok(()) } else { self.end_row() }
    }

    fn push(&mut self, word: &str) -> Result<()> {
        if word == "..." {
            let advice = "`...` stands for entries that were not printed: save with numpy.savetxt";
            return Err(Error::Format(advice.into()));
        }
        let entries = entries(word).ok_or_else(|| Error::MatrixEntry(excerpt(word)))?;
        if self.ended {
            return Err(Error::Format("a second matrix starts here: give one in a file".into()));
        }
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
