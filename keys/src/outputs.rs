//! The files that hold a key: key files, and beats for `$readmemh`.

use std::io::Write;
use std::path::{Path, PathBuf};

use rmauth_files::Draft;
use rmauth_golden::Bits;
use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::format::{self, AnyKey, State};

const PADS_AT_ONCE: u64 = 4096;

#[derive(Clone, Debug, Default)]
pub(crate) struct Outputs(pub(crate) Vec<(Content, PathBuf)>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    KeyFile { verify_only: bool },
    KeyBeats,
    MaskBeats,
    PadBeats,
}

impl Outputs {
    pub(crate) fn with(mut self, content: Content, path: impl AsRef<Path>) -> Self {
        self.0.push((content, path.as_ref().into()));
        self
    }

    pub(crate) fn has(&self, wanted: Content) -> bool {
        self.0.iter().any(|(content, _)| *content == wanted)
    }

    /// Writes every file under a hidden name. `fetch` gives pads by the first's number and a count.
    pub(crate) fn draft(
        &self,
        key: &AnyKey,
        pads: u64,
        mut fetch: impl FnMut(u64, usize) -> Result<Zeroizing<Vec<Bits>>>,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Result<Vec<Draft>> {
        let mut files = Vec::new();
        for (index, (content, path)) in self.0.iter().enumerate() {
            if self.0[..index].iter().any(|(_, earlier)| earlier == path) {
                return Err(Error::NamedTwice(path.clone()));
            }
            let opening = content.opening(key, pads)?;
            let mut file = Draft::secret(path)?;
            file.write_all(&opening).map_err(Error::io(path))?;
            files.push(file);
        }
        for first in (0..pads).step_by(PADS_AT_ONCE as usize) {
            let count = PADS_AT_ONCE.min(pads - first);
            let some = fetch(first, count as usize)?;
            for ((content, path), file) in self.0.iter().zip(&mut files) {
                file.write_all(&content.pads(first, &some)).map_err(Error::io(path))?;
            }
            progress(first + count, pads);
        }
        Ok(files)
    }
}

impl Content {
    pub(crate) fn opening(self, key: &AnyKey, pads: u64) -> Result<Zeroizing<Vec<u8>>> {
        let refuse = |why| Err(rmauth_golden::Error::Conflict(why).into());
        let beats: Vec<Bits> = match (self, key) {
            (Self::KeyFile { verify_only }, _) => {
                return Ok(format::encode_header(
                    key,
                    pads,
                    State { verify_only, ..State::default() },
                ));
            }
            (Self::PadBeats, _) if pads == 0 => {
                return refuse(
                    "a cipher makes its own pads, so the key has no pads to export: drop --readmemh-pads",
                );
            }
            (Self::PadBeats, _) => return Ok(Zeroizing::default()),
            (Self::KeyBeats, AnyKey::Word(key)) => key.positions().to_vec(),
            (Self::KeyBeats, AnyKey::Frame(key)) => {
                key.to_bytes().chunks(1).map(|byte| format::from_bytes(byte, 8)).collect()
            }
            (Self::MaskBeats, AnyKey::Word(key)) => {
                let mask = Zeroizing::new(key.mask()?);
                (0..mask.width()).rev().map(|i| Bits::from_fn(1, |_| mask.bit(i))).collect()
            }
            (Self::MaskBeats, AnyKey::Frame(_)) => {
                return refuse("only a word key has a mask");
            }
        };
        Ok(hex_lines(&Zeroizing::new(beats)))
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
            Self::KeyBeats | Self::MaskBeats => Zeroizing::default(),
        }
    }
}

/// Written digit by digit, since formatting would leave unwiped copies on the heap.
pub(crate) fn hex_lines(beats: &[Bits]) -> Zeroizing<Vec<u8>> {
    let digits = beats[0].width().div_ceil(4);
    let mut text = Zeroizing::new(Vec::with_capacity(beats.len() * (digits + 1)));
    for beat in beats {
        let nibbles = (0..digits).rev().map(|i| beat.words()[i / 16] >> (i % 16 * 4) & 15);
        text.extend(nibbles.map(|nibble| b"0123456789abcdef"[nibble as usize]).chain([b'\n']));
    }
    text
}
