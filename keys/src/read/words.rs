//! Sources and messages as lines of text.

use std::io::Read;

use rmauth_golden::{Bits, Error, Result, Scheme, Title, without_comment};

use super::batches::Batches;
use super::columns::Columns;
use super::exports::ExportDetector;
use super::noisy::Noisy;
use super::text::{Line, ParseLine, Text};
use crate::key_file::KeyFile;
use crate::message::Message;

/// Reads one source from each line of a stream.
pub fn read_sources<R: Read>(scheme: &Scheme, reader: R) -> Batches<R, Bits> {
    Batches::new(reader, Text::new(source_parser(scheme)))
}

/// Reads one [`Message`] from each line of a stream.
pub fn read_messages<R: Read>(scheme: &Scheme, reader: R) -> Batches<R, Message> {
    Batches::new(reader, Text::new(message_parser(scheme)))
}

/// Like [`read_messages`], for a noisy link: a damaged line is `None`, not an error.
pub fn follow_messages<R: Read>(scheme: &Scheme, reader: R) -> Batches<R, Option<Message>> {
    let Parser { scheme, item, .. } = message_parser(scheme);
    Batches::new(reader, Noisy::new(move |line: &str| item(&scheme, &words(line)).ok()))
}

impl KeyFile {
    /// Makes readers like [`read_sources`] that also refuse this key's `$readmemh` export.
    pub fn source_reader<R: Read>(&self) -> impl Fn(R) -> Batches<R, Bits> + use<R> {
        let (scheme, exports) = (self.scheme().clone(), ExportDetector::of_word_key(self.key()));
        move |reader| read_sources(&scheme, reader).refusing(exports.clone())
    }
}

fn words(line: &str) -> Vec<&str> {
    let words = line.split(|c: char| c.is_whitespace() || ",;|\"".contains(c));
    words.filter(|word| !word.is_empty()).collect()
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

    fn row(&self, line: &str, columns: &Columns) -> Result<T> {
        (self.item)(&self.scheme, &columns.pick(line)?)
    }
}

impl<T> ParseLine<T> for Parser<T> {
    fn parse(&mut self, with_comment: &str, number: usize) -> Result<Line<T>> {
        let line = without_comment(with_comment);
        let words = words(line);
        match &self.columns {
            Some(columns) if words.is_empty() && self.row(with_comment, columns).is_ok() => {
                return Err(Error::CommentOrRow);
            }
            _ if words.is_empty() => return Ok(Line::Nothing),
            Some(columns) => return self.row(line, columns).map(Line::Item),
            None if !self.above_first_item => {
                return (self.item)(&self.scheme, &words).map(Line::Item);
            }
            None => self.columns = Columns::named(line, self.names),
        }
        if self.columns.is_some() {
            return Ok(Line::Nothing);
        } else if let Some(title) = Title::above_numbers(line, number) {
            return Ok(Line::Title(title));
        }
        self.above_first_item = false;
        (self.item)(&self.scheme, &words)
            .map(Line::Item)
            .map_err(|error| Title::advise(line, error))
    }
}
