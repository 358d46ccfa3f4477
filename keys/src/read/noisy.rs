//! Lines from a live link, where any byte may be wrong. A damaged line is `None`.
//!
//! Nothing carries over from one line to the next, so that damage costs one line only.

use rmauth_golden::{Result, decode_text};

use super::batches::{Found, Parse};

/// Above the longest frame in its most spread-out spelling.
const MAX_LINE_BYTES: usize = 1 << 20;

pub(super) struct Noisy<F> {
    item: F,
    line: Vec<u8>,
}

impl<F> Noisy<F> {
    pub(super) fn new(item: F) -> Self {
        Self { item, line: Vec::new() }
    }

    fn end_line<T>(&mut self, items: &mut Vec<Option<T>>)
    where
        F: Fn(&str) -> Option<T>,
    {
        let text = decode_text(&self.line);
        let text = text.trim();
        if self.line.len() == MAX_LINE_BYTES {
            items.push(None);
        } else if !text.is_empty() && !text.starts_with("# ") {
            // One flipped bit turns `3` or `c` into `#`, so a comment needs the space too.
            items.push((self.item)(text));
        }
        self.line.clear();
    }
}

impl<T, F: Fn(&str) -> Option<T> + Send + Sync> Parse<Option<T>> for Noisy<F> {
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<Option<T>>) -> Result<usize> {
        for (index, piece) in bytes.split(|byte| b"\r\n".contains(byte)).enumerate() {
            if index > 0 {
                self.end_line(&mut found.items);
            }
            self.line.extend(&piece[..piece.len().min(MAX_LINE_BYTES - self.line.len())]);
        }
        if at_end {
            self.end_line(&mut found.items);
        }
        Ok(bytes.len())
    }
}
