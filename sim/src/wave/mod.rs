//! Writes waveforms. A snapshot is all their signals in one cycle, packed end to end into words.

mod changes;
mod gtkw;
mod writer;

pub(crate) use gtkw::{View, save_file};
pub(crate) use writer::Waveform;

/// Cycle `c` runs from `c * PERIOD_NS` up to the rising edge that samples it.
const PERIOD_NS: u64 = 10;
