//! A VCD is words and white space. Its lines mean nothing, and are counted only for messages.

use std::io::BufRead;

use crate::check::dump::damaged;

const MAX_WORD_BYTES: usize = 1 << 24;
const MAX_TEXT_WORDS: usize = 64;

pub(in crate::check) struct Words<R> {
    reader: R,
    /// The latest word. It is empty at the end of the file.
    pub(super) word: Vec<u8>,
    /// Whether the file ends with no white space after it, so that it may have been cut.
    pub(super) is_last: bool,
    line: u64,
}

fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl<R: BufRead> Words<R> {
    pub(in crate::check) fn new(reader: R) -> Self {
        Self { reader, word: Vec::new(), is_last: false, line: 1 }
    }

    /// Moves to the next word, if there is one.
    pub(super) fn advance(&mut self) -> Result<bool, String> {
        self.word.clear();
        loop {
            let buffer = self.reader.fill_buf().map_err(|why| why.to_string())?;
            if buffer.is_empty() {
                self.is_last = true;
                return Ok(!self.word.is_empty());
            }
            let mut start = 0;
            while self.word.is_empty() && buffer.get(start).is_some_and(is_space) {
                self.line += u64::from(buffer[start] == b'\n');
                start += 1;
            }
            let length = buffer[start..].iter().position(is_space);
            let end = length.map_or(buffer.len(), |length| start + length);
            self.word.extend_from_slice(&buffer[start..end]);
            self.reader.consume(end);
            if self.word.len() > MAX_WORD_BYTES {
                return Err(self.error("a word is longer than the limit of 16 MiB"));
            }
            if length.is_some() {
                return Ok(true);
            }
        }
    }

    /// Moves to a word that must be there.
    pub(super) fn require(&mut self) -> Result<(), String> {
        if self.advance()? { Ok(()) } else { Err(self.error("it ends too soon")) }
    }

    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(&self.word).into_owned()
    }

    /// Passes the next `$end`, and returns the first of the words before it.
    pub(super) fn until_end(&mut self) -> Result<String, String> {
        let mut words = Vec::new();
        loop {
            self.require()?;
            if self.word == b"$end" {
                return Ok(words.join(" "));
            }
            if words.len() < MAX_TEXT_WORDS {
                words.push(self.text());
            }
        }
    }

    pub(super) fn error(&self, why: &str) -> String {
        if self.is_last {
            return format!("line {}: the file is truncated here", self.line);
        }
        damaged(format_args!("line {}: {why}", self.line))
    }

    pub(super) fn unexpected(&self, wanted: &str) -> String {
        self.error(&format!("`{:.40}` is not {wanted}", self.text()))
    }
}
