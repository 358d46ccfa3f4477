//! Products of polynomials over GF(2), with no branch or table index that depends on them.

use multiversion::multiversion;
use multiversion::target::match_target;

/// The XOR of the carry-less products of little-endian `data` words and `key` words, pair by pair.
#[multiversion(targets("x86_64+pclmulqdq"))]
pub(super) fn dot(data: &[[u8; 8]], key: &[u64]) -> u128 {
    match_target! {
        "x86_64+pclmulqdq" => x86::dot(data, key),
        _ => portable_dot(data, key),
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn dot(data: &[[u8; 8]], key: &[u64]) -> u128 {
        let mut sum = _mm_setzero_si128();
        for (data, &key) in data.iter().zip(key) {
            let (a, b) =
                (_mm_cvtsi64_si128(i64::from_le_bytes(*data)), _mm_cvtsi64_si128(key as i64));
            sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b));
        }
        let low = |half| u128::from(_mm_cvtsi128_si64(half) as u64);
        low(sum) | low(_mm_srli_si128::<8>(sum)) << 64
    }
}

/// Integer products of every fifth bit: at most 13 ones meet, so no carry reaches the next bit kept.
fn portable_dot(data: &[[u8; 8]], key: &[u64]) -> u128 {
    const FIFTHS: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let fifth = |word: u64, first: usize| u128::from(word & (FIFTHS as u64) << first);
    let mut sums = [0; 5];
    for (data, &key) in data.iter().zip(key) {
        for i in 0..5 {
            for j in 0..5 {
                sums[(i + j) % 5] ^= fifth(u64::from_le_bytes(*data), i) * fifth(key, j);
            }
        }
    }
    (0..5).fold(0, |total, first| total | sums[first] & FIFTHS << first)
}

#[cfg(test)]
#[test]
fn both_products_are_shifts_and_xors() {
    let words = [0, 1, 1 << 63, u64::MAX, 0x9e37_79b9_7f4a_7c15, 0xbf58_476d_1ce4_e5b9];
    for (a, b) in words.into_iter().flat_map(|a| words.map(|b| (a, b))) {
        let ones = (0..64).filter(|bit| a >> bit & 1 == 1);
        let product = ones.fold(0, |sum, bit| sum ^ u128::from(b) << bit);
        assert_eq!(dot(&[a.to_le_bytes()], &[b]), product);
        assert_eq!(portable_dot(&[a.to_le_bytes()], &[b]), product);
    }
}
