//! Reads GTKWave's FST.

use std::io::{BufRead, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};

use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, ReadSignalsError,
};

use super::dump::{Event, Header, Signal, Time, damaged};

pub(super) struct Fst<R: BufRead + Seek>(Box<FstReader<R>>);

/// `fst_reader` panics on some damaged files.
fn guarded<T>(read: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(read)).map_err(|panic| {
        damaged(panic.downcast_ref::<String>().map_or("a value cannot be read", String::as_str))
    })
}

impl<R: BufRead + Seek> Fst<R> {
    pub(super) fn open(reader: R) -> Result<(Self, Header), String> {
        let mut file = guarded(|| FstReader::open(reader))?.map_err(damaged)?;
        let timescale = timescale(file.get_header().timescale_exponent);
        let (mut header, mut within) = (Header { timescale, ..Header::default() }, Vec::new());
        let note = |entry| match entry {
            FstHierarchyEntry::Scope { name, .. } => within.push(name),
            FstHierarchyEntry::UpScope => drop(within.pop()),
            FstHierarchyEntry::Var { name, length, handle, .. } => {
                header.declare(&within, &name, handle.get_index(), length as usize);
            }
            _ => {}
        };
        guarded(|| file.read_hierarchy(note))?.map_err(damaged)?;
        Ok((Self(Box::new(file)), header))
    }

    /// Gives `take` the changes of `signals`, in order. A pause shows only as X on all of them.
    pub(super) fn stream<E: From<String>>(
        &mut self,
        signals: &[Signal],
        mut take: impl FnMut(Time, Event) -> Result<(), E>,
    ) -> Result<(), E> {
        let handles = signals.iter().map(|&signal| FstSignalHandle::from_index(signal)).collect();
        let filter = FstFilter::filter_signals(handles);
        let read = || {
            self.0.read_signals(&filter, |time, handle, value| match value {
                FstSignalValue::String(bits) => take(time, Event::Change(handle.get_index(), bits)),
                FstSignalValue::Real(_) => Err("a port holds a real number".to_owned().into()),
            })
        };
        guarded(read)?.map_err(|error| match error {
            ReadSignalsError::ReadError(why) => damaged(why).into(),
            ReadSignalsError::CallbackError(error) => error,
        })
    }
}

fn timescale(exponent: i8) -> Option<(u64, String)> {
    let thousandths = usize::try_from(-exponent.div_euclid(3)).ok()?;
    let unit = ["s", "ms", "us", "ns", "ps", "fs", "as", "zs"].get(thousandths)?;
    Some((10u64.pow(exponent.rem_euclid(3) as u32), (*unit).into()))
}
