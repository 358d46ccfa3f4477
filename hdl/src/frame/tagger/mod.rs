//! A tagger's intake and outlet.

mod numberer;
mod sealer;
mod stamper;

pub(super) use sealer::Sealer;
pub(super) use stamper::Stamper;
