//! The ports just before one rising clock edge, in one buffer that serves every cycle.

use std::ops::Range;
use std::sync::Arc;

use rmauth_golden::Bits;

use super::{Pin, Stream};

/// The most pins that a core can have.
const PINS: usize = 64;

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
    /// A pin of up to 64 bits has the word of its own number. Wider ones follow all [`PINS`].
    words: Vec<u64>,
    /// The bits in use in each pin's own word. A wider pin has none.
    masks: [u64; PINS],
    /// A bit for each pin that holds an X or Z.
    unknown: u64,
}

impl Sample {
    pub(super) fn zeros(widths: &[usize]) -> Self {
        assert!(widths.len() <= PINS, "too many pins");
        let mut end = PINS;
        let field = |(pin, &width): (Pin, &usize)| {
            let mut words = pin..pin + 1;
            if width > 64 {
                words = end..end + width.div_ceil(64);
                end = words.end;
            }
            Field { width, top: u64::MAX.unbounded_shr((64 * words.len() - width) as u32), words }
        };
        let fields = widths.iter().enumerate().map(field).collect();
        let masks = std::array::from_fn(|pin| match widths.get(pin) {
            Some(width @ 1..=64) => u64::MAX >> (64 - width),
            _ => 0,
        });
        Self { fields, words: vec![0; end], masks, unknown: 0 }
    }

    /// With a fixed length, one check of bounds serves all the pins that a function reads.
    #[inline]
    fn own_words(&self) -> &[u64; PINS] {
        self.words.first_chunk().expect("each pin has a word")
    }

    #[inline]
    pub(crate) fn is_high(&self, pin: Pin) -> bool {
        self.word(pin) != 0
    }

    #[inline]
    pub(crate) fn transfers(&self, stream: Stream) -> bool {
        self.is_high(stream.valid) & self.is_high(stream.ready)
    }

    #[inline]
    pub(crate) fn stalls(&self, stream: Stream) -> bool {
        self.is_high(stream.valid) & !self.is_high(stream.ready)
    }

    /// Of a pin of up to 64 bits.
    #[inline]
    pub(crate) fn word(&self, pin: Pin) -> u64 {
        self.own_words()[pin % PINS]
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

    /// For a pin of up to 64 bits that has not been unknown.
    #[inline]
    pub(crate) fn set_word(&mut self, pin: Pin, value: u64) {
        let own_words: &mut [u64; PINS] =
            self.words.first_chunk_mut().expect("each pin has a word");
        own_words[pin % PINS] = value & self.masks[pin % PINS];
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
        self.set_words(pin, &[]);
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
        self.words(pin) != other.words(pin)
    }

    /// Whether a stream's valid or any of its payload differs.
    #[inline]
    pub(crate) fn differs_on(&self, other: &Self, stream: Stream) -> bool {
        let pins = [stream.valid, stream.data, stream.last, stream.user, stream.keep];
        let flipped = pins.iter().fold(0, |bits, &pin| bits | self.word(pin) ^ other.word(pin));
        flipped != 0 || self.masks[stream.data % PINS] == 0 && self.differs_at(other, stream.data)
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        let used = if self.words.len() > PINS { self.words.len() } else { self.fields.len() };
        self.words[..used].copy_from_slice(&other.words[..used]);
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
