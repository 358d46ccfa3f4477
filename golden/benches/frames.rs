//! Frames sealed on one core, beside GHASH, SipHash and the ciphers' own AEADs:
//! `cargo bench -p rmauth-golden --bench frames`.

use std::hint::black_box;
use std::time::Instant;

use ascon_aead::AsconAead128;
use ascon_aead::aead::AeadInOut;
use ghash::GHash;
use ghash::universal_hash::UniversalHash;
use grain_128aeadv2::Grain128;
use grain_128aeadv2::aead::KeyInit;
use rmauth_golden::{FrameKey, FrameSpec, KeySource, Result};
use siphasher::sip::{SipHasher13, SipHasher24};

const LENGTHS: [usize; 2] = [64, 1500];
const FRAMES: usize = 20;
const RUNS: usize = 1001;

fn main() -> Result<()> {
    println!(
        "GB/s of payload at {LENGTHS:?} bytes: median (tenth to ninetieth centile) of {RUNS} runs"
    );
    for (source, l, ethernet) in [
        (KeySource::Ascon, 64, false),
        (KeySource::Ascon, 64, true),
        (KeySource::Pads, 64, false),
        (KeySource::Pads, 128, false),
        (KeySource::Grain, 64, false),
    ] {
        let mut spec = FrameSpec::from(source);
        (spec.tag_bits, spec.ethernet) = (Some(l), Some(ethernet));
        let scheme = spec.build()?;
        let key = FrameKey::from_bytes(&scheme, &noise(scheme.key_bytes()))?;
        let name = format!("{source}, l = {l}{}", if ethernet { ", Ethernet" } else { "" });
        measure(&format!("seal: {name}"), |payload| key.seal(black_box(1), black_box(2), payload));
        measure(&format!("tag:  {name}"), |payload| key.tag(black_box(1), black_box(2), payload));
    }
    let secret: [u8; 16] = black_box(std::array::from_fn(|i| i as u8 * 17));
    let ghash = GHash::new(&secret.into());
    measure("ghash", |payload| {
        let mut hash = ghash.clone();
        hash.update_padded(payload);
        hash.finalize()
    });
    let (sip24, sip13) = (SipHasher24::new_with_key(&secret), SipHasher13::new_with_key(&secret));
    measure("SipHash-2-4", |payload| sip24.hash(payload));
    measure("SipHash-1-3", |payload| sip13.hash(payload));
    let ascon = AsconAead128::new(&secret.into());
    // As associated data, the payload is authenticated and not encrypted, which is the faster way.
    measure("ascon-aead", |payload| {
        ascon.encrypt_inout_detached(&black_box([0; 16]).into(), payload, (&mut [][..]).into())
    });
    let grain = Grain128::new(&secret.into());
    measure("grain-128aeadv2", |payload| grain.encrypt_aead(&[0; 12].into(), &[], payload));
    Ok(())
}

fn noise(bytes: usize) -> Vec<u8> {
    (0..bytes).map(|i| SipHasher13::new().hash(&i.to_le_bytes()) as u8).collect()
}

/// Runs are far shorter than a time slice, so most escape the machine's other work.
fn measure<Tag>(name: &str, tag: impl Fn(&[u8]) -> Tag) {
    let rates = LENGTHS.map(|length| {
        let payloads = noise(length * FRAMES);
        let run = |_| {
            let start = Instant::now();
            black_box(&payloads).chunks(length).for_each(|payload| drop(black_box(tag(payload))));
            payloads.len() as f64 / start.elapsed().as_secs_f64() / 1e9
        };
        let mut rates: Vec<f64> = (0..RUNS).map(run).collect();
        rates.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 5, 9].map(|tenths| rates[RUNS * tenths / 10]);
        format!("{median:>7.2} ({low:.2} to {high:.2})")
    });
    println!("{name:<32}{:<26}{}", rates[0], rates[1]);
}
