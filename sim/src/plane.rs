//! One bit of every lane, side by side.
//!
//! Whatever runs each cycle is `#[inline(always)]`, so that it is compiled into a
//! [`multiversion`] function and gets the vector instructions chosen there.

use std::ops::{BitAnd, BitOr, BitXor, Not};

pub(crate) trait Plane:
    Copy
    + PartialEq
    + Send
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    const ZERO: Self;
    const ONES: Self;
    const WORDS: usize;
    const LANES: usize = 64 * Self::WORDS;

    fn from_words(word: impl FnMut(usize) -> u64) -> Self;
    fn word(self, index: usize) -> u64;

    #[inline(always)]
    fn splat(bit: bool) -> Self {
        if bit { Self::ONES } else { Self::ZERO }
    }

    /// The first `count` lanes.
    fn first(count: usize) -> Self {
        let word = |index: usize| count.saturating_sub(64 * index).min(64) as u32;
        Self::from_words(|index| u64::MAX.checked_shr(64 - word(index)).unwrap_or(0))
    }

    fn lane(self, lane: usize) -> bool {
        self.word(lane / 64) >> (lane % 64) & 1 == 1
    }

    #[inline(always)]
    fn any(self) -> bool {
        (0..Self::WORDS).fold(0, |all, index| all | self.word(index)) != 0
    }

    #[inline(always)]
    fn count(self) -> u64 {
        (0..Self::WORDS).map(|index| u64::from(self.word(index).count_ones())).sum()
    }

    /// `then` in the lanes that are set, and `otherwise` in the rest.
    #[inline(always)]
    fn select(self, then: Self, otherwise: Self) -> Self {
        otherwise ^ (self & (then ^ otherwise))
    }
}

impl Plane for u64 {
    const ZERO: Self = 0;
    const ONES: Self = u64::MAX;
    const WORDS: usize = 1;

    #[inline(always)]
    fn from_words(mut word: impl FnMut(usize) -> u64) -> Self {
        word(0)
    }

    #[inline(always)]
    fn word(self, _: usize) -> u64 {
        self
    }
}

/// 512 lanes: one AVX-512 register, and one cache line.
#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
pub(crate) struct Wide([u64; 8]);

impl Plane for Wide {
    const ZERO: Self = Self([0; 8]);
    const ONES: Self = Self([u64::MAX; 8]);
    const WORDS: usize = 8;

    #[inline(always)]
    fn from_words(mut word: impl FnMut(usize) -> u64) -> Self {
        Self([word(0), word(1), word(2), word(3), word(4), word(5), word(6), word(7)])
    }

    #[inline(always)]
    fn word(self, index: usize) -> u64 {
        self.0[index]
    }
}

macro_rules! bitwise {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator for Wide {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_words(#[inline(always)] |index| self.0[index].$method(other.0[index]))
            }
        }
    )+};
}

bitwise!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Wide {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::ONES
    }
}

/// Turns 64 bits of 64 lanes into 64 lanes of 64 bits, by swapping ever smaller blocks.
pub(crate) fn transpose(rows: &mut [u64; 64]) {
    let mut mask = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        mask ^= mask << size;
        for block in rows.chunks_exact_mut(2 * size) {
            let (upper, lower) = block.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> size ^ *lower) & mask;
                *upper ^= difference << size;
                *lower ^= difference;
            }
        }
    }
}
