//! Reed-Muller authentication codes in software: tags, keys and exact forgery probabilities.
//!
//! A [`Code`] turns a source into a codeword. A [`Key`] selects `l` of its positions, and a pad
//! that is **used once** masks them. A [`Scheme`] fixes the code, `l` and the [`Selection`] rule.
//! For packets, start at [`FrameSpec`], [`FrameKey`] and [`FrameVerifier`].
//!
//! ```
//! use rmauth_golden::{Bits, Code, Key, Scheme, Selection};
//!
//! let scheme = Scheme::new(Code::reed_muller(3, 2, Some(5))?, 3, Selection::Subset)?;
//! let key = Key::parse_positions(&scheme, "1,4,6")?;
//! let tag = key.tag(&Bits::parse("0b011", 3)?, &Bits::parse("0b10110", 5)?)?;
//! assert_eq!(tag.to_string(), "0x6");
//! # Ok::<(), rmauth_golden::Error>(())
//! ```
//!
//! The `subset` rule is weak at any size. Ask a scheme what it guarantees before using it:
//!
//! ```
//! use rmauth_golden::{Code, Scheme, Selection};
//!
//! let code = Code::reed_muller(64, 1, None)?;
//! let strong = Scheme::new(code.clone(), 32, Selection::Independent)?;
//! assert_eq!(strong.security().substitution.to_string(), "2^-32");
//! assert!(Scheme::new(code, 32, Selection::Subset)?.weakness().is_some());
//! # Ok::<(), rmauth_golden::Error>(())
//! ```

mod bits;
mod code;
mod combinatorics;
mod error;
mod frame;
mod key;
mod probability;
mod read;
mod scheme;
mod security;
mod spec;
mod substitution;

pub use bits::Bits;
pub use code::{Code, Structure};
pub use error::{Error, Result};
pub use frame::{
    FrameKey, FrameScheme, FrameSpec, FrameVerdict, FrameVerifier, KeySource, Keying, SealedFrame,
};
pub use key::{Key, PreparedKey};
pub use probability::Probability;
pub use read::{
    Title, Vector, check_text, decode_text, parse_matrix, parse_matrix_naming_titles,
    parse_vectors, parse_vectors_naming_titles, read_text, without_comment,
};
pub use scheme::{Scheme, Selection};
pub use security::{AuthenticationMatrix, Security};
pub use spec::SchemeSpec;
pub use substitution::Substitution;
