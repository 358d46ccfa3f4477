//! A port's bits as the file last gave them.

use crate::ports::{Pin, Pinout};

pub(super) struct Level {
    /// Least significant word first. An unknown bit is zero here.
    pub(super) value: Vec<u64>,
    unknown: Vec<u64>,
}

impl Level {
    pub(super) fn unknown(width: usize) -> Self {
        let words = vec![0; width.div_ceil(64)];
        let mut level = Self { value: words.clone(), unknown: words };
        level.set(0, width, b"x");
        level
    }

    /// Sets `width` bits from `offset` up, and tells whether any changed.
    pub(super) fn set(&mut self, offset: usize, width: usize, digits: &[u8]) -> bool {
        // VHDL's weak levels count as their strong ones.
        let read = |digit: &u8| match digit {
            b'0' | b'l' | b'L' => (0, 0),
            b'1' | b'h' | b'H' => (1, 0),
            _ => (0, 1),
        };
        let filler = (0, digits.first().map_or(1, |digit| read(digit).1));
        let bits = digits.iter().rev().map(read).chain(std::iter::repeat(filler));
        let mut changes = 0;
        for (bit, (value, unknown)) in (offset..offset + width).zip(bits) {
            for (words, new) in [(&mut self.value, value), (&mut self.unknown, unknown)] {
                let flip = (words[bit / 64] >> (bit % 64) ^ new) & 1;
                words[bit / 64] ^= flip << (bit % 64);
                changes |= flip;
            }
        }
        changes != 0
    }

    pub(super) fn is_known(&self) -> bool {
        self.unknown.iter().all(|&word| word == 0)
    }

    /// Whether every byte that `keep` marks is known.
    fn is_known_where(&self, keep: &Self) -> bool {
        let bytes = self.unknown.iter().flat_map(|word| word.to_le_bytes());
        let is_kept = |byte: usize| keep.value[0].checked_shr(byte as u32).unwrap_or(0) & 1 == 1;
        keep.is_known() && bytes.enumerate().all(|(byte, unknown)| unknown == 0 || !is_kept(byte))
    }

    /// The level of a one-bit port.
    pub(super) fn bit(&self) -> Option<bool> {
        self.is_known().then(|| self.value[0] == 1)
    }
}

/// Whether the core ignores all of an input's unknown bits, even in a transfer: bytes that are not
/// kept, `_tuser` before the last beat, and the data of an answer that `_tuser` marks as empty.
pub(super) fn is_ignored(pinout: &Pinout, levels: &[Level], pin: Pin) -> bool {
    let level = |pin: Pin| pinout.pins().get(pin).filter(|it| it.width > 0).map(|_| &levels[pin]);
    let bit = |pin: Pin| level(pin).and_then(Level::bit);
    pinout[pin].is_input
        && pinout.streams().iter().any(|stream| {
            let is_empty = || level(stream.last).is_none() && bit(stream.user) == Some(true);
            let is_kept_known =
                || level(stream.keep).is_some_and(|it| levels[pin].is_known_where(it));
            (pin == stream.user && bit(stream.last) == Some(false))
                || (pin == stream.data && (is_empty() || is_kept_known()))
        })
}
