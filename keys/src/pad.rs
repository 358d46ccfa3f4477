use std::fmt;

use rmauth_golden::Bits;
use zeroize::Zeroizing;

/// A pad that its file will never hand out again. It is wiped on drop, and `Debug` hides it.
pub struct Pad {
    index: u64,
    bits: Zeroizing<Bits>,
}

impl Pad {
    pub(crate) fn new(index: u64, bits: Bits) -> Self {
        Self { index, bits: Zeroizing::new(bits) }
    }

    /// The pad's number, which is public and travels with the message.
    pub fn index(&self) -> u64 {
        self.index
    }

    /// The secret bits.
    pub fn bits(&self) -> &Bits {
        &self.bits
    }

    /// A frame's pad, which has at most 128 bits.
    pub(crate) fn value(&self) -> u128 {
        self.bits.words().iter().rfold(0, |value, &word| value << 64 | u128::from(word))
    }
}

impl fmt::Debug for Pad {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pad").field("index", &self.index).finish_non_exhaustive()
    }
}

/// A frame number that its file will never hand out again, with its pad, which is wiped on drop.
pub struct FrameNumber {
    number: u64,
    pad: Zeroizing<u128>,
}

impl FrameNumber {
    pub(crate) fn new(number: u64, pad: u128) -> Self {
        Self { number, pad: Zeroizing::new(pad) }
    }

    /// The number, which is public and travels in the frame.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The secret pad; zero with a cipher, which makes its own.
    pub fn pad(&self) -> u128 {
        *self.pad
    }
}

impl fmt::Debug for FrameNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameNumber").field("number", &self.number).finish_non_exhaustive()
    }
}
