//! What the stages do together, at every width.

use oorandom::Rand32;
use rmauth_golden::KeySource;
use rmauth_hdl::{FrameDesign, FrameDesignSpec, Role};

use super::{End, key, noise, seal};

fn designs(role: Role) -> [FrameDesign; 4] {
    [(8, 96), (16, 24), (32, 128), (64, 40)].map(|(width, tag_bits)| {
        let mut spec = FrameDesignSpec::default();
        (spec.scheme, spec.core.role) = (KeySource::Pads.into(), Some(role));
        (spec.scheme.ethernet, spec.scheme.max_bytes) = (Some(true), Some(90));
        (spec.scheme.tag_bits, spec.core.width) = (Some(tag_bits), Some(width));
        spec.build().unwrap()
    })
}

/// Offers a frame for a while, to a core whose output stalls at random. Says whether it went in.
fn send(end: &mut End, frame: &[u8]) -> bool {
    let mut random = Rand32::new(end.cycle as u64);
    end.beats(frame).enumerate().all(|(index, beat)| {
        let taken = (0..1000).any(|_| end.clock(Some(beat), random.rand_range(0..4) > 0));
        assert!(taken || index == 0, "it stopped in mid-frame");
        taken
    })
}

#[test]
fn a_tagger_seals_each_frame_under_the_key_of_its_first_beat_while_it_has_numbers() {
    for design in designs(Role::Tagger) {
        let (mut tagger, mut sealed) = (End::new(&design), Vec::new());
        assert!(!send(&mut tagger, &[1]), "there is no key");
        let last = u64::MAX;
        for (seed, numbers) in [(1, 0..=89), (2, last - 2..=last), (3, last..=last), (4, 7..=9)] {
            // It is offered while the frames before it are still in the stages.
            let key = key(&design, seed, *numbers.start());
            tagger.offer_key(&key);
            tagger.idle(2);
            for (number, length) in numbers.clone().zip(1..) {
                let frame = noise(length, number);
                assert!(send(&mut tagger, &frame));
                sealed.push(seal(&key, number, &frame));
            }
            assert!(numbers.end() < &last || !send(&mut tagger, &[1]), "there is no number");
        }
        tagger.idle(500);
        assert_eq!(tagger.output, sealed, "{}", design.flags());
    }
}

#[test]
fn a_verifier_gives_each_frame_its_name() {
    for design in designs(Role::Verifier) {
        let (mut verifier, key) = (End::new(&design), key(&design, 1, 0));
        let meet = |verifier: &mut End, frame: &[u8]| {
            verifier.pulses = Default::default();
            send(verifier, frame);
            verifier.idle(150);
            let names = super::PULSES.iter().zip(verifier.counts());
            names.map(|(name, count)| name.repeat(count)).collect::<String>()
        };
        let sealed = seal(&key, 5, &noise(90, 0));
        assert_eq!(meet(&mut verifier, &sealed), "frame_dropped");
        assert_eq!(meet(&mut verifier, &noise(60, 0)), "frame_dropped");
        verifier.offer_key(&key);
        verifier.await_key();
        for length in 1..sealed.len() {
            let name = match length {
                ..16 => "frame_unsealed",
                _ if length < 72 + key.scheme().tag_bytes() => "frame_malformed",
                _ => "frame_forged",
            };
            assert_eq!(meet(&mut verifier, &sealed[..length]), name, "cut to {length} bytes");
        }
        assert_eq!(meet(&mut verifier, &[&sealed[..], &[0]].concat()), "frame_malformed");
        assert_eq!(meet(&mut verifier, &noise(200, 0)), "frame_unsealed");
        assert_eq!(meet(&mut verifier, &sealed), "frame_authentic");
        assert_eq!(meet(&mut verifier, &sealed), "frame_replayed");
        assert_eq!(verifier.output, [noise(90, 0)]);
    }
}

#[test]
fn a_new_key_waits_for_the_frames_that_a_verifier_has_taken() {
    for design in designs(Role::Verifier) {
        let (mut verifier, old) = (End::new(&design), key(&design, 1, 0));
        verifier.offer_key(&old);
        verifier.await_key();
        let frames: Vec<_> = (0..4).map(|number| noise(60 + number, 0)).collect();
        for (number, frame) in (0..).zip(&frames) {
            for (index, beat) in verifier.beats(&seal(&old, number, frame)).enumerate() {
                if (number, index) == (2, 1) {
                    verifier.offer_key(&key(&design, 2, 0));
                }
                verifier.clock(Some(beat), true);
            }
        }
        verifier.await_key();
        assert_eq!(verifier.counts(), [3, 0, 0, 0, 0, 1]);
        assert_eq!(verifier.output, frames[..3]);
    }
}
