//! The ports just before one rising clock edge, in one buffer that serves every cycle.

use std::ops::Range;
use std::sync::Arc;

use rmauth_golden::Bits;

use super::{Pin, Stream};

struct Field {
    width: usize,
    words: Range<usize>,
    /// The bits in use in its last word.
    top: u64,
}

/// A pin that is absent or unknown reads as zero, and a value is cut to its pin's width.
#[derive(Clone)]
pub(crate) struct Sample {
    fields: Arc<[Field]>,
    /// A pin of up to 64 bits has the word of its own number. Wider ones follow.
    words: Vec<u64>,
    /// A bit for each pin that holds an X or Z.
    unknown: u64,
}

impl Sample {
    pub(super) fn zeros(widths: &[usize]) -> Self {
        assert!(widths.len() <= 64, "too many pins");
        let mut end = widths.len();
        let field = |(pin, &width): (Pin, &usize)| {
            let mut words = pin..pin + 1;
            if width > 64 {
                words = end..end + width.div_ceil(64);
                end = words.end;
            }
            Field { width, top: u64::MAX.unbounded_shr((64 * words.len() - width) as u32), words }
        };
        let fields = widths.iter().enumerate().map(field).collect();
        Self { fields, words: vec![0; end], unknown: 0 }
    }

    #[inline]
    pub(crate) fn is_high(&self, pin: Pin) -> bool {
        self.words[pin] == 1
    }

    #[inline]
    pub(crate) fn transfers(&self, stream: Stream) -> bool {
        self.is_high(stream.valid) & self.is_high(stream.ready)
    }

    #[inline]
    pub(crate) fn stalls(&self, stream: Stream) -> bool {
        self.is_high(stream.valid) & !self.is_high(stream.ready)
    }

    /// The low 64 bits.
    #[inline]
    pub(crate) fn word(&self, pin: Pin) -> u64 {
        self.words(pin)[0]
    }

    /// At least one, from the least significant up.
    #[inline]
    pub(crate) fn words(&self, pin: Pin) -> &[u64] {
        &self.words[self.place(pin)]
    }

    pub(crate) fn bits(&self, pin: Pin) -> Bits {
        let mut words = self.words(pin).iter().copied();
        Bits::from_words(self.fields[pin].width, &mut || words.next().unwrap_or(0))
    }

    #[inline]
    pub(crate) fn set_bit(&mut self, pin: Pin, value: bool) {
        self.set_word(pin, value.into());
    }

    #[inline]
    pub(crate) fn set_word(&mut self, pin: Pin, value: u64) {
        let Field { width, top, .. } = self.fields[pin];
        if width > 64 {
            return self.set_words(pin, &[value]);
        }
        self.words[pin] = value & top;
        self.unknown &= !(1 << pin);
    }

    /// Missing words are zero.
    #[inline]
    pub(crate) fn set_words(&mut self, pin: Pin, value: &[u64]) {
        let Field { words, top, .. } = &self.fields[pin];
        let word = |place: usize| value.get(place - words.start).copied().unwrap_or(0);
        (words.start..words.end - 1).for_each(|place| self.words[place] = word(place));
        self.words[words.end - 1] = word(words.end - 1) & top;
        self.unknown &= !(1 << pin);
    }

    /// It has an X or Z in it until it is set again.
    pub(crate) fn set_unknown(&mut self, pin: Pin) {
        self.set_word(pin, 0);
        self.unknown |= 1 << pin;
    }

    #[inline]
    pub(crate) fn is_known(&self, pin: Pin) -> bool {
        self.unknown >> pin & 1 == 0
    }

    #[inline]
    pub(crate) fn is_all_known(&self) -> bool {
        self.unknown == 0
    }

    #[inline]
    pub(crate) fn differs_at(&self, other: &Self, pin: Pin) -> bool {
        self.place(pin).any(|place| self.words[place] != other.words[place])
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.words.copy_from_slice(&other.words);
        self.unknown = other.unknown;
    }

    /// From a core that has these pins too.
    pub(crate) fn copy_pins(&mut self, other: &Self, pins: impl Iterator<Item = Pin>) {
        pins.for_each(|pin| self.set_words(pin, other.words(pin)));
    }

    /// Where a pin is in [`Sample::buffer`].
    #[inline]
    pub(crate) fn place(&self, pin: Pin) -> Range<usize> {
        self.fields[pin].words.clone()
    }

    /// For an engine, which copies whole words.
    #[inline]
    pub(crate) fn buffer(&mut self) -> &mut [u64] {
        &mut self.words
    }
}
