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

/// A name, and what it does to a payload.
struct Case(String, Box<Work>);
type Work = dyn Fn(&[u8]);

fn case<T>(name: &str, work: impl Fn(&[u8]) -> T + 'static) -> Case {
    Case(name.into(), Box::new(move |payload| drop(black_box(work(payload)))))
}

fn main() -> Result<()> {
    let cases: Vec<Case> = ours()?.into_iter().chain(peers()).collect();
    let [short, long] = LENGTHS.map(|length| measure(&cases, length));
    println!(
        "GB/s of payload at {LENGTHS:?} bytes: median (tenth to ninetieth centile) of {RUNS} runs"
    );
    for ((Case(name, _), short), long) in cases.iter().zip(short).zip(long) {
        println!("{name:<32}{short:<26}{long}");
    }
    Ok(())
}

fn ours() -> Result<Vec<Case>> {
    let mut cases = Vec::new();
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
        let seal =
            move |payload: &[u8]| key.seal(black_box(1), black_box(2), payload).expect("fits");
        cases.push(case(&name, seal));
    }
    Ok(cases)
}

/// These give a tag alone, where ours also allocate and fill the sealed frame.
fn peers() -> [Case; 5] {
    let secret: [u8; 16] = black_box(std::array::from_fn(|i| i as u8 * 17));
    let ghash = GHash::new(&secret.into());
    let (sip24, sip13) = (SipHasher24::new_with_key(&secret), SipHasher13::new_with_key(&secret));
    let (ascon, grain) = (AsconAead128::new(&secret.into()), Grain128::new(&secret.into()));
    [
        case("ghash", move |payload| {
            let mut hash = ghash.clone();
            hash.update_padded(payload);
            hash.finalize()
        }),
        case("SipHash-2-4", move |payload| sip24.hash(payload)),
        case("SipHash-1-3", move |payload| sip13.hash(payload)),
        // As associated data, the payload is authenticated without being encrypted.
        case("ascon-aead", move |payload| {
            ascon.encrypt_inout_detached(&black_box([0; 16]).into(), payload, (&mut [][..]).into())
        }),
        case("grain-128aeadv2", move |payload| grain.encrypt_aead(&[0; 12].into(), &[], payload)),
    ]
}

fn noise(bytes: usize) -> Vec<u8> {
    (0..bytes).map(|i| SipHasher13::new().hash(&i.to_le_bytes()) as u8).collect()
}

/// Runs are far shorter than a time slice, so most escape the machine's other work. The cases take
/// turns, so that what is left of it slows them all alike.
fn measure(cases: &[Case], length: usize) -> Vec<String> {
    let payloads = noise(length * FRAMES);
    let mut rates = vec![Vec::with_capacity(RUNS); cases.len()];
    for _ in 0..RUNS {
        for (Case(_, work), rates) in cases.iter().zip(&mut rates) {
            let start = Instant::now();
            black_box(&payloads).chunks(length).for_each(work);
            rates.push(payloads.len() as f64 / start.elapsed().as_secs_f64() / 1e9);
        }
    }
    let summary = |mut rates: Vec<f64>| {
        rates.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 5, 9].map(|tenths| rates[RUNS * tenths / 10]);
        format!("{median:>7.2} ({low:.2} to {high:.2})")
    };
    rates.into_iter().map(summary).collect()
}
