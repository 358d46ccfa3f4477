//! Users' files, as they are really saved.

mod matrix;
mod text;
mod title;
mod vectors;

pub use matrix::{parse_matrix, parse_matrix_naming_titles};
pub use text::{check_text, decode_text, read_text, without_comment};
pub use title::Title;
pub use vectors::{Vector, parse_vectors, parse_vectors_naming_titles};
