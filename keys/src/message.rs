use std::fmt;

use rmauth_golden::{Bits, Error, Result, Scheme};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// What crosses the link. As text it is one line: `INDEX SOURCE TAG`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// The number of the pad.
    pub index: u64,
    /// The source.
    pub source: Bits,
    /// The tag.
    pub tag: Bits,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.index, self.source, self.tag)
    }
}

impl Serialize for Message {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Message", 3)?;
        object.serialize_field("index", &self.index)?;
        object.serialize_field("source", &self.source.to_string())?;
        object.serialize_field("tag", &self.tag.to_string())?;
        object.end()
    }
}

/// Reads one source from each line. `first_line` numbers the text's first line, from 1.
pub fn parse_sources(scheme: &Scheme, text: &str, first_line: usize) -> Result<Vec<Bits>> {
    parse_lines(text, first_line, "one source", |[source]| {
        Bits::parse(source, scheme.code().source_bits())
    })
}

/// Reads one [`Message`] from each line. `first_line` numbers the text's first line, from 1.
pub fn parse_messages(scheme: &Scheme, text: &str, first_line: usize) -> Result<Vec<Message>> {
    parse_lines(text, first_line, "a pad's index, a source and a tag", |[index, source, tag]| {
        Ok(Message {
            index: Bits::parse_decimal(index, 64).map_err(|e| e.at("index"))?.words()[0],
            source: Bits::parse(source, scheme.code().source_bits()).map_err(|e| e.at("source"))?,
            tag: Bits::parse(tag, scheme.tag_bits()).map_err(|e| e.at("tag"))?,
        })
    })
}

/// Skips empty lines, `#` comments, and titles or column names that open the input.
fn parse_lines<T, const FIELDS: usize>(
    text: &str,
    first_line: usize,
    expected: &str,
    parse: impl Fn([&str; FIELDS]) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    for (line, number) in text.lines().zip(first_line..) {
        let content = line.split('#').next().unwrap_or(line);
        let fields = content.split(|c: char| c.is_whitespace() || ",;|\"".contains(c));
        let fields: Vec<&str> = fields.filter(|field| !field.is_empty()).collect();
        if fields.is_empty() || (first_line == 1 && items.is_empty() && is_heading(&fields)) {
            continue;
        }
        let item = match <[&str; FIELDS]>::try_from(fields.as_slice()) {
            Ok(fields) => parse(fields),
            Err(_) => {
                Err(Error::Format(format!("expected {expected}, found {} values", fields.len())))
            }
        };
        items.push(item.map_err(|error| error.at(format_args!("line {number}")))?);
    }
    Ok(items)
}

/// A mistyped value must not pass for a heading, so one starts with a word that is not hex.
fn is_heading(fields: &[&str]) -> bool {
    let word = fields[0].trim_end_matches([':', '=']);
    word.chars().all(|c| c.is_alphabetic() || c == '_')
        && !word.chars().all(|c| c.is_ascii_hexdigit() || c == 'x')
        && !fields.iter().any(|field| field.starts_with("0x") || field.starts_with("0b"))
}
