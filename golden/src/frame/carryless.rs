//! Products of polynomials over GF(2), with no branch or table index that depends on them.

use multiversion::multiversion;
use multiversion::target::match_target;

/// The XOR of the carry-less products of little-endian `data` words and `key` words, pair by pair.
#[multiversion(targets("x86_64+avx2+pclmulqdq+vpclmulqdq", "x86_64+pclmulqdq"))]
pub(super) fn dot(data: &[[u8; 8]], key: &[u64]) -> u128 {
    match_target! {
        "x86_64+avx2+pclmulqdq+vpclmulqdq" => x86::wide_dot(data, key),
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
        to_integer(sum)
    }

    /// Four words at a time.
    #[target_feature(enable = "avx2,pclmulqdq,vpclmulqdq")]
    pub(super) fn wide_dot(data: &[[u8; 8]], key: &[u64]) -> u128 {
        let vector = |[a, b, c, d]: [i64; 4]| _mm256_set_epi64x(d, c, b, a);
        let (data_fours, data_rest) = data.as_chunks();
        let (key_fours, key_rest) = key[..data.len()].as_chunks();
        let mut sum = _mm256_setzero_si256();
        for (data, key) in data_fours.iter().zip(key_fours) {
            let (a, b) = (vector(data.map(i64::from_le_bytes)), vector(key.map(u64::cast_signed)));
            sum = _mm256_xor_si256(sum, _mm256_clmulepi64_epi128::<0x00>(a, b));
            sum = _mm256_xor_si256(sum, _mm256_clmulepi64_epi128::<0x11>(a, b));
        }
        let halves = _mm_xor_si128(_mm256_castsi256_si128(sum), _mm256_extracti128_si256::<1>(sum));
        to_integer(halves) ^ dot(data_rest, key_rest)
    }

    #[target_feature(enable = "sse2")]
    fn to_integer(sum: __m128i) -> u128 {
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
    let key: Vec<u64> = (1..=12).map(|i| words[4].wrapping_mul(i)).collect();
    let data: Vec<_> = key.iter().map(|word| word.to_be_bytes()).collect();
    for length in 0..data.len() {
        assert_eq!(dot(&data[..length], &key), portable_dot(&data[..length], &key));
    }
}
