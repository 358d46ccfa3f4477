//! The key of a cipher, as it follows the first number.

use zeroize::Zeroize;

#[derive(Clone)]
pub(super) struct ShortKey {
    pub(super) link_id: u32,
    pub(super) secret: u128,
}

impl ShortKey {
    pub(super) const BYTES: usize = size_of::<u32>() + size_of::<u128>();
    /// The length of the tag under every cipher.
    pub(super) const TAG_BITS: usize = 64;

    pub(super) fn new(bytes: &[u8]) -> Self {
        let (link_id, secret) = bytes.split_at(size_of::<u32>());
        Self { link_id: little_endian(link_id) as u32, secret: little_endian(secret) }
    }
}

impl Drop for ShortKey {
    fn drop(&mut self) {
        self.secret.zeroize();
    }
}

/// The value of up to 16 bytes.
pub(super) fn little_endian(bytes: &[u8]) -> u128 {
    bytes.iter().rfold(0, |value, &byte| value << 8 | u128::from(byte))
}
