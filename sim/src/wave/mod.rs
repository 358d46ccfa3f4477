//! Writes waveforms.

mod changes;
mod frame;
mod gtkw;
mod writer;

pub(crate) use frame::{frame_of, transpose};
pub(crate) use gtkw::save_file;
pub(crate) use writer::Waveform;

/// Cycle `c` runs from `c * PERIOD_NS` up to the rising edge that samples it.
const PERIOD_NS: u64 = 10;
