//! A frame is one lane's taps in one cycle, packed end to end into words.

use rmauth_golden::Bits;

pub(crate) fn frame_of(values: &[Bits]) -> Vec<u64> {
    let mut frame = vec![0; values.iter().map(Bits::width).sum::<usize>().div_ceil(64)];
    let bits = values.iter().flat_map(|value| (0..value.width()).map(|bit| value.bit(bit)));
    for (place, bit) in bits.enumerate() {
        frame[place / 64] |= u64::from(bit) << (place % 64);
    }
    frame
}

/// Turns 64 bits of 64 lanes into 64 lanes of 64 bits, by swapping ever smaller blocks.
pub(crate) fn transpose(rows: &mut [u64; 64]) {
    let mut mask = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        mask ^= mask << size;
        for block in rows.chunks_exact_mut(2 * size) {
            let (upper, lower) = block.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> size ^ *lower) & mask;
                *upper ^= difference << size;
                *lower ^= difference;
            }
        }
    }
}
