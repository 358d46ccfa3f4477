//! A verifier's intake and outlet.

mod judge;
mod lookahead;
mod parser;
mod ruling;
mod serial_judge;
mod serial_mark;
mod slicer;

pub(super) use judge::Judge;
pub(super) use parser::Parser;
pub(super) use serial_judge::SerialJudge;
