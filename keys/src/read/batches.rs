use std::io::{ErrorKind, Read};

use rmauth_golden::{Error, Result, Title};

const READ_BYTES: usize = 1 << 18;
const MAX_PENDING_BYTES: usize = 1 << 24;

/// What a parser found in the bytes that have arrived.
pub(super) struct Found<T> {
    pub(super) items: Vec<T>,
    pub(super) titles: Vec<Title>,
}

pub(super) trait Parse<T>: Send + Sync {
    /// Takes the whole items that `bytes` opens with, and says how many bytes they were.
    fn parse(&mut self, bytes: &[u8], at_end: bool, found: &mut Found<T>) -> Result<usize>;
}

/// A stream's items in batches, in memory that does not grow with its length.
///
/// A slow writer gets an answer to every item, and a fast one shares each wait for the disk among
/// many. No batch is empty. Every item before a bad one is delivered, and then the error.
pub struct Batches<R, T> {
    reader: Option<R>,
    chunk: Vec<u8>,
    pending: Vec<u8>,
    parser: Box<dyn Parse<T>>,
    failure: Option<Error>,
    skipped: Box<dyn FnMut(Title) + Send + Sync>,
}

impl<R: Read, T> Batches<R, T> {
    /// Reads nothing until the first batch is asked for.
    pub(super) fn new(reader: R, parser: impl Parse<T> + 'static) -> Self {
        Self {
            reader: Some(reader),
            chunk: vec![0; READ_BYTES],
            pending: Vec::new(),
            parser: Box::new(parser),
            failure: None,
            skipped: Box::new(drop),
        }
    }

    /// Gives `skipped` each line that is taken for a title.
    #[must_use]
    pub fn naming_titles(self, skipped: impl FnMut(Title) + Send + Sync + 'static) -> Self {
        Self { skipped: Box::new(skipped), ..self }
    }

    fn read_once(&mut self, mut reader: R, found: &mut Found<T>) -> Result<()> {
        let count = loop {
            match reader.read(&mut self.chunk) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                count => break count.map_err(|error| Error::Format(error.to_string()))?,
            }
        };
        self.pending.extend(&self.chunk[..count]);
        let taken = self.parser.parse(&self.pending, count == 0, found)?;
        self.pending.drain(..taken);
        if self.pending.len() > MAX_PENDING_BYTES {
            return Err(Error::Format("16 MiB arrived without the end of a line or packet".into()));
        }
        self.reader = (count > 0).then_some(reader);
        Ok(())
    }
}

impl<R: Read, T> Iterator for Batches<R, T> {
    type Item = Result<Vec<T>>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(reader) = self.reader.take() {
            let mut found = Found { items: Vec::new(), titles: Vec::new() };
            self.failure = self.read_once(reader, &mut found).err();
            found.titles.into_iter().for_each(&mut self.skipped);
            if !found.items.is_empty() {
                return Some(Ok(found.items));
            }
        }
        self.failure.take().map(Err)
    }
}
