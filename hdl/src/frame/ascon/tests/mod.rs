mod key_source;
mod permutation;
mod rates;

use oorandom::Rand64;
use rmauth_golden::{FrameKey, FrameSpec, KeySource};

fn spec(max_bytes: usize) -> FrameSpec {
    let mut spec = FrameSpec::from(KeySource::Ascon);
    spec.max_bytes = Some(max_bytes);
    spec
}

fn random_bytes(random: &mut Rand64, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.rand_u64() as u8).collect()
}

fn random_key(random: &mut Rand64, max_bytes: usize) -> FrameKey {
    let scheme = spec(max_bytes).build().unwrap();
    FrameKey::from_bytes(&scheme, &random_bytes(random, scheme.key_bytes())).unwrap()
}
