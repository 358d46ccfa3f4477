//! A verifier's intake and outlet.

mod judge;
mod parser;
mod slicer;

pub(super) use judge::Judge;
pub(super) use parser::Parser;
