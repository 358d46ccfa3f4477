use std::io::{self, Read};

use rmauth_golden::{Error, Result, Title};

use super::exports::ExportDetector;
use super::gzip::Unzipped;

const READ_BYTES: usize = 1 << 18;
pub(super) const MAX_PENDING_BYTES: usize = 1 << 24;

/// What a parser found in the bytes that have arrived.
pub(super) struct Found<T> {
    pub(super) items: Vec<T>,
    pub(super) titles: Vec<Title>,
    pub(super) warnings: Vec<String>,
    /// It is shown every line of text.
    pub(super) exports: ExportDetector,
}

pub(super) trait Parse<T>: Send + Sync {
    /// Takes the complete items that `bytes` opens with, and says how many bytes they were.
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<T>) -> Result<usize>;
}

/// A stream's items in batches, in memory that does not grow with its length. It may be gzipped.
///
/// A slow writer gets an answer to every item, and a fast one shares each wait for the disk among
/// many. No batch is empty. Every item before a bad one is delivered, and then the error.
pub struct Batches<R, T> {
    stream: Stream<R>,
    chunk: Vec<u8>,
    pending: Vec<u8>,
    parser: Box<dyn Parse<T>>,
    found: Found<T>,
    failure: Option<Error>,
    skipped: Box<dyn FnMut(Title) + Send + Sync>,
    warn: Box<dyn FnMut(String) + Send + Sync>,
}

enum Stream<R> {
    Unread(R),
    Open(Unzipped<R>),
    Ended,
}

impl<R: Read, T> Batches<R, T> {
    /// Reads nothing until the first batch is asked for.
    pub(super) fn new(reader: R, parser: impl Parse<T> + 'static) -> Self {
        let exports = ExportDetector::default();
        Self {
            stream: Stream::Unread(reader),
            chunk: vec![0; READ_BYTES],
            pending: Vec::new(),
            parser: Box::new(parser),
            found: Found { items: Vec::new(), titles: Vec::new(), warnings: Vec::new(), exports },
            failure: None,
            skipped: Box::new(drop),
            warn: Box::new(drop),
        }
    }

    pub(super) fn refusing(mut self, exports: ExportDetector) -> Self {
        self.found.exports = exports;
        self
    }

    /// Gives `skipped` each line that is taken for a title.
    #[must_use]
    pub fn naming_titles(self, skipped: impl FnMut(Title) + Send + Sync + 'static) -> Self {
        Self { skipped: Box::new(skipped), ..self }
    }

    /// Tells `warn` of input that is read, but perhaps not as its author meant it.
    #[must_use]
    pub fn warning(self, warn: impl FnMut(String) + Send + Sync + 'static) -> Self {
        Self { warn: Box::new(warn), ..self }
    }

    /// After the end or a failure, the stream stays ended.
    fn read_once(&mut self) -> Result<()> {
        let failed = |error: io::Error| Error::Format(error.to_string());
        let mut reader = match std::mem::replace(&mut self.stream, Stream::Ended) {
            Stream::Unread(reader) => Unzipped::open(reader, &mut self.chunk).map_err(failed)?,
            Stream::Open(reader) => reader,
            Stream::Ended => return Ok(()),
        };
        let count = reader.read(&mut self.chunk).map_err(failed)?;
        self.pending.extend(&self.chunk[..count]);
        let taken = self.parser.parse(&self.pending, count == 0, &mut self.found);
        // The lines before the one that gave an export away are secret too.
        self.found.exports.check().inspect_err(|_| self.found.items.clear())?;
        self.pending.drain(..taken?);
        if self.pending.len() > MAX_PENDING_BYTES {
            return Err(Error::Format("16 MiB arrived without the end of a line or packet".into()));
        }
        if count > 0 {
            self.stream = Stream::Open(reader);
        }
        Ok(())
    }
}

impl<R: Read, T> Iterator for Batches<R, T> {
    type Item = Result<Vec<T>>;

    fn next(&mut self) -> Option<Self::Item> {
        while !matches!(self.stream, Stream::Ended) {
            self.failure = self.read_once().err();
            self.found.titles.drain(..).for_each(&mut self.skipped);
            self.found.warnings.drain(..).for_each(&mut self.warn);
            if !self.found.items.is_empty() {
                return Some(Ok(std::mem::take(&mut self.found.items)));
            }
        }
        self.failure.take().map(Err)
    }
}
