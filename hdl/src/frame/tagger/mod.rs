//! A tagger's intake and outlet.

mod numberer;
mod parallel_count;
mod sealer;
mod serial_count;
mod stamper;

pub(super) use sealer::Sealer;
pub(super) use stamper::Stamper;
