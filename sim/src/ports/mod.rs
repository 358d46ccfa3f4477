//! The ports of any kind of core, and their values in one cycle.

mod pinout;
mod sample;

pub(crate) use pinout::*;
pub(crate) use sample::Sample;
