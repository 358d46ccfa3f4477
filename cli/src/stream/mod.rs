//! Commands that answer each line or packet of a file or a live stream, in flat memory.
//!
//! A key records each use before its answer is given, and never gives that answer again. So an
//! answer that has been recorded is delivered, or else named as lost.

mod answers;
mod capture;
mod input;
mod live;
mod printer;
mod source;
mod verdicts;

pub(crate) use self::answers::{Answer, answer_one};
pub(crate) use self::capture::Capture;
pub(crate) use self::input::{Input, payloads};
pub(crate) use self::source::{PortArgs, Source};
pub(crate) use self::verdicts::{HasVerdict, verify_all};
