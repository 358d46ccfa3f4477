//! Key files that never hand out a pad twice.
//!
//! A key file holds a scheme, a selection key and numbered pads, and serves **one direction** of a
//! link: one end tags with it and the other verifies with a copy. A [`Message`] carries its pad's
//! number, so messages may be lost or reordered. Each use is on disk before its result is returned,
//! under a lock that other processes respect.
//!
//! ```
//! use rmauth_golden::{Bits, Code, Scheme, Selection};
//! use rmauth_keys::{KeyFile, NewKey, Verdict};
//!
//! # let folder = tempfile::tempdir()?;
//! # let (here, there) = (folder.path().join("tx.key"), folder.path().join("rx.key"));
//! let scheme = Scheme::new(Code::reed_muller(64, 1, None)?, 32, Selection::Independent)?;
//! NewKey::new(&scheme, 1000, &here).verifier_copy(&there).write(&mut |_, _| ())?;
//!
//! let messages = KeyFile::open(&here)?.tag(&[Bits::from_u64(42, 64)?])?;
//! let mut verifier = KeyFile::open(&there)?;
//! assert_eq!(verifier.verify(&messages)?, [Verdict::Authentic]);
//! assert_eq!(verifier.verify(&messages)?, [Verdict::Replayed]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batches;
mod columns;
mod error;
mod format;
mod key_file;
mod lines;
mod message;
mod new_key;
mod pad;
mod secret_file;

pub use error::{Error, Result};
pub use key_file::KeyFile;
pub use lines::{read_messages, read_sources};
pub use message::{Message, Verdict};
pub use new_key::NewKey;
pub use pad::Pad;
