//! Seeded faults on a serial line.

use fastrand::Rng;

/// Flips a bit, drops a byte, inserts one, or cuts off the rest of a burst.
#[derive(Clone, Debug)]
pub struct Noise {
    rate: f64,
    random: Rng,
}

impl Noise {
    /// Each byte meets a fault with probability `rate`.
    pub fn new(rate: f64, seed: u64) -> Self {
        Self { rate, random: Rng::with_seed(seed) }
    }

    pub(crate) fn disturb(&mut self, burst: &[u8]) -> Vec<u8> {
        let mut arriving = Vec::with_capacity(burst.len());
        for &byte in burst {
            match (self.random.f64() < self.rate).then(|| self.random.u8(..4)) {
                None => arriving.push(byte),
                Some(0) => arriving.push(byte ^ 1 << self.random.u8(..8)),
                Some(1) => arriving.extend([self.random.u8(..), byte]),
                Some(2) => {}
                Some(_) => break,
            }
        }
        arriving
    }
}
