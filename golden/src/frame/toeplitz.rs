//! The hash: bit j is the sum of m_i · k_(i+j) over the data and a closing 1.

use zeroize::Zeroizing;

use super::carryless::dot;

/// A hash key. Each word is stored with its bits reversed, which makes the sum a product.
#[derive(Clone)]
pub(super) struct Toeplitz(Zeroizing<Vec<u64>>);

impl Toeplitz {
    pub(super) fn new(key: &[u8]) -> Self {
        // The zeros past the end only meet zeros of the data, or give bits past the tag.
        let mut words = Zeroizing::new(vec![0; key.len() / 8 + 3]);
        let (full, rest) = key.as_chunks();
        let values = full.iter().map(|bytes| u64::from_le_bytes(*bytes)).chain([padded(rest)]);
        words.iter_mut().zip(values).for_each(|(word, value)| *word = value.reverse_bits());
        Self(words)
    }

    /// The first `bits` bits of the hash of `head` ‖ `body`.
    pub(super) fn hash(&self, head: &[[u8; 8]], body: &[u8], bits: usize) -> u128 {
        let (full, rest) = body.as_chunks();
        let last = [(padded(rest) | 1 << (8 * rest.len())).to_le_bytes()];
        let product = |offset: usize| {
            let (for_head, key) = self.0[offset..].split_at(head.len());
            dot(head, for_head) ^ dot(full, key) ^ dot(&last, &key[full.len()..])
        };
        let (mut hash, mut earlier) = (0, product(0));
        for word in 0..bits.div_ceil(64) {
            let later = product(word + 1);
            let reversed = (earlier ^ later >> 64) as u64;
            hash |= u128::from(reversed.reverse_bits()) << (64 * word);
            earlier = later;
        }
        hash & u128::MAX >> (128 - bits)
    }
}

fn padded(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}
