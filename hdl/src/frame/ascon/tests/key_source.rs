//! The block alone, against a core that takes its time.

use oorandom::Rand64;
use rmauth_golden::FrameKey;

use super::super::key_source::AsconKeySource;
use super::{random_bytes, random_key};
use crate::bench::Bench;

const PATIENCE: usize = 5000;

struct Rig {
    bench: Bench,
    random: Rand64,
    max_bytes: usize,
}

impl Rig {
    fn new(max_bytes: usize) -> Self {
        let bench = Bench::new(&AsconKeySource::new(max_bytes + 16));
        Self { bench, random: Rand64::new(1), max_bytes }
    }

    fn toss(&mut self, port: &str) -> bool {
        let is_high = self.random.rand_range(0..3) > 0;
        self.bench.set(port, is_high);
        is_high
    }

    /// Offers these keys back to back, and returns those that the core gets.
    fn expand(&mut self, keys: &[&[u8]]) -> Vec<Vec<u8>> {
        let beats = keys
            .iter()
            .flat_map(|key| (1..).zip(*key).map(|(count, &byte)| (byte, count == key.len())));
        let (mut beats, mut expanded) = (beats.peekable(), vec![Vec::new()]);
        for _ in 0..PATIENCE {
            let (byte, is_last) = beats.peek().copied().unwrap_or_default();
            self.bench.set("s_key_tvalid", beats.peek().is_some());
            self.bench.set("s_key_tdata", byte).set("s_key_tlast", is_last);
            if expanded.len() > keys.len() {
                expanded.pop();
                return expanded;
            }
            if self.bench.is_high("s_key_tready") {
                beats.next();
            }
            if self.toss("m_key_tready") && self.bench.is_high("m_key_tvalid") {
                expanded.last_mut().unwrap().push(self.bench.get("m_key_tdata") as u8);
                expanded.extend(self.bench.is_high("m_key_tlast").then(Vec::new));
            }
            self.bench.tick();
        }
        panic!("the keys did not get through");
    }

    fn load_random_key(&mut self) -> FrameKey {
        let key = random_key(&mut self.random, self.max_bytes);
        assert_eq!(self.expand(&[&key.to_bytes()]), [long_key(&key)]);
        assert!(!self.bench.is_high("key_error"));
        key
    }

    /// Asks for these numbers as fast as they are taken, and checks the answers.
    fn check_pads(&mut self, key: &FrameKey, numbers: &[u64]) {
        let (mut asked, mut answered) = (0, 0);
        for _ in 0..PATIENCE * numbers.len() {
            self.bench.set("s_number_tvalid", asked < numbers.len());
            self.bench.set("s_number_tdata", numbers.get(asked).copied().unwrap_or(0));
            let Some(&number) = numbers.get(answered) else { return };
            let is_taking = self.toss("m_pad_tready");
            if self.bench.is_high("m_pad_tvalid") {
                assert!(answered < asked);
                assert_eq!(Some(self.bench.get("m_pad_tdata")), key.ascon_pad(number), "{number}");
                answered += usize::from(is_taking);
            }
            asked += usize::from(self.bench.is_high("s_number_tready"));
            self.bench.tick();
        }
        panic!("{answered} of {asked} requests were answered");
    }
}

fn long_key(key: &FrameKey) -> Vec<u8> {
    key.inside_ascon().unwrap().to_bytes().to_vec()
}

#[test]
fn the_hash_key_may_end_anywhere_in_a_block() {
    for max_bytes in [1, 15, 16, 300] {
        Rig::new(max_bytes).load_random_key();
    }
}

#[test]
fn a_key_waits_until_the_last_one_is_expanded() {
    let mut rig = Rig::new(40);
    let keys = [(); 2].map(|()| random_key(&mut rig.random, 40));
    let expanded = rig.expand(&[&keys[0].to_bytes(), &keys[1].to_bytes()]);
    assert_eq!(expanded, keys.each_ref().map(long_key));
}

#[test]
fn a_key_of_another_length_is_an_error_and_too_short_for_the_core() {
    let mut rig = Rig::new(1);
    for length in (1..100).filter(|&length| length != 28) {
        let key = random_bytes(&mut rig.random, length);
        assert_eq!(rig.expand(&[&key]), [[&key[..length.min(8)], &[0]].concat()]);
        assert!(rig.bench.is_high("key_error"));
        rig.load_random_key();
    }
}

#[test]
fn each_pad_is_that_of_the_number_asked() {
    let mut rig = Rig::new(1);
    let key = rig.load_random_key();
    // Short walks across each carry of the count, the one out of its top bit included.
    for bit in 0..=64 {
        let mut number = ((1u128 << bit) as u64).wrapping_sub(5);
        let step = |_| {
            number = number.wrapping_add(rig.random.rand_range(0..8)).wrapping_sub(2);
            number
        };
        let numbers: Vec<u64> = (0..12).map(step).collect();
        rig.check_pads(&key, &numbers);
    }
    // A number that differs from a near one in a single bit is not near.
    for bit in 0..64 {
        let number = rig.random.rand_u64();
        rig.check_pads(&key, &[number, number ^ 1 << bit, number, (number + 2) ^ 1 << bit]);
    }
}

#[test]
fn no_block_of_an_old_key_or_of_the_hash_key_becomes_a_pad() {
    let mut rig = Rig::new(1);
    // The hash key has the counts 0 and 1.
    for (number, resets) in (0..8).flat_map(|number| [(number, false), (number, true)]) {
        let key = rig.load_random_key();
        rig.check_pads(&key, &[number]);
        if resets {
            rig.bench.pulse("rst");
        }
    }
}
