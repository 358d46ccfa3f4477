use std::io::{self, ErrorKind, Read};

use rmauth_golden::decode_text;

const READ_BYTES: usize = 1 << 16;
const MAX_PENDING_BYTES: usize = 1 << 26;

/// Cuts a stream into the whole lines that have arrived, each batch with its first line's number.
///
/// A slow writer gets an answer to every line, and a fast one shares each wait for the disk
/// among thousands. UTF-16 comes as one batch, at the stream's end.
pub(crate) struct Batches<R> {
    reader: Option<R>,
    pending: Vec<u8>,
    next_line: usize,
}

impl<R: Read> Batches<R> {
    /// Reads nothing until the first batch is asked for.
    pub(crate) fn new(reader: R) -> Self {
        Self { reader: Some(reader), pending: Vec::new(), next_line: 1 }
    }

    /// How many pending bytes make the next batch; zero at the end.
    fn fill(&mut self) -> io::Result<usize> {
        let mut chunk = vec![0; READ_BYTES];
        while let Some(reader) = &mut self.reader {
            let arrived = match reader.read(&mut chunk) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                count => &chunk[..count?],
            };
            self.pending.extend(arrived);
            let utf16 = self.pending.iter().take(64).any(|byte| matches!(byte, 0 | 0xff));
            if arrived.is_empty() {
                self.reader = None;
            } else if self.pending.len() > MAX_PENDING_BYTES {
                return Err(io::Error::other("64 MiB arrived without the end of a UTF-8 line"));
            } else if !utf16 && let Some(after) = arrived.iter().rev().position(|&b| b == b'\n') {
                return Ok(self.pending.len() - after);
            }
        }
        Ok(self.pending.len())
    }
}

impl<R: Read> Iterator for Batches<R> {
    type Item = io::Result<(String, usize)>;

    fn next(&mut self) -> Option<Self::Item> {
        let length = match self.fill() {
            Ok(0) => return None,
            Ok(length) => length,
            Err(error) => {
                (self.reader, self.pending) = (None, Vec::new());
                return Some(Err(error));
            }
        };
        let text = decode_text(self.pending.drain(..length).as_slice());
        let first_line = self.next_line;
        self.next_line += text.lines().count();
        Some(Ok((text, first_line)))
    }
}
