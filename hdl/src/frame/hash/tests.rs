use super::*;
use crate::bench::Bench;

/// Bit j is the sum of `data[i] & key[i + j]`, over the data and a closing one.
fn toeplitz(data: &[u8], key: &[u8], tag_bits: usize) -> u128 {
    let bit = |bytes: &[u8], at: usize| bytes[at / 8] >> (at % 8) & 1;
    let closed = [data, &[1]].concat();
    let sum = |j| (0..8 * closed.len()).fold(0, |sum, i| sum ^ (bit(&closed, i) & bit(key, i + j)));
    (0..tag_bits).fold(0, |digest, j| digest | u128::from(sum(j)) << j)
}

fn word(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

fn digest(hash: &mut Bench, shape: &Shape, data: &[u8], key: &[u8]) -> u128 {
    let beats: Vec<&[u8]> = data.chunks(shape.lanes).chain([&[][..]]).collect();
    // The key's first words fill the window.
    let first = shape.tag_beats();
    let closing = first + beats.len();
    for cycle in 0..closing + Hash::latency(shape) {
        hash.set("beats_hash_next", (first..closing).contains(&cycle));
        hash.set("beats_close_next", cycle + 1 == closing);
        let beat =
            cycle.checked_sub(first + 1).and_then(|it| beats.get(it).copied()).unwrap_or_default();
        hash.set("beats_data", word(beat)).set("beats_keep", (1u16 << beat.len()) - 1);
        let read = cycle.checked_sub(Hash::KEY_LEAD).filter(|&it| it < closing);
        hash.set("key_shift", read.is_some());
        hash.set("key_word", word(&key[read.unwrap_or(0) * shape.lanes..][..shape.lanes])).tick();
    }
    hash.get("digest_value")
}

#[test]
fn each_width_gives_the_toeplitz_hash_after_its_stated_latency() {
    let mut random = oorandom::Rand32::new(1);
    let bytes: Vec<u8> = (0..120).map(|_| random.rand_u32() as u8).collect();
    let (data, key) = bytes.split_at(40);
    for (width, tag_bits) in [(8, 8), (16, 72), (32, 128), (64, 64)] {
        let shape = Shape::for_test(width, tag_bits, 100);
        let mut hash = Bench::new(&Hash::new(&shape));
        (0..20).for_each(|_| hash.pulse("clear"));
        for data in (1..=20).map(|length| &data[length..][..length]) {
            assert_eq!(digest(&mut hash, &shape, data, key), toeplitz(data, key, tag_bits));
        }
    }
}
