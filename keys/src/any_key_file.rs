use std::path::Path;

use crate::error::Result;
use crate::format::AnyKey;
use crate::frame_key_file::FrameKeyFile;
use crate::key_file::KeyFile;
use crate::store::Store;

/// A key file of whichever kind it turns out to be.
#[derive(Debug)]
pub enum AnyKeyFile {
    /// For sources of M bits.
    Word(KeyFile),
    /// For frames.
    Frame(FrameKeyFile),
}

impl AnyKeyFile {
    /// Opens a key file, which must be writable, without reading its pads.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(match Store::open(path.as_ref())? {
            (store, AnyKey::Word(key)) => Self::Word(KeyFile { store, key }),
            (store, AnyKey::Frame(key)) => Self::Frame(FrameKeyFile { store, key }),
        })
    }

    /// Whether users other than the owner have any access to the file. Known only on Unix.
    pub fn is_exposed(&self) -> bool {
        match self {
            Self::Word(file) => file.store.is_exposed(),
            Self::Frame(file) => file.store.is_exposed(),
        }
    }
}
