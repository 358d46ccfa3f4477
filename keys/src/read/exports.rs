//! Keeps a key's `$readmemh` files from being tagged, which would put the secret on the link.
//!
//! They are bare lines of hex, so they are told by what they hold.

use std::collections::BTreeSet;

use rmauth_golden::{Error, FrameKey, FrameScheme, Key, Result};
use zeroize::Zeroizing;

use crate::format::AnyKey;
use crate::outputs::{Content, hex_lines};
use crate::pad::Pad;

/// Input that agrees with a secret in this many bits does not do so by chance.
pub(super) const MATCHED_BITS: usize = 32;
/// The bytes of the shortest frame key.
const LEAST_KEY_BYTES: usize = 18;

#[derive(Clone, Default)]
pub(super) struct ExportDetector {
    /// How the exports of the key in use begin. One is dropped when a line differs from it.
    openings: Vec<Opening>,
    /// The first lines, if each is a bare byte.
    bytes: Zeroizing<Vec<u8>>,
    has_other_lines: bool,
}

#[derive(Clone)]
struct Opening {
    /// Lines that may hold anything: the first number changes from one export to the next.
    unknown_lines: usize,
    text: Zeroizing<Vec<u8>>,
    matched: usize,
}

impl ExportDetector {
    pub(super) fn of_frame_key(key: &FrameKey, first_pads: &[Pad]) -> Self {
        let bytes = key.to_bytes();
        let secret = bytes[FrameScheme::NUMBER_BYTES..].chunks(1).take(MATCHED_BITS / 8);
        let secret = Zeroizing::new(secret.map(|it| crate::format::from_bytes(it, 8)).collect());
        let pads = Zeroizing::new(first_pads.iter().map(|pad| pad.bits().clone()).collect());
        let exports: [(_, Zeroizing<Vec<_>>); 2] = [(FrameScheme::NUMBER_BYTES, secret), (0, pads)];
        let openings = exports
            .into_iter()
            .filter(|(_, beats)| beats.iter().map(|it| it.width()).sum::<usize>() >= MATCHED_BITS)
            .map(|(unknown_lines, beats)| Opening::new(unknown_lines, hex_lines(&beats)));
        Self { openings: openings.collect(), ..Self::default() }
    }

    /// Only a mask's lines, 0 and 1, would pass for sources.
    pub(super) fn of_word_key(key: &Key) -> Self {
        let mask = Content::MaskBeats.opening(&AnyKey::Word(key.clone()), 0).ok();
        let mask = mask.filter(|lines| lines.len() / 2 >= MATCHED_BITS);
        Self { openings: Vec::from_iter(mask.map(|it| Opening::new(0, it))), ..Self::default() }
    }

    pub(super) fn see(&mut self, line: &str) {
        self.openings.retain_mut(|opening| opening.goes_on_with(line));
        match u8::from_str_radix(line, 16) {
            Ok(byte) if line.len() == 2 && !self.has_other_lines => {
                if self.bytes.len() < LEAST_KEY_BYTES {
                    self.bytes.push(byte);
                }
            }
            _ => self.has_other_lines = true,
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        Err(Error::Format(String::from(if self.openings.iter().any(Opening::is_matched) {
            "this is the key's own $readmemh export, and tagging it would publish the secret"
        } else if self.looks_like_a_frame_key() {
            "this looks like a key's $readmemh export, which is secret. If these are frames of one \
             byte, write each as 0x0a"
        } else {
            return Ok(());
        })))
    }

    /// A byte on each line: a first number below 2^48, and then random ones.
    fn looks_like_a_frame_key(&self) -> bool {
        let Some(([.., 0, 0], secret)) = self.bytes.split_first_chunk::<8>() else { return false };
        let differences: BTreeSet<u8> =
            secret.windows(2).map(|it| it[1].wrapping_sub(it[0])).collect();
        !self.has_other_lines && self.bytes.len() == LEAST_KEY_BYTES && differences.len() > 5
    }
}

impl Opening {
    fn new(unknown_lines: usize, text: Zeroizing<Vec<u8>>) -> Self {
        Self { unknown_lines, text, matched: 0 }
    }

    fn is_matched(&self) -> bool {
        self.matched == self.text.len()
    }

    fn goes_on_with(&mut self, line: &str) -> bool {
        if self.unknown_lines > 0 {
            self.unknown_lines -= 1;
        } else if !self.is_matched() {
            let expected = self.text[self.matched..].split(|&byte| byte == b'\n').next();
            if !expected.is_some_and(|it| it.eq_ignore_ascii_case(line.as_bytes())) {
                return false;
            }
            self.matched += line.len() + 1;
        }
        true
    }
}
