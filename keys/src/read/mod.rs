//! Sources, messages and frames from a file or a pipe, in batches of what has arrived.

mod batches;
mod capture;
mod columns;
mod dumps;
mod exports;
mod frames;
mod gzip;
mod hex;
mod noisy;
mod text;
mod words;

pub use batches::Batches;
pub use frames::{follow_sealed, read_frames, read_payloads, read_sealed};
pub use words::{follow_messages, read_messages, read_sources};
