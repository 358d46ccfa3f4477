//! A stream of text, line by line, in any encoding that `decode_text` knows.

use rmauth_golden::{Result, Title, check_text, decode_text};

use super::batches::{Found, Parse};

pub(super) enum Line<T> {
    Item(T),
    Title(Title),
    /// Empty, a comment, or the columns' names.
    Nothing,
}

pub(super) trait ParseLine<T>: Send + Sync {
    fn parse(&mut self, line: &str, number: usize) -> Result<Line<T>>;
}

pub(super) struct Text<P> {
    lines: P,
    lines_read: usize,
    /// A line feed in the stream's encoding, once one has been seen.
    line_feed: Option<&'static [u8]>,
}

impl<P> Text<P> {
    pub(super) fn new(lines: P) -> Self {
        Self { lines, lines_read: 0, line_feed: None }
    }

    /// The length of the whole lines that `bytes` opens with.
    fn whole_lines(&mut self, bytes: &[u8]) -> usize {
        let wide = bytes.iter().take(64).any(|byte| matches!(byte, 0 | 0xff));
        let guesses: &[&[u8]] = if wide { &[b"\n\0", b"\0\n"] } else { &[b"\n"] };
        let known = self.line_feed.as_ref().map_or(guesses, std::slice::from_ref);
        let found = known.iter().find_map(|&feed| Some((feed, after_last_line(bytes, feed)?)));
        self.line_feed = self.line_feed.or(found.map(|(feed, _)| feed));
        found.map_or(0, |(_, length)| length)
    }
}

/// A carriage return ends a line only once it is plain that no line feed follows.
fn after_last_line(bytes: &[u8], feed: &[u8]) -> Option<usize> {
    let ret: Vec<u8> = feed.iter().map(|&byte| if byte == b'\n' { b'\r' } else { 0 }).collect();
    let mut text_follows = false;
    let last = bytes.chunks_exact(feed.len()).rposition(|unit| {
        let ends = unit == feed || (unit == ret && text_follows);
        text_follows = unit != ret;
        ends
    });
    last.map(|last| (last + 1) * feed.len())
}

impl<T, P: ParseLine<T>> Parse<T> for Text<P> {
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<T>) -> Result<usize> {
        let length = if at_end { bytes.len() } else { self.whole_lines(bytes) };
        // Only the first batch has a byte-order mark of its own.
        let mark: &[u8] = match self.line_feed {
            Some(b"\n\0") => b"\xff\xfe",
            Some(b"\0\n") => b"\xfe\xff",
            _ => b"",
        };
        if self.lines_read == 0 && (length > 0 || bytes.len() > 512) {
            check_text(bytes)?;
        }
        for line in decode_text(&[mark, &bytes[..length]].concat()).lines() {
            self.lines_read += 1;
            let number = self.lines_read;
            match self.lines.parse(line, number).map_err(|e| e.at(format_args!("line {number}")))? {
                Line::Item(item) => found.items.push(item),
                Line::Title(title) => found.titles.push(title),
                Line::Nothing => {}
            }
        }
        Ok(length)
    }
}
