use grain_128aeadv2::Grain128;
use grain_128aeadv2::aead::KeyInit;
use rmauth_golden::{
    FrameKey, FrameScheme, FrameSpec, FrameVerdict, FrameVerifier, Key, KeySource, Keying,
};

use super::*;

pub(super) fn scheme(
    source: KeySource,
    max: usize,
    l: usize,
    ethernet: bool,
) -> rmauth_golden::Result<FrameScheme> {
    let mut spec = FrameSpec::from(source);
    (spec.max_bytes, spec.tag_bits, spec.ethernet) = (Some(max), Some(l), Some(ethernet));
    spec.build()
}

pub(super) fn random_bytes(count: usize, word: &mut impl FnMut() -> u64) -> Vec<u8> {
    (0..count).map(|_| word() as u8).collect()
}

fn bit(bytes: &[u8], index: usize) -> bool {
    bytes[index / 8] >> (index % 8) & 1 == 1
}

fn hex(text: &str) -> Vec<u8> {
    (0..text.len()).step_by(2).map(|i| u8::from_str_radix(&text[i..i + 2], 16).unwrap()).collect()
}

#[test]
fn known_answers_are_sealed_and_opened() {
    for (layout, source, max, l) in [
        ("frames", KeySource::Grain, 300, 64),
        ("frames", KeySource::Pads, 21, 32),
        ("frames", KeySource::Pads, 33, 128),
        ("frames", KeySource::Pads, 40, 64),
        ("frames", KeySource::Ascon, 300, 64),
        ("ethernet", KeySource::Ascon, 200, 64),
        ("ethernet", KeySource::Pads, 70, 96),
    ] {
        let scheme = scheme(source, max, l, layout == "ethernet").unwrap();
        let path = format!("tests/frame-vectors/{layout}-{source}-max{max}-l{l}.csv");
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(text.lines().count() > 10);
        for line in text.lines().skip(1) {
            let [key, number, pad, payload, sealed] = line.split(',').collect::<Vec<_>>()[..]
            else {
                panic!("{path}: {line}");
            };
            let key = FrameKey::from_bytes(&scheme, &hex(key)).unwrap();
            let pad = pad.strip_prefix("0x").map_or(0, |p| u128::from_str_radix(p, 16).unwrap());
            let made = key.seal(number.parse().unwrap(), pad, &hex(payload)).unwrap();
            assert_eq!(made, hex(sealed), "{path}: {line}");
            let mut verifier = FrameVerifier::new(key);
            let mut filled = hex(payload);
            filled.resize(made.len() - scheme.added_bytes(), 0);
            assert_eq!(verifier.open(&made, |_| Some(pad)).unwrap().delivered(), filled);
            assert_eq!(verifier.verify(&made, |_| Some(pad)), FrameVerdict::Replayed);
        }
    }
}

#[test]
fn the_hash_is_the_word_scheme_on_first_order_reed_muller_at_sliding_positions() {
    let mut word = seeded(1);
    for (length, l) in (1..=23).flat_map(|length| [8, 56, 64, 72, 128].map(|l| (length, l))) {
        let scheme = FrameScheme::new(Keying::Pads, length, l).unwrap();
        let key = random_bytes(scheme.key_bytes(), &mut word);
        let (number, payload) = (word(), random_bytes(length, &mut word));
        let tag = FrameKey::from_bytes(&scheme, &key).unwrap().tag(number, 0, &payload).unwrap();

        let (data, m) =
            ([&number.to_le_bytes(), &payload[..], &[1]].concat(), 8 * (8 + length) + 1);
        let windows = (0..l).map(|j| Bits::from_fn(m, |i| !bit(&key[8..], i + j)));
        let words = reed_muller(m, 1, m, l, Selection::Independent);
        let key = Key::from_positions(&words, windows.collect()).unwrap();
        // The word scheme puts its first entries in the top bits.
        let source = Bits::from_fn(m, |i| bit(&data, m - 1 - i));
        let expected = key.tag(&Bits::zeros(l), &source).unwrap();
        assert_eq!(Bits::from_fn(l, |i| tag >> (l - 1 - i) & 1 == 1), expected);
    }
}

/// A pad hides the key, so P_S is the share of keys behind the commonest difference of two tags.
/// Under one number that difference depends only on the key bytes that the payloads meet.
#[test]
fn a_count_over_all_keys_gives_each_difference_of_tags_equally_often() {
    let scheme = FrameScheme::new(Keying::Pads, 1, 8).unwrap();
    let mut counts = vec![[0u32; 256]; 256];
    for k in 0..=u16::MAX {
        let bytes = [&[0xa5; 16][..], &k.to_le_bytes()].concat();
        let key = FrameKey::from_bytes(&scheme, &bytes).unwrap();
        let tag = |payload: usize| key.tag(7, 0, &[payload as u8]).unwrap() as usize;
        let seen = tag(0x3c);
        (0..256).for_each(|other| counts[other][seen ^ tag(other)] += 1);
    }
    counts.remove(0x3c);
    assert!(counts.iter().flatten().all(|&count| count == 256), "2^16 keys, 2^8 differences");
}

