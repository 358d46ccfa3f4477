//! Tags a second on one core for 64-bit sources, beside SipHash:
//! `cargo bench -p rmauth-golden --bench tagging`.

use std::hash::Hasher;
use std::hint::black_box;
use std::time::Instant;

use rmauth_golden::{Code, Key, Result, Scheme, Selection};
use siphasher::sip::{SipHasher13, SipHasher24};

const MESSAGES: usize = 4096;
const ROUNDS: usize = 25;
const RUNS: usize = 1000;

fn main() -> Result<()> {
    let mut counter = 0u64;
    let mut word = || {
        counter += 1;
        SipHasher13::new().hash(&counter.to_le_bytes())
    };
    let scheme = Scheme::new(Code::reed_muller(64, 1, None)?, 32, Selection::Independent)?;
    let key = Key::random(&scheme, &mut word).prepare();
    let (k0, k1) = black_box((word(), word()));
    let messages: Vec<(u64, u64)> = (0..MESSAGES).map(|_| (word() >> 32, word())).collect();

    println!("Million tags a second, best of {RUNS} runs. SipHash has 64-bit tags and no pads.");
    measure("rmauth, l = 32", &messages, |pad, source| key.tag_u64(pad, source).expect("fits"));
    // The one-shot and the streaming call differ in speed, so both are shown.
    let (sip24, sip13) = (SipHasher24::new_with_keys(k0, k1), SipHasher13::new_with_keys(k0, k1));
    measure("SipHash-2-4, hash", &messages, |_, source| sip24.hash(&source.to_le_bytes()));
    measure("SipHash-2-4, write_u64", &messages, |_, source| streamed(sip24, source));
    measure("SipHash-1-3, hash", &messages, |_, source| sip13.hash(&source.to_le_bytes()));
    measure("SipHash-1-3, write_u64", &messages, |_, source| streamed(sip13, source));
    Ok(())
}

fn streamed(mut hasher: impl Hasher, source: u64) -> u64 {
    hasher.write_u64(source);
    hasher.finish()
}

fn measure(name: &str, messages: &[(u64, u64)], tag: impl Fn(u64, u64) -> u64) {
    let run = |_| {
        let start = Instant::now();
        for _ in 0..ROUNDS {
            for &(pad, source) in black_box(messages) {
                black_box(tag(pad, source));
            }
        }
        (MESSAGES * ROUNDS) as f64 / start.elapsed().as_secs_f64() / 1e6
    };
    // Runs are short, so that some escape the machine's other work.
    println!("{name:<24}{:>7.1}", (0..RUNS).map(run).fold(0.0, f64::max));
}
