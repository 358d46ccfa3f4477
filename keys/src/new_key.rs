use std::path::Path;

use rmauth_files::Draft;
use rmauth_golden::{Bits, FrameKey, FrameScheme, Key, Scheme};
use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::format::{self, AnyKey};
use crate::outputs::{Content, Outputs};

const MAX_PADS: u64 = 1 << 28;

/// The files to write for a key that the operating system's generator will draw.
#[derive(Clone, Debug)]
#[must_use]
pub struct NewKey {
    scheme: AnyScheme,
    pads: Option<u64>,
    outputs: Outputs,
}

#[derive(Clone, Debug)]
enum AnyScheme {
    Word(Scheme),
    Frame(FrameScheme),
}

impl NewKey {
    /// A key file at `path`, with pads for `pads` messages.
    pub fn new(scheme: &Scheme, pads: u64, path: impl AsRef<Path>) -> Self {
        Self::of(AnyScheme::Word(scheme.clone()), Some(pads), path)
    }

    /// A key file for frames, which are numbered from 0. With a cipher, `pads` is ignored.
    pub fn for_frames(scheme: &FrameScheme, pads: u64, path: impl AsRef<Path>) -> Self {
        let pads = scheme.needs_pads().then_some(pads);
        Self::of(AnyScheme::Frame(scheme.clone()), pads, path)
    }

    fn of(scheme: AnyScheme, pads: Option<u64>, path: impl AsRef<Path>) -> Self {
        let none = Self { scheme, pads, outputs: Outputs::default() };
        none.with(Content::KeyFile { verify_only: false }, path)
    }

    /// Makes the key file refuse to tag, for when hardware does that with the exported pads.
    pub fn verify_only(mut self) -> Self {
        self.outputs.0[0].0 = Content::KeyFile { verify_only: true };
        self
    }

    /// Also writes a copy for the other end of the link, which refuses to tag.
    pub fn verifier_copy(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::KeyFile { verify_only: true }, path)
    }

    /// Also writes the l positions for `$readmemh`, p1 first; for frames, the key's bytes.
    pub fn position_beats(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::KeyBeats, path)
    }

    /// Also writes the n bits of the mask for `$readmemh`, position 0 first.
    pub fn mask_beats(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::MaskBeats, path)
    }

    /// Also writes the pads for `$readmemh`, pad 0 first.
    pub fn pad_beats(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::PadBeats, path)
    }

    fn with(self, content: Content, path: impl AsRef<Path>) -> Self {
        Self { outputs: self.outputs.with(content, path), ..self }
    }

    /// Draws the key and writes every file or none. Only their owner can read them, and nothing
    /// is overwritten. `progress` gets the pads written and their total.
    pub fn write(self, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
        if let Some(asked) = self.pads.filter(|pads| !(1..=MAX_PADS).contains(pads)) {
            return Err(Error::PadCount { asked, max: MAX_PADS });
        }
        let (key, tag_bits) = match &self.scheme {
            AnyScheme::Word(scheme) => (AnyKey::Word(random_key(scheme)?), scheme.tag_bits()),
            AnyScheme::Frame(scheme) => {
                let key = FrameKey::from_bytes(scheme, &random_bytes(scheme.key_bytes())?)?;
                (AnyKey::Frame(key.starting_at(0)), scheme.tag_bits())
            }
        };
        let draw = |_, count| random_pads(count, tag_bits);
        let drafts = self.outputs.draft(&key, self.pads.unwrap_or(0), draw, progress)?;
        Ok(Draft::publish_all(drafts)?)
    }
}

fn random_key(scheme: &Scheme) -> Result<Key> {
    let (mut failure, mut filler) = (None, 0);
    let key = Key::random(scheme, &mut || {
        getrandom::u64().unwrap_or_else(|error| {
            // The draw cannot be broken off. Counting lets it end, and its key is thrown away.
            (failure, filler) = (Some(error), filler + 1);
            filler
        })
    });
    failure.map_or(Ok(key), |error| Err(Error::Random(error.into())))
}

fn random_pads(count: usize, width: usize) -> Result<Zeroizing<Vec<Bits>>> {
    let bytes = random_bytes(count * width.div_ceil(8))?;
    let pads = bytes.chunks(width.div_ceil(8)).map(|pad| format::from_bytes(pad, width));
    Ok(Zeroizing::new(pads.collect()))
}

fn random_bytes(count: usize) -> Result<Zeroizing<Vec<u8>>> {
    let mut bytes = Zeroizing::new(vec![0; count]);
    getrandom::fill(&mut bytes).map_err(|error| Error::Random(error.into()))?;
    Ok(bytes)
}
