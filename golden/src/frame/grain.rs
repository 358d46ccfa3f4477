//! Grain-128AEADv2's tag for a plaintext with no associated data, 32 steps at a time.

use zeroize::{Zeroize, Zeroizing};

use super::short_key::ShortKey;
use super::toeplitz::Toeplitz;

pub(super) fn tag(key: &ShortKey, number: u64, payload: &[u8]) -> u128 {
    let mut grain = Grain::new(key.secret, u128::from(number) | u128::from(key.link_id) << 64);
    let pad = grain.word();
    let mut hash_key = Zeroizing::new(vec![0; payload.len() + 10]);
    let (first, later) = hash_key.split_at_mut(8);
    first.copy_from_slice(&grain.word().to_le_bytes());
    for pair in later.as_chunks_mut().0 {
        *pair = odd_bits(grain.step()).to_le_bytes();
    }
    // The hashed data opens with a zero byte, which only passes over a byte of the key.
    u128::from(pad) ^ Toeplitz::new(&hash_key[1..]).hash(&[], payload, ShortKey::TAG_BITS)
}

/// The linear register `s` and the nonlinear one `b`.
struct Grain {
    s: u128,
    b: u128,
}

impl Grain {
    /// The state after the 384 steps of initialisation.
    fn new(secret: u128, nonce: u128) -> Self {
        let mut grain = Self { s: nonce | 0x7fff_ffff << 96, b: secret };
        for t in (0..384).step_by(32) {
            let y = grain.step();
            let (mut into_s, mut into_b) = (y, y);
            if t >= 320 {
                into_s ^= (secret >> (t - 256)) as u32;
                into_b ^= (secret >> (t - 320)) as u32;
            }
            grain.s ^= u128::from(into_s) << 96;
            grain.b ^= u128::from(into_b) << 96;
        }
        grain
    }

    fn word(&mut self) -> u64 {
        u64::from(self.step()) | u64::from(self.step()) << 32
    }

    /// Takes 32 steps and gives their outputs, the first in bit 0.
    #[rustfmt::skip]
    #[inline(always)]
    fn step(&mut self) -> u32 {
        let s = |tap| window(self.s, tap);
        let b = |tap| window(self.b, tap);
        let y = b(12) & s(8) ^ s(13) & s(20) ^ b(95) & s(42) ^ s(60) & s(79) ^ b(12) & b(95) & s(94)
            ^ s(93) ^ b(2) ^ b(15) ^ b(36) ^ b(45) ^ b(64) ^ b(73) ^ b(89);
        let f = s(0) ^ s(7) ^ s(38) ^ s(70) ^ s(81) ^ s(96);
        let g = s(0) ^ b(0) ^ b(26) ^ b(56) ^ b(91) ^ b(96)
            ^ b(3) & b(67) ^ b(11) & b(13) ^ b(17) & b(18) ^ b(27) & b(59) ^ b(40) & b(48)
            ^ b(61) & b(65) ^ b(68) & b(84) ^ b(22) & b(24) & b(25) ^ b(70) & b(78) & b(82)
            ^ b(88) & b(92) & b(93) & b(95);
        self.s = self.s >> 32 | u128::from(f) << 96;
        self.b = self.b >> 32 | u128::from(g) << 96;
        y
    }
}

impl Drop for Grain {
    fn drop(&mut self) {
        self.s.zeroize();
        self.b.zeroize();
    }
}

/// The 32 bits from `tap` up. Taps share the costly shift across a register's two halves.
#[inline(always)]
fn window(register: u128, tap: u32) -> u32 {
    ((register >> (tap & !31)) as u64 >> (tap & 31)) as u32
}

/// Bits 1, 3, … 31, side by side.
fn odd_bits(word: u32) -> u16 {
    let mut bits = word >> 1 & 0x5555_5555;
    for (shift, mask) in [(1, 0x3333_3333), (2, 0x0f0f_0f0f), (4, 0x00ff_00ff), (8, 0xffff)] {
        bits = (bits | bits >> shift) & mask;
    }
    bits as u16
}
