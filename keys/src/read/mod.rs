//! Sources, messages and frames from a file or a pipe, in batches of what has arrived.

mod batches;
mod capture;
mod columns;
mod frames;
mod text;
mod words;

pub use batches::Batches;
pub use frames::{read_frames, read_payloads};
pub use words::{read_messages, read_sources};
