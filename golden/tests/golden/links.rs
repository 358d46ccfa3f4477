//! Ascon and Ethernet. Their known answers are with those of the other frames.

use ascon_aead::AsconAead128;
use ascon_aead::aead::{AeadInOut, KeyInit};
use rmauth_golden::KeySource::{Ascon, Grain, Pads};
use rmauth_golden::{FrameKey, FrameScheme, FrameSpec, FrameVerdict, FrameVerifier, Keying};

use super::frames::{random_bytes, scheme};
use super::*;

fn random_key(scheme: &FrameScheme) -> FrameKey {
    let bytes = random_bytes(scheme.key_bytes(), &mut seeded(4));
    FrameKey::from_bytes(scheme, &bytes).unwrap().starting_at(0)
}

#[test]
fn ascons_hash_key_and_pads_are_ciphertexts_of_an_independent_implementation() {
    let key = random_key(&scheme(Ascon, 45, 64, false).unwrap());
    let bytes = key.to_bytes();
    let cipher = AsconAead128::new_from_slice(&bytes[12..]).unwrap();
    let block = |count: u64, purpose: u8| {
        let nonce = [&count.to_le_bytes(), &bytes[8..12], &[purpose, 8, 0, 0]].concat();
        let (nonce, mut text) = (nonce[..].try_into().unwrap(), [0; 16]);
        cipher.encrypt_inout_detached(nonce, &[], text.as_mut_slice().into()).unwrap();
        text
    };
    let long = key.inside_ascon().unwrap();
    assert_eq!(long.to_bytes()[8..], [0, 1, 2, 3].map(|count| block(count, 1)).concat()[..61]);
    for number in [0, 1, 2, 1 << 32, u64::MAX - 1, u64::MAX] {
        let pad = key.ascon_pad(number).unwrap();
        assert_eq!(pad.to_le_bytes()[..8], block(number / 2, 2)[8 * (number % 2) as usize..][..8]);
        assert_eq!(key.seal(number, 0, b"abc").unwrap(), long.seal(number, pad, b"abc").unwrap());
    }
}

#[test]
fn a_short_key_is_never_taken_for_a_long_one() {
    // At this size the two have the same length.
    let ascon = scheme(Ascon, 4, 64, false).unwrap();
    let pads = FrameScheme::new(Keying::Pads, 4, 64).unwrap();
    assert_eq!(ascon.key_bytes(), pads.key_bytes());
    assert_eq!(ascon.spec().build().unwrap(), ascon);
    let mut spec = ascon.spec();
    spec.keying = Some(ascon.keying());
    assert_refused(spec.build(), "set only one");
    assert_eq!(ascon.spec().overridden_by(pads.spec()).build().unwrap(), pads);
    assert_eq!(pads.spec().overridden_by(ascon.spec()).build().unwrap(), ascon);
    let stored = serde_json::to_string(&ascon.spec()).unwrap();
    assert_eq!(stored, r#"{"keying":"ascon","max_bytes":4,"tag_bits":64}"#);
    assert_eq!(serde_json::from_str::<FrameSpec>(&stored).unwrap(), ascon.spec());
}

#[test]
fn every_bit_of_an_ethernet_frame_is_checked_and_other_traffic_is_unsealed() {
    use FrameVerdict::*;
    let scheme = scheme(Ascon, 61, 64, true).unwrap();
    let key = random_key(&scheme);
    let verify = |frame: &[u8]| {
        (FrameVerifier::new(key.clone()).verify(frame, |_| None), scheme.is_unsealed(frame))
    };
    let sealed = key.seal(7, 0, &[0xab; 42]).unwrap();
    for flipped in 0..8 * sealed.len() {
        let mut frame = sealed.clone();
        frame[flipped / 8] ^= 1 << (flipped % 8);
        let in_marker = (12..16).contains(&(flipped / 8));
        assert_eq!(verify(&frame), (if in_marker { Malformed } else { Forged }, in_marker));
    }
    for length in 0..90 {
        let mut frame = sealed.clone();
        frame.resize(length, 0);
        let verdict = match length {
            80 => Authentic,
            81 => Forged,
            _ => Malformed,
        };
        assert_eq!(verify(&frame), (verdict, length < 16), "{length} bytes");
    }
}

#[test]
fn an_ethernet_scheme_works_at_its_limits_and_is_refused_past_them() {
    for (source, max) in [(Pads, 60), (Ascon, 65_531)] {
        let scheme = scheme(source, max, 64, true).unwrap();
        let inner = scheme.inside_ethernet().unwrap();
        assert_eq!((inner.max_bytes(), inner.key_bytes()), (max + 4, scheme.key_bytes()));
        let key = random_key(&scheme);
        assert_eq!(key.seal(0, 0, &vec![1; max]).unwrap().len(), max + 20);
        assert_refused(key.seal(0, 0, &vec![1; max + 1]), "--max-bytes");
        assert_refused(key.seal(0, 0, &[]), "0 bytes");
    }
    assert_refused(scheme(Ascon, 59, 64, true), "60 to 65531");
    assert_refused(scheme(Pads, 65_532, 64, true), "60 to 65531");
    assert_refused(scheme(Grain, 1536, 64, true), "cannot keep up");
    assert_refused(scheme(Ascon, 1536, 128, false), "has 64 bits");
}
