mod parse;

use std::cmp::Ordering;
use std::fmt;
use std::ops::BitXor;

use bitvec::prelude::{BitVec, Lsb0};
use num_bigint::BigUint;
use zeroize::Zeroize;

use crate::error::{Error, Result};

/// A bit vector of fixed width. Bit 0 is the least significant, and the vector's **last** entry.
///
/// `{}` prints the shortest `0x…`; `{:b}` and `{:x}` print every digit of the width.
#[derive(Clone, PartialEq, Eq)]
pub struct Bits(BitVec<u64, Lsb0>); // Storage past the width is always zero.

impl Bits {
    /// The zero vector.
    pub fn zeros(width: usize) -> Self {
        Self(BitVec::repeat(false, width))
    }

    /// The vector whose bit `i` is `bit(i)`, called in ascending order.
    pub fn from_fn(width: usize, mut bit: impl FnMut(usize) -> bool) -> Self {
        let mut bits = Self::zeros(width);
        let words = bits.words_mut();
        for i in 0..width {
            words[i / 64] |= u64::from(bit(i)) << (i % 64);
        }
        bits
    }

    /// The low `width` bits of successive words, least significant word first.
    pub fn from_words(width: usize, next_word: &mut impl FnMut() -> u64) -> Self {
        let mut bits = Self::zeros(width);
        bits.words_mut().fill_with(next_word);
        bits.0.set_uninitialized(false);
        bits
    }

    /// A number as a vector; it must fit.
    pub fn from_u64(value: u64, width: usize) -> Result<Self> {
        if width < 64 && value >> width != 0 {
            return Err(Error::TooWide { token: format!("{value:#x}"), width });
        }
        let mut rest = value;
        Ok(Self::from_words(width, &mut || std::mem::take(&mut rest)))
    }

    /// The number of bits.
    pub fn width(&self) -> usize {
        self.0.len()
    }

    /// The bit of significance `i`, which must be less than the width.
    pub fn bit(&self, i: usize) -> bool {
        assert!(i < self.width(), "bit {i} of a {}-bit vector", self.width());
        self.words()[i / 64] >> (i % 64) & 1 == 1
    }

    /// The value in 64-bit words, least significant first.
    pub fn words(&self) -> &[u64] {
        self.0.as_raw_slice()
    }

    /// The value, if it is below 2^64.
    pub fn to_u64(&self) -> Option<u64> {
        match self.words() {
            [] => Some(0),
            [low, high @ ..] => high.iter().all(|&word| word == 0).then_some(*low),
        }
    }

    /// The value in decimal.
    pub fn to_decimal(&self) -> String {
        self.to_number().to_string()
    }

    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        self.0.as_raw_mut_slice()
    }

    pub(crate) fn weight(&self) -> usize {
        self.0.count_ones()
    }

    pub(crate) fn lowest_one(&self) -> Option<usize> {
        self.0.first_one()
    }

    pub(crate) fn add(&mut self, other: &Self) {
        assert_eq!(self.width(), other.width(), "XOR of vectors of different widths");
        self.words_mut().iter_mut().zip(other.words()).for_each(|(a, b)| *a ^= b);
    }

    /// The inner product over GF(2).
    pub(crate) fn dot(&self, other: &Self) -> bool {
        let sum = self.words().iter().zip(other.words()).fold(0, |sum, (a, b)| sum ^ (a & b));
        sum.count_ones() % 2 == 1
    }

    pub(crate) fn check_width(&self, what: &'static str, expected: usize) -> Result<()> {
        match self.width() {
            found if found == expected => Ok(()),
            found => Err(Error::Width { what, found, expected }),
        }
    }

    pub(crate) fn from_number(value: &BigUint, width: usize) -> Self {
        let mut digits = value.iter_u64_digits();
        Self::from_words(width, &mut || digits.next().unwrap_or(0))
    }

    pub(crate) fn to_number(&self) -> BigUint {
        BigUint::new(self.words().iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect())
    }
}

impl BitXor for &Bits {
    type Output = Bits;

    /// Panics if the widths differ.
    fn bitxor(self, other: Self) -> Bits {
        let mut sum = self.clone();
        sum.add(other);
        sum
    }
}

impl std::hash::Hash for Bits {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.words().hash(state);
    }
}

impl Ord for Bits {
    fn cmp(&self, other: &Self) -> Ordering {
        let word = |bits: &Self, i: usize| bits.words().get(i).copied().unwrap_or(0);
        let places = (0..self.words().len().max(other.words().len())).rev();
        let numeric = places.map(|i| word(self, i).cmp(&word(other, i))).find(|o| o.is_ne());
        numeric.unwrap_or_else(|| self.width().cmp(&other.width()))
    }
}

impl PartialOrd for Bits {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Zeroize for Bits {
    fn zeroize(&mut self) {
        self.words_mut().iter_mut().zeroize();
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:#x}", self.to_number()))
    }
}

impl fmt::Binary for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A format's own width stops at 65,535, which is one short of the longest row.
        let digits = format!("{:b}", self.to_number());
        let zeros = "0".repeat(self.width().saturating_sub(digits.len()));
        f.pad_integral(true, "0b", &(zeros + &digits))
    }
}

impl fmt::LowerHex for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(true, "0x", &format!("{:01$x}", self.to_number(), self.width().div_ceil(4)))
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}'h{self:x}", self.width())
    }
}
