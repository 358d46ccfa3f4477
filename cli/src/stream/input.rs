//! The items of a source, in batches.

use std::fmt::Display;
use std::io::{Read, Seek};
use std::path::Path;

use rmauth_golden::FrameScheme;
use rmauth_keys::{Batches, read_payloads};

use super::source::{Opened, Source};
use crate::failure::{Failure, Result};
use crate::{output, stopping};

pub(super) type Reader = Box<dyn Read>;

/// A file that was found sound from end to end, or a stream that is read as it arrives.
pub(crate) struct Input<T> {
    name: String,
    batches: Box<dyn Iterator<Item = rmauth_golden::Result<Vec<T>>>>,
    /// Known only for a file that has been checked.
    pub(crate) count: Option<usize>,
}

impl<T: 'static> Input<T> {
    pub(crate) fn open<'a>(
        source: impl Into<Source<'a>>,
        read: impl Fn(Reader) -> Batches<Reader, T>,
    ) -> Result<Self> {
        let source: Source = source.into();
        let name = source.name();
        let read_aloud = |reader| {
            let (titled, warned) = (name.clone(), name.clone());
            read(reader)
                .naming_titles(move |title| output::note(format_args!("{titled}: {title}")))
                .warning(move |warning| output::warn(format_args!("{warned}: {warning}")))
        };
        let (batches, count) = match source.open()? {
            Opened::Live(stream) => (read_aloud(Box::new(stream)), None),
            Opened::File(file) if source.follow => (read_aloud(Box::new(file)), None),
            Opened::File(mut file) => {
                let first_pass = read_aloud(Box::new(file.try_clone().map_err(unreadable(&name))?));
                let lengths = first_pass.map(|batch| Ok(batch?.len()));
                let count = lengths.sum::<rmauth_golden::Result<_>>().map_err(unreadable(&name))?;
                file.rewind().map_err(unreadable(&name))?;
                (read(Box::new(file)), Some(count))
            }
        };
        Ok(Self { name, batches: Box::new(batches), count })
    }

    pub(super) fn map<U: 'static>(self, convert: fn(T) -> U) -> Input<U> {
        let Self { name, batches, count } = self;
        let batches = batches.map(move |batch| Ok(batch?.into_iter().map(convert).collect()));
        Input { name, batches: Box::new(batches), count }
    }

    /// Ends early, and without an error, at a signal that was put off.
    pub(super) fn for_each_batch(self, mut take: impl FnMut(Vec<T>) -> Result) -> Result {
        let mut is_empty = true;
        for batch in self.batches.take_while(|_| !stopping::is_requested()) {
            take(batch.map_err(unreadable(&self.name))?)?;
            is_empty = false;
        }
        if is_empty && !stopping::is_requested() {
            return Err(unreadable(&self.name)("there are no values to read"));
        }
        Ok(())
    }
}

/// Every payload of a capture or a file of hex lines.
pub(crate) fn payloads(path: &Path, scheme: &FrameScheme) -> Result<Vec<Vec<u8>>> {
    let mut all = Vec::new();
    Input::open(Some(path), |reader| read_payloads(scheme, reader))?.for_each_batch(|batch| {
        all.extend(batch.into_iter().map(Vec::from));
        Ok(())
    })?;
    Ok(all)
}

fn unreadable<Cause: Display>(name: &str) -> impl Fn(Cause) -> Failure {
    move |cause| Failure::input(format_args!("{name}: {cause}"))
}
