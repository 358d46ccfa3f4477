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
}

impl fmt::Debug for Pad {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pad").field("index", &self.index).finish_non_exhaustive()
    }
}
