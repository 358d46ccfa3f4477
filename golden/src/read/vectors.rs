use csv::{ReaderBuilder, StringRecord};

use super::text::without_comment;
use super::title::Title;
use crate::bits::Bits;
use crate::error::{Error, Result, excerpt};
use crate::key::Key;
use crate::scheme::Scheme;

/// One row of a vector file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vector {
    /// The row's line in its file, from 1.
    pub line: usize,
    /// The selection key.
    pub key: Key,
    /// The pad.
    pub pad: Bits,
    /// The source.
    pub source: Bits,
    /// The expected tag, if the row gives one.
    pub tag: Option<Bits>,
}

/// Reads CSV with the columns `positions`, `pad`, `source` and, optionally, `tag`.
///
/// Columns may come in any order and letter case, separated by commas, semicolons, tabs or bars.
/// A [`Title`] above the header, empty rows, `#` comments and other columns are skipped.
///
/// ```
/// # use rmauth_golden::*;
/// let scheme = Scheme::new(Code::reed_muller(3, 2, Some(5))?, 3, Selection::Subset)?;
/// let rows = parse_vectors(&scheme, "positions,pad,source,tag\n1 4 6,0x3,0x16,0x6\n")?;
/// assert_eq!(Some(rows[0].key.tag(&rows[0].pad, &rows[0].source)?), rows[0].tag);
/// # Ok::<(), Error>(())
/// ```
pub fn parse_vectors(scheme: &Scheme, text: &str) -> Result<Vec<Vector>> {
    parse_vectors_naming_titles(scheme, text, &mut drop)
}

/// Like [`parse_vectors`], and gives `skipped` each title.
pub fn parse_vectors_naming_titles(
    scheme: &Scheme,
    text: &str,
    skipped: &mut dyn FnMut(Title),
) -> Result<Vec<Vector>> {
    let lines = text.lines().zip(1..).filter(|(line, _)| !is_comment(line));
    let (header, header_line) = (lines.clone())
        .find_map(|(line, number)| Some((Header::recognise(line)?, number)))
        .ok_or_else(|| Error::Format("there is no header `positions,pad,source,tag`".into()))?;
    header.check().map_err(|error| error.on_line(header_line))?;
    let above = lines.take_while(|&(_, number)| number < header_line);
    for (line, number) in above.filter(|(line, _)| line.contains(char::is_alphanumeric)) {
        let advice = "this could be a vector: move it below the header, or put # before it";
        let title = Title::above_numbers(without_comment(line), number);
        skipped(title.ok_or_else(|| Error::Format(advice.into()).on_line(number))?);
    }
    for (line, number) in text.lines().zip(1..).skip(header_line).filter(|(l, _)| is_comment(l)) {
        let record = records(line, header.delimiter).next().and_then(Result::ok);
        if record.is_some_and(|record| header.vector(scheme, &record, number, None).is_ok()) {
            return Err(Error::CommentOrRow.on_line(number));
        }
    }

    // Comments are blanked, not removed, so that line numbers hold.
    let uncommented = |line| if is_comment(line) { "" } else { line };
    let body = text.lines().skip(header_line).map(uncommented);
    let body: String = body.flat_map(|line| [line, " \n"]).collect();
    let mut vectors: Vec<Vector> = Vec::new();
    let mut previous = StringRecord::new();
    for record in records(&body, header.delimiter) {
        let record = record.map_err(|error| Error::Format(error.to_string()))?;
        if record.iter().all(str::is_empty) || names(&record) == header.names {
            continue;
        }
        let line = header_line + record.position().map_or(0, |place| place.line() as usize);
        let same_key = header.cell(&record, "positions") == header.cell(&previous, "positions");
        let key = vectors.last().filter(|_| same_key).map(|last| last.key.clone());
        vectors.push(header.vector(scheme, &record, line, key).map_err(|e| e.on_line(line))?);
        previous = record;
    }
    if vectors.is_empty() {
        return Err(Error::Format("there are no vectors below the header".into()));
    }
    Ok(vectors)
}

fn is_comment(line: &str) -> bool {
    without_comment(line).trim().is_empty()
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = csv::Result<StringRecord>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    builder.from_reader(text.as_bytes()).into_records()
}

/// A space before a quote hides it from the CSV reader, and spreadsheets write text as `="…"`.
fn unquoted(cell: &str) -> &str {
    cell.trim_start_matches('=').trim_matches('"').trim()
}

fn names(record: &StringRecord) -> Vec<String> {
    record.iter().map(|name| unquoted(name).to_ascii_lowercase()).collect()
}

struct Header {
    delimiter: u8,
    names: Vec<String>,
}

const COLUMNS: [&str; 4] = ["positions", "pad", "source", "tag"];

impl Header {
    fn recognise(line: &str) -> Option<Self> {
        let lower = line.to_ascii_lowercase();
        COLUMNS.iter().find(|name| lower.contains(*name))?;
        b",;\t|".iter().find_map(|&delimiter| {
            let names = names(&records(line, delimiter).next()?.ok()?);
            let known = names.iter().filter(|name| COLUMNS.contains(&name.as_str())).count();
            (known >= 2).then_some(Self { delimiter, names })
        })
    }

    fn check(&self) -> Result<()> {
        for column in COLUMNS {
            let problem = match self.names.iter().filter(|name| *name == column).count() {
                0 if column != "tag" => "has no",
                0 | 1 => continue,
                _ => "has more than one",
            };
            return Err(Error::Format(format!("the header {problem} `{column}` column")));
        }
        // Skipping a misnamed tag column would pass a file whose tags were never checked.
        let misnamed = self.names.iter().find(|n| n.contains("tag") || n.contains("expect"));
        match misnamed {
            Some(name) if !self.names.iter().any(|name| name == "tag") => Err(Error::Format(
                format!("if the column `{}` holds the tags, name it `tag`", excerpt(name)),
            )),
            _ => Ok(()),
        }
    }

    fn cell<'a>(&self, record: &'a StringRecord, column: &str) -> Option<&'a str> {
        let cell = record.get(self.names.iter().position(|name| name == column)?)?;
        Some(unquoted(cell)).filter(|cell| !cell.is_empty())
    }

    fn vector(
        &self,
        scheme: &Scheme,
        record: &StringRecord,
        line: usize,
        known_key: Option<Key>,
    ) -> Result<Vector> {
        if record.iter().skip(self.names.len()).any(|cell| !cell.is_empty()) {
            let problem = "this row has more cells than the header: separate positions by spaces";
            return Err(Error::Format(problem.into()));
        }
        let holds_a_row = |line: &str| line.matches(char::from(self.delimiter)).count() > 1;
        if record.iter().any(|cell| cell.lines().skip(1).any(holds_a_row)) {
            let problem = "a quote opens here and takes in the rows below: close it on this line";
            return Err(Error::Format(problem.into()));
        }
        let required = |column| {
            self.cell(record, column).ok_or_else(|| Error::Format(format!("`{column}` is empty")))
        };
        let bits = |column, width| Bits::parse(required(column)?, width).map_err(|e| e.at(column));
        let key = match known_key {
            Some(key) => key,
            None => Key::parse_positions(scheme, required("positions")?)?,
        };
        Ok(Vector {
            line,
            key,
            pad: bits("pad", scheme.tag_bits())?,
            source: bits("source", scheme.code().source_bits())?,
            tag: self.cell(record, "tag").map(|_| bits("tag", scheme.tag_bits())).transpose()?,
        })
    }
}
