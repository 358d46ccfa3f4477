//! The value on a multi-bit signal.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr};

use num_bigint::BigUint;

/// An unsigned value and its width. Arithmetic wraps; comparisons look at the value alone.
#[derive(Clone, Debug, Default)]
pub struct Word {
    value: BigUint,
    width: usize,
}

/// Cuts or zero-extends to `width`. `hdl_gen` knows this name.
pub fn bit_cast(value: impl Into<Word>, width: usize) -> Word {
    Word::new(value.into().value, width)
}

fn all_ones(width: usize) -> BigUint {
    (BigUint::from(1u8) << width) - 1u8
}

impl Word {
    /// `value`, cut to `width` bits.
    pub fn new(value: impl Into<BigUint>, width: usize) -> Self {
        let mut value = value.into();
        if value.bits() > width as u64 {
            value &= all_ones(width);
        }
        Self { value, width }
    }

    /// `width` zeros.
    pub fn zeros(width: usize) -> Self {
        Self { value: BigUint::ZERO, width }
    }

    /// Bit 0 is the least significant.
    pub fn from_fn(width: usize, mut bit: impl FnMut(usize) -> bool) -> Self {
        let mut digits = vec![0u32; width.div_ceil(32)];
        for index in 0..width {
            digits[index / 32] |= u32::from(bit(index)) << (index % 32);
        }
        Self { value: BigUint::new(digits), width }
    }

    /// The first part is the least significant.
    pub fn concat(parts: impl IntoIterator<Item = Word>) -> Self {
        parts.into_iter().fold(Self::default(), |low, part| Self {
            value: low.value | (part.value << low.width),
            width: low.width + part.width,
        })
    }

    /// The width. `hdl_gen` knows this name.
    pub fn bits(&self) -> usize {
        self.width
    }

    /// Whether the widths are equal too.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self == other && self.width == other.width
    }

    /// The value as a number.
    pub fn value(&self) -> &BigUint {
        &self.value
    }

    /// `width` bits from `offset` up, with zeros past the end.
    pub fn slice(&self, offset: usize, width: usize) -> Self {
        Self::new(&self.value >> offset, width)
    }

    /// The bit that a constant or a signal names. `hdl_gen` knows this name.
    pub fn get_bit(&self, index: impl Into<Word>) -> bool {
        usize::try_from(&index.into().value).is_ok_and(|index| self.bit(index))
    }

    /// One bit, or zero past the end.
    pub fn bit(&self, index: usize) -> bool {
        self.value.bit(index as u64)
    }

    /// Whether some bit is one.
    pub fn any(&self) -> bool {
        self.value != BigUint::ZERO
    }

    /// Whether every bit is one.
    pub fn all(&self) -> bool {
        self.value.count_ones() == self.width as u64
    }
}

impl From<bool> for Word {
    fn from(bit: bool) -> Self {
        Self::new(u8::from(bit), 1)
    }
}

impl From<usize> for Word {
    fn from(literal: usize) -> Self {
        Self::new(literal, 32)
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl PartialEq<u32> for Word {
    fn eq(&self, literal: &u32) -> bool {
        self.value == BigUint::from(*literal)
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.value.cmp(&other.value))
    }
}

macro_rules! bitwise {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator for Word {
            type Output = Word;

            fn $method(self, other: Word) -> Word {
                Word { value: self.value.$method(other.value), width: self.width.max(other.width) }
            }
        }
    )+};
}

bitwise!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Word {
    type Output = Word;

    fn not(self) -> Word {
        Word { value: self.value ^ all_ones(self.width), width: self.width }
    }
}

impl Add<u32> for Word {
    type Output = Word;

    fn add(self, literal: u32) -> Word {
        Word::new(self.value + literal, self.width)
    }
}

impl Add for Word {
    type Output = Word;

    fn add(self, other: Word) -> Word {
        Word::new(self.value + other.value, self.width)
    }
}

impl Shl<usize> for Word {
    type Output = Word;

    fn shl(self, places: usize) -> Word {
        Word::new(self.value << places, self.width)
    }
}

impl Shr<usize> for Word {
    type Output = Word;

    fn shr(self, places: usize) -> Word {
        Word { value: self.value >> places, width: self.width }
    }
}