#[test]
fn a_payload_and_the_same_with_a_zero_after_it_differ_uniformly_too() {
    let scheme = FrameScheme::new(Keying::Pads, 2, 8).unwrap();
    let mut counts = [0; 256];
    for k in 0..=u16::MAX {
        let bytes = [&[0xa5; 17][..], &k.to_le_bytes()].concat();
        let key = FrameKey::from_bytes(&scheme, &bytes).unwrap();
        counts[(key.tag(7, 0, &[1]).unwrap() ^ key.tag(7, 0, &[1, 0]).unwrap()) as usize] += 1;
    }
    assert_eq!(counts, [256; 256]);
}

#[test]
fn grains_tag_is_that_of_an_independent_implementation() {
    let (scheme, mut word) = (FrameScheme::new(Keying::Grain, 1536, 64).unwrap(), seeded(2));
    let lengths: Vec<usize> = (0..200).map(|_| 1 + word() as usize % 1536).collect();
    for length in (1..=40).chain([1535, 1536]).chain(lengths) {
        let (bytes, payload) = (random_bytes(28, &mut word), random_bytes(length, &mut word));
        let (nonce, secret) = bytes.split_first_chunk::<12>().unwrap();
        let cipher = Grain128::new_from_slice(secret).unwrap();
        let (_, expected) = cipher.encrypt_aead(&(*nonce).into(), &[], &payload);
        let key = FrameKey::from_bytes(&scheme, &bytes).unwrap();
        let sealed = key.seal(key.first_number(), 0, &payload).unwrap();
        assert_eq!(sealed, [&nonce[..8], &payload, &expected[..]].concat());
    }
}

#[test]
fn only_an_authentic_frame_uses_up_numbers() {
    use FrameVerdict::*;
    for &source in KeySource::ALL {
        let scheme = scheme(source, 4, 64, false).unwrap();
        let bytes = random_bytes(scheme.key_bytes(), &mut seeded(3));
        let key = FrameKey::from_bytes(&scheme, &bytes).unwrap().starting_at(5);
        let seal = |number| key.seal(number, number.into(), b"abcd").unwrap();
        let mut verifier = FrameVerifier::new(key.clone());
        let mut verify = |frame: &[u8]| verifier.verify(frame, |number| Some(number.into()));
        for flipped in 0..20 * 8 {
            let mut frame = seal(0x0909);
            frame[flipped / 8] ^= 1 << (flipped % 8);
            assert_eq!(verify(&frame), Forged);
        }
        let lengths = [0, 7, 16, 17, 21].map(|length| verify(&vec![0; length]));
        assert_eq!(lengths, [Malformed, Malformed, Malformed, Replayed, Malformed]);
        let verdicts = [4, 5, 9, 7, u64::MAX, u64::MAX, 0].map(|number| verify(&seal(number)));
        assert_eq!(
            verdicts,
            [Replayed, Authentic, Authentic, Replayed, Authentic, Replayed, Replayed]
        );
        let padless = FrameVerifier::new(key.clone()).verify(&seal(5), |_| None);
        assert_eq!(padless, if source == KeySource::Pads { Forged } else { Authentic });
    }
}

#[test]
fn sizes_work_at_their_limits_and_are_refused_past_them() {
    let scheme = FrameScheme::new(Keying::Pads, 65_535, 128).unwrap();
    let key = FrameKey::from_bytes(&scheme, &vec![0xff; scheme.key_bytes()]).unwrap();
    assert_eq!(key.tag(0, 0, &[0; 65_535]).unwrap(), u128::MAX, "the closing 1 alone");
    assert_refused(key.seal(0, 0, &[0; 65_536]), "1 to 65535");
    assert_refused(key.seal(0, 0, &[]), "0 bytes");
    assert_refused(FrameKey::from_bytes(&scheme, &[0; 28]), "the key has 28 bytes");
    assert_refused(FrameScheme::new(Keying::Pads, 65_536, 64), "1 to 65535");
    assert_refused(FrameScheme::new(Keying::Pads, 1, 12), "multiple of 8");
    assert_refused(FrameScheme::new(Keying::Grain, 1, 32), "--frames pads");
    let spec: FrameSpec = serde_json::from_str(r#"{"keying": "GRAIN"}"#).unwrap();
    assert_eq!(spec.build().unwrap(), FrameScheme::new(Keying::Grain, 1536, 64).unwrap());
}
