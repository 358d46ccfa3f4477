//! The hash key and the pads that Ascon-AEAD128 (NIST SP 800-232) makes from a short secret.

use zeroize::{Zeroize, Zeroizing};

use super::short_key::ShortKey;

/// The first word of Ascon-AEAD128's state.
const INITIAL_VALUE: u64 = 0x0000_1000_808c_0001;
const BLOCK_BYTES: usize = 16;

/// The last four bytes of a nonce: what the block is for, then the tag's length in bytes.
#[derive(Clone, Copy)]
enum Purpose {
    HashKey = 0x0801,
    Pads = 0x0802,
}

/// The first `bytes` bytes of the hash key.
pub(super) fn hash_key(key: &ShortKey, bytes: usize) -> Zeroizing<Vec<u8>> {
    let mut hash_key = Zeroizing::new(vec![0; bytes]);
    for (count, chunk) in (0..).zip(hash_key.chunks_mut(BLOCK_BYTES)) {
        chunk.copy_from_slice(&block(key, count, Purpose::HashKey).to_le_bytes()[..chunk.len()]);
    }
    hash_key
}

/// Two numbers share a block.
pub(super) fn pad(key: &ShortKey, number: u64) -> u64 {
    (block(key, number / 2, Purpose::Pads) >> (64 * (number % 2))) as u64
}

/// The ciphertext of 16 zero bytes. With no associated data, one permutation gives it.
fn block(key: &ShortKey, count: u64, purpose: Purpose) -> u128 {
    let nonce_end = u64::from(key.link_id) | (purpose as u64) << 32;
    let mut state = [INITIAL_VALUE, key.secret as u64, (key.secret >> 64) as u64, count, nonce_end];
    ascon::permute12(&mut state);
    let block = u128::from(state[0]) | u128::from(state[1]) << 64;
    state.zeroize();
    block
}
