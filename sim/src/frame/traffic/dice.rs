//! Random choices for one lane.

use crate::random::Random;

pub(in crate::frame) struct Dice(Random<u64>);

impl Dice {
    pub(in crate::frame) fn new(seed: u64, lane: u64) -> Self {
        Self(Random::for_traffic(seed, lane.wrapping_mul(64)))
    }

    #[inline]
    pub(super) fn word(&mut self) -> u64 {
        self.0.next()
    }

    /// Other bits from the same draw, at less cost than another.
    #[inline]
    pub(super) fn stirred(word: u64) -> u64 {
        word.swap_bytes().wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    /// From `least` to `most`, both included.
    pub(super) fn within(&mut self, least: usize, most: usize) -> usize {
        least + ((u128::from(self.word()) * (most - least + 1) as u128) >> 64) as usize
    }

    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.within(0, limit - 1)
    }

    pub(super) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A word whose lowest 1 to 64 bits are set.
    pub(super) fn low_ones(&mut self) -> u64 {
        u64::MAX >> self.below(64)
    }

    pub(super) fn append(&mut self, bytes: &mut Vec<u8>, count: usize) {
        let end = bytes.len() + count;
        while bytes.len() < end {
            bytes.extend_from_slice(&self.word().to_le_bytes());
        }
        bytes.truncate(end);
    }
}
