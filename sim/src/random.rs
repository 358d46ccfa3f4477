//! Random planes. Each word of 64 lanes has a generator of its own, so a lane's bits do not
//! depend on which other lanes run beside it.

use crate::plane::Plane;

/// Blackman and Vigna's xoshiro256++, written over planes so that it vectorises.
pub(crate) struct Random<P>([P; 4]);

/// SplitMix64's output function.
fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

impl<P: Plane> Random<P> {
    pub(crate) fn for_traffic(seed: u64, first_lane: u64) -> Self {
        Self::new(scramble(seed), first_lane)
    }

    /// Apart from the traffic's, which then does not depend on the number of flip-flops.
    pub(crate) fn for_power_on(seed: u64, first_lane: u64) -> Self {
        Self::new(scramble(scramble(seed)), first_lane)
    }

    fn new(key: u64, first_lane: u64) -> Self {
        let word =
            |index: usize, part| scramble(key ^ scramble(first_lane + 64 * index as u64 + part));
        Self([0, 1, 2, 3].map(|part| P::from_words(|index| word(index, part))))
    }

    #[inline(always)]
    pub(crate) fn next(&mut self) -> P {
        let [a, b, c, d] = self.0;
        let output = P::from_words(
            #[inline(always)]
            |i| a.word(i).wrapping_add(d.word(i)).rotate_left(23).wrapping_add(a.word(i)),
        );
        let shifted = P::from_words(
            #[inline(always)]
            |i| b.word(i) << 17,
        );
        let rotated = P::from_words(
            #[inline(always)]
            |i| (b.word(i) ^ d.word(i)).rotate_left(45),
        );
        self.0 = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ shifted, rotated];
        output
    }

    /// Sets each lane about once in `period` draws: the period is rounded up to a power of two.
    #[inline(always)]
    pub(crate) fn one_in(&mut self, period: usize) -> P {
        let mut chosen = P::ONES;
        for _ in 0..period.next_power_of_two().trailing_zeros() {
            chosen = chosen & self.next();
        }
        chosen
    }

    /// New random bits in the lanes `chosen`.
    #[inline(always)]
    pub(crate) fn refill(&mut self, chosen: P, bits: &mut [P]) {
        for bit in bits {
            *bit = chosen.select(self.next(), *bit);
        }
    }
}
