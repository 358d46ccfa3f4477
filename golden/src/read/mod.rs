//! Users' files, as they are really saved.

mod matrix;
mod text;
mod vectors;

pub use matrix::parse_matrix;
pub use text::{decode_text, read_text, without_comment};
pub use vectors::{Vector, parse_vectors};
