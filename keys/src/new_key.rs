use std::path::{Path, PathBuf};

use rmauth_golden::{Bits, Key, Scheme};
use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::format::{self, State};
use crate::secret_file::SecretFile;

const MAX_PADS: u64 = 1 << 28;
const PADS_AT_ONCE: u64 = 4096;

/// The files to write for a key that the operating system's generator will draw.
#[derive(Clone, Debug)]
#[must_use]
pub struct NewKey {
    scheme: Scheme,
    pads: u64,
    outputs: Vec<(Content, PathBuf)>,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    KeyFile { verify_only: bool },
    PositionBeats,
    MaskBeats,
    PadBeats,
}

impl NewKey {
    /// A key file at `path`, with pads for `pads` messages.
    pub fn new(scheme: &Scheme, pads: u64, path: impl AsRef<Path>) -> Self {
        let none = Self { scheme: scheme.clone(), pads, outputs: Vec::new() };
        none.with(Content::KeyFile { verify_only: false }, path)
    }

    /// Makes the key file refuse to tag, for when hardware does that with the exported pads.
    pub fn verify_only(mut self) -> Self {
        self.outputs[0].0 = Content::KeyFile { verify_only: true };
        self
    }

    /// Also writes a copy for the other end of the link, which refuses to tag.
    pub fn verifier_copy(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::KeyFile { verify_only: true }, path)
    }

    /// Also writes the l positions for `$readmemh`, p1 first.
    pub fn position_beats(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::PositionBeats, path)
    }

    /// Also writes the n bits of the mask for `$readmemh`, position 0 first.
    pub fn mask_beats(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::MaskBeats, path)
    }

    /// Also writes the pads for `$readmemh`, pad 0 first.
    pub fn pad_beats(self, path: impl AsRef<Path>) -> Self {
        self.with(Content::PadBeats, path)
    }

    fn with(mut self, content: Content, path: impl AsRef<Path>) -> Self {
        self.outputs.push((content, path.as_ref().into()));
        self
    }

    /// Draws the key and writes every file or none. Only their owner can read them, and nothing
    /// is overwritten. `progress` gets the pads written and their total.
    pub fn write(self, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
        if !(1..=MAX_PADS).contains(&self.pads) {
            return Err(Error::PadCount { asked: self.pads, max: MAX_PADS });
        }
        let key = random_key(&self.scheme)?;
        let mut files = Vec::new();
        for (index, (content, path)) in self.outputs.iter().enumerate() {
            if self.outputs[..index].iter().any(|(_, earlier)| earlier == path) {
                return Err(Error::NamedTwice(path.clone()));
            }
            let opening = content.opening(&key, self.pads)?;
            let mut file = SecretFile::create(path)?;
            file.write(&opening)?;
            files.push((content, file));
        }
        for first in (0..self.pads).step_by(PADS_AT_ONCE as usize) {
            let count = PADS_AT_ONCE.min(self.pads - first);
            let pads = random_pads(count as usize, self.scheme.tag_bits())?;
            for (content, file) in &mut files {
                file.write(&content.pads(first, &pads))?;
            }
            progress(first + count, self.pads);
        }
        SecretFile::publish_all(files.into_iter().map(|(_, file)| file))
    }
}

impl Content {
    fn opening(self, key: &Key, pads: u64) -> Result<Zeroizing<Vec<u8>>> {
        Ok(match self {
            Self::KeyFile { verify_only } => {
                format::encode_header(key, pads, State { next_pad: 0, verify_only })
            }
            Self::PositionBeats => hex_lines(key.positions()),
            Self::MaskBeats => {
                let mask = Zeroizing::new(key.mask()?);
                let beats = (0..mask.width()).rev().map(|i| Bits::from_fn(1, |_| mask.bit(i)));
                hex_lines(&Zeroizing::new(beats.collect::<Vec<_>>()))
            }
            Self::PadBeats => Zeroizing::default(),
        })
    }

    fn pads(self, first: u64, pads: &[Bits]) -> Zeroizing<Vec<u8>> {
        match self {
            Self::KeyFile { .. } => {
                let size = pads.len() * format::record_bytes(pads[0].width());
                let mut bytes = Zeroizing::new(Vec::with_capacity(size));
                (first..).zip(pads).for_each(|(i, pad)| format::encode_record(i, pad, &mut bytes));
                bytes
            }
            Self::PadBeats => hex_lines(pads),
            Self::PositionBeats | Self::MaskBeats => Zeroizing::default(),
        }
    }
}

/// Written digit by digit, since formatting would leave unwiped copies on the heap.
fn hex_lines(beats: &[Bits]) -> Zeroizing<Vec<u8>> {
    let digits = beats[0].width().div_ceil(4);
    let mut text = Zeroizing::new(Vec::with_capacity(beats.len() * (digits + 1)));
    for beat in beats {
        let nibbles = (0..digits).rev().map(|i| beat.words()[i / 16] >> (i % 16 * 4) & 15);
        text.extend(nibbles.map(|nibble| b"0123456789abcdef"[nibble as usize]).chain([b'\n']));
    }
    text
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
    let mut bytes = Zeroizing::new(vec![0; count * width.div_ceil(8)]);
    getrandom::fill(&mut bytes).map_err(|error| Error::Random(error.into()))?;
    let pads = bytes.chunks(width.div_ceil(8)).map(|pad| format::from_bytes(pad, width));
    Ok(Zeroizing::new(pads.collect()))
}
