//! Sources and messages as lines of text.

use std::io::Read;

use rmauth_golden::{Bits, Error, Result, Scheme, without_comment};

use crate::batches::Batches;
use crate::columns::Columns;
use crate::message::Message;

/// Reads one source from each line of a stream, in batches of what has arrived.
///
/// No batch is empty. Every line above a bad one is delivered, and then the error.
pub fn read_sources<R: Read>(
    scheme: &Scheme,
    reader: R,
) -> impl Iterator<Item = Result<Vec<Bits>>> + use<R> {
    in_batches(source_parser(scheme), reader)
}

/// Like [`read_sources`], with a [`Message`] on each line.
pub fn read_messages<R: Read>(
    scheme: &Scheme,
    reader: R,
) -> impl Iterator<Item = Result<Vec<Message>>> + use<R> {
    in_batches(message_parser(scheme), reader)
}

fn source_parser(scheme: &Scheme) -> Parser<Bits> {
    Parser::new(scheme, &["source"], |scheme, fields| match fields {
        [source] => Bits::parse(source, scheme.code().source_bits()),
        _ => Err(miscounted("one source", fields)),
    })
}

fn message_parser(scheme: &Scheme) -> Parser<Message> {
    Parser::new(scheme, &["index", "source", "tag"], |scheme, fields| match fields {
        [index, source, tag] => Ok(Message {
            index: Bits::parse_decimal(index, 64).map_err(|e| e.at("index"))?.words()[0],
            source: Bits::parse(source, scheme.code().source_bits()).map_err(|e| e.at("source"))?,
            tag: Bits::parse(tag, scheme.tag_bits()).map_err(|e| e.at("tag"))?,
        }),
        _ => Err(miscounted("a pad's index, a source and a tag", fields)),
    })
}

fn miscounted(expected: &str, fields: &[&str]) -> Error {
    let plural = if fields.len() == 1 { "" } else { "s" };
    Error::Format(format!("expected {expected}, found {} value{plural}", fields.len()))
}

fn in_batches<T>(mut parser: Parser<T>, reader: impl Read) -> impl Iterator<Item = Result<Vec<T>>> {
    Batches::new(reader).flat_map(move |batch| {
        let mut items = Vec::new();
        let batch = batch.map_err(|error| Error::Format(error.to_string()));
        let outcome = batch.and_then(|(text, line)| parser.parse(&text, line, &mut items));
        (!items.is_empty()).then_some(Ok(items)).into_iter().chain(outcome.err().map(Err))
    })
}

struct Parser<T> {
    scheme: Scheme,
    names: &'static [&'static str],
    item: fn(&Scheme, &[&str]) -> Result<T>,
    above_first_item: bool,
    columns: Option<Columns>,
}

impl<T> Parser<T> {
    fn new(
        scheme: &Scheme,
        names: &'static [&'static str],
        item: fn(&Scheme, &[&str]) -> Result<T>,
    ) -> Self {
        Self { scheme: scheme.clone(), names, item, above_first_item: true, columns: None }
    }

    /// Skips empty lines, `#` comments, and titles or column names that open the input.
    fn parse(&mut self, text: &str, first_line: usize, items: &mut Vec<T>) -> Result<()> {
        for (line, number) in text.lines().zip(first_line..) {
            let line = without_comment(line);
            let words = line.split(|c: char| c.is_whitespace() || ",;|\"".contains(c));
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
            if words.is_empty() {
                continue;
            }
            if self.above_first_item {
                self.columns = Columns::named(line, self.names);
                self.above_first_item = self.columns.is_none() && is_title(&words);
                if self.above_first_item || self.columns.is_some() {
                    continue;
                }
            }
            let fields = self.columns.as_ref().map_or(Ok(words), |columns| columns.pick(line));
            let item = fields.and_then(|fields| (self.item)(&self.scheme, &fields));
            items.push(item.map_err(|error| error.at(format_args!("line {number}")))?);
        }
        Ok(())
    }
}

/// A mistyped value must not pass for a title, so one starts with a word that is not hex.
fn is_title(fields: &[&str]) -> bool {
    let word = fields[0].trim_end_matches([':', '=']);
    word.chars().all(|c| c.is_alphabetic() || c == '_')
        && !word.chars().all(|c| c.is_ascii_hexdigit() || c == 'x')
        && !fields.iter().any(|field| field.starts_with("0x") || field.starts_with("0b"))
}
