//! Users' files, as they are really saved.

mod text;

pub use text::{decode_text, read_text};
