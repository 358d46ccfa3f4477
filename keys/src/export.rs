use std::path::Path;

use rmauth_files::Draft;
use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::format::{AnyKey, State};
use crate::outputs::{Content, Outputs};
use crate::store::Store;

/// The `$readmemh` files to write for an existing key.
#[must_use]
pub struct Export<'a> {
    store: &'a mut Store,
    key: AnyKey,
    outputs: Outputs,
}

/// What an export did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// The first number or pad that the file has not used. A frame key's beats open with it.
    pub first_number: u64,
    /// Whether the file could tag until now, and gave that up so that a core can.
    pub handed_over: bool,
}

impl<'a> Export<'a> {
    pub(crate) fn new(store: &'a mut Store, key: AnyKey) -> Self {
        Self { store, key, outputs: Outputs::default() }
    }

    /// Writes the beats of `s_axis_key`: a frame key's bytes, or a word key's positions.
    pub fn key_beats(self, path: impl AsRef<Path>) -> Self {
        Self { outputs: self.outputs.with(Content::KeyBeats, path), ..self }
    }

    /// Writes the n bits of a word key's mask, position 0 first.
    pub fn mask_beats(self, path: impl AsRef<Path>) -> Self {
        Self { outputs: self.outputs.with(Content::MaskBeats, path), ..self }
    }

    /// Writes all the pads, pad 0 first.
    pub fn pad_beats(self, path: impl AsRef<Path>) -> Self {
        Self { outputs: self.outputs.with(Content::PadBeats, path), ..self }
    }

    /// Writes every file or none, as [`NewKey::write`](crate::NewKey::write) does.
    ///
    /// Before a frame key's beats or a word key's pads appear, the file becomes one that only
    /// verifies, so that it and a core cannot use the same numbers.
    pub fn write(self, progress: &mut dyn FnMut(u64, u64)) -> Result<Exported> {
        let Self { store, key, outputs } = self;
        let path = store.path.clone();
        let pads = if outputs.has(Content::PadBeats) { store.layout.pads } else { 0 };
        let mut locked = store.lock()?;
        let state = locked.state();
        let first_number =
            state.next.max(state.accepts_from).try_into().map_err(|_| Error::OutOfNumbers(path))?;
        let (key, hands_over) = match key {
            AnyKey::Word(_) => (key, outputs.has(Content::PadBeats)),
            AnyKey::Frame(key) => {
                (AnyKey::Frame(key.starting_at(first_number)), outputs.has(Content::KeyBeats))
            }
        };
        let read = |first, count| {
            let pads = locked.pads(first, count)?;
            Ok(Zeroizing::new(pads.iter().map(|pad| pad.bits().clone()).collect()))
        };
        let drafts = outputs.draft(&key, pads, read, progress)?;
        let handed_over = hands_over && !state.verify_only;
        if handed_over {
            locked.commit(State { verify_only: true, ..state }, &[])?;
        }
        Draft::publish_all(drafts)?;
        Ok(Exported { first_number, handed_over })
    }
}
