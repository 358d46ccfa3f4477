//! A stream of text, line by line, in any encoding that `decode_text` knows.

use rmauth_golden::{Result, Title, check_text, decode_text, without_comment};

use super::batches::{Found, Parse};

/// The encoding is told from this many bytes at most.
const OPENING_BYTES: usize = 512;

pub(super) enum Line<T> {
    Item(T),
    Title(Title),
    /// Empty, a comment, or the columns' names.
    Nothing,
}

pub(super) trait ParseLine<T>: Send + Sync {
    /// Refuses a stream that is not text, by its first bytes.
    fn check_opening(&self, bytes: &[u8]) -> Result<()> {
        check_text(bytes)
    }

    fn parse(&mut self, line: &str, number: usize) -> Result<Line<T>>;

    /// A doubt about the lines so far, taken together.
    fn warning(&mut self, _at_end: bool) -> Option<String> {
        None
    }
}

struct Encoding {
    byte_order_mark: &'static [u8],
    line_feed: &'static [u8],
    carriage_return: &'static [u8],
}

const UTF8: Encoding = Encoding { byte_order_mark: b"", line_feed: b"\n", carriage_return: b"\r" };
const UTF16: [Encoding; 2] = [
    Encoding { byte_order_mark: b"\xff\xfe", line_feed: b"\n\0", carriage_return: b"\r\0" },
    Encoding { byte_order_mark: b"\xfe\xff", line_feed: b"\0\n", carriage_return: b"\0\r" },
];

impl Encoding {
    fn candidates(bytes: &[u8]) -> &'static [Self] {
        let opening = &bytes[..bytes.len().min(OPENING_BYTES)];
        let zeros = opening.iter().filter(|&&byte| byte == 0).count();
        match UTF16.iter().find(|it| bytes.starts_with(it.byte_order_mark)) {
            Some(marked) => std::slice::from_ref(marked),
            None if zeros * 4 > opening.len() => &UTF16,
            None => &[UTF8],
        }
    }

    /// The length of the complete lines that `bytes` opens with, if a line has ended. Carriage
    /// returns at the end are left for later, since a line feed may follow them.
    fn complete_lines(&self, bytes: &[u8]) -> Option<usize> {
        let (feed, ret) = (self.line_feed, self.carriage_return);
        let units = || bytes.chunks_exact(feed.len());
        let last_end = units().rposition(|unit| unit == feed || unit == ret)?;
        let last_taken = units().take(last_end + 1).rposition(|unit| unit != ret);
        Some(last_taken.map_or(0, |last| (last + 1) * feed.len()))
    }
}

pub(super) struct Text<P> {
    lines: P,
    lines_read: usize,
    /// Known once a line has ended.
    encoding: Option<&'static Encoding>,
    /// Whether the next bytes open with the end of a line that has been read.
    line_end_is_pending: bool,
}

impl<P> Text<P> {
    pub(super) fn new(lines: P) -> Self {
        Self { lines, lines_read: 0, encoding: None, line_end_is_pending: false }
    }

    fn complete_lines(&mut self, bytes: &[u8]) -> usize {
        let known = self.encoding.map_or_else(|| Encoding::candidates(bytes), std::slice::from_ref);
        let found = known.iter().find_map(|it| Some((it, it.complete_lines(bytes)?)));
        self.encoding = self.encoding.or(found.map(|(encoding, _)| encoding));
        found.map_or(0, |(_, length)| length)
    }
}

impl<T, P: ParseLine<T>> Parse<T> for Text<P> {
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<T>) -> Result<usize> {
        let length = if at_end { bytes.len() } else { self.complete_lines(bytes) };
        if self.lines_read == 0 && (length > 0 || bytes.len() > OPENING_BYTES) {
            self.lines.check_opening(bytes)?;
        }
        // Only the first batch has a byte-order mark of its own.
        let mark = self.encoding.unwrap_or(&UTF8).byte_order_mark;
        let text = decode_text(&[mark, &bytes[..length]].concat());
        for line in text.lines().skip(self.line_end_is_pending.into()) {
            self.lines_read += 1;
            let number = self.lines_read;
            match self.lines.parse(line, number).map_err(|e| e.at(format_args!("line {number}")))? {
                Line::Item(item) => {
                    found.exports.see(without_comment(line).trim());
                    found.items.push(item);
                }
                Line::Title(title) => found.titles.push(title),
                Line::Nothing => {}
            }
        }
        if !text.is_empty() {
            self.line_end_is_pending = !text.ends_with('\n');
        }
        found.warnings.extend(self.lines.warning(at_end));
        Ok(length)
    }
}
