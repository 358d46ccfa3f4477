//! The datasheet's timing diagram, from a simulation of the core.

mod stream;
mod svg;
mod trace;

pub(crate) use stream::Stream;
pub(crate) use svg::draw;
pub(crate) use trace::{Sample, Trace};
