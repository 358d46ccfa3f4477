//! Key files that never hand out a pad or a frame number twice.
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
//!
//! A [`FrameKeyFile`] does the same for frames, which may be lost but not reordered.
//!
//! ```
//! use rmauth_golden::{FrameScheme, FrameVerdict, Keying};
//! use rmauth_keys::{FrameKeyFile, NewKey};
//!
//! # let folder = tempfile::tempdir()?;
//! # let (here, there) = (folder.path().join("tx.key"), folder.path().join("rx.key"));
//! let scheme = FrameScheme::new(Keying::Grain, 1536, 64)?;
//! NewKey::for_frames(&scheme, 0, &here).verifier_copy(&there).write(&mut |_, _| ())?;
//!
//! let frames = FrameKeyFile::open(&here)?.seal(&[b"open the valve"])?;
//! assert_eq!(FrameKeyFile::open(&there)?.verify(&frames)?, [FrameVerdict::Authentic]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod any_key_file;
mod capture_writer;
mod error;
mod export;
mod format;
mod frame;
mod frame_key_file;
mod key_file;
mod link_type;
mod message;
mod new_key;
mod outputs;
mod pad;
mod read;
mod store;

pub use any_key_file::AnyKeyFile;
pub use capture_writer::CaptureWriter;
pub use error::{Error, Result};
pub use export::{Export, Exported};
pub use frame::Frame;
pub use frame_key_file::{FrameKeyFile, FrameKeyStatus};
pub use key_file::KeyFile;
pub use message::{Message, Verdict};
pub use new_key::NewKey;
pub use pad::{FrameNumber, Pad};
pub use read::{
    Batches, follow_messages, follow_sealed, read_frames, read_messages, read_payloads,
    read_sealed, read_sources,
};
