//! Given frames through the hardware: known answers, and another Grain.

use std::fs;

use grain_128aeadv2::Grain128;
use grain_128aeadv2::aead::KeyInit;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rmauth_golden::FrameKey;
use rmauth_golden::FrameVerdict::{Authentic, Forged, Replayed};
use rmauth_hdl::{FrameDesign, Role};
use rmauth_sim::{Engine, Simulation};

use crate::designs::options;
use crate::frame_designs::{ENDS, design, simulation};

/// Requires that a tagger turns the payload into the sealed frame, or a verifier turns it back.
fn assert_pair(
    (design, simulation): &(FrameDesign, Simulation),
    key: &[u8],
    pad: u128,
    [payload, sealed]: [&[u8]; 2],
) {
    let number = design.scheme().split(sealed).unwrap().number;
    let key = FrameKey::from_bytes(design.scheme(), key).unwrap().starting_at(number);
    let mut filled = payload.to_vec();
    filled.resize(sealed.len() - design.scheme().added_bytes(), 0);
    let (input, output) =
        if design.role() == Role::Tagger { (payload, sealed) } else { (sealed, &filled[..]) };
    let (store, options) = (|asked| (asked == number).then_some(pad), options(0, Engine::Compiled));
    let exchange = simulation.send_frames(&key, &store, &[input.into()], &options, None).unwrap();
    assert_eq!(exchange.outcome.violation, None, "{}", design.flags());
    assert_eq!(exchange.frames, [output], "{}", design.flags());
}

/// The cores of a scheme such as `pads max=21`, at each width and as each end.
fn cores(scheme: &str) -> Vec<(FrameDesign, Simulation)> {
    let widths = if scheme.starts_with("grain") { &[8, 16][..] } else { &[8, 16, 32, 64] };
    let ends = ENDS.iter().filter(|&&end| !(scheme.contains("ethernet") && end == "cut-through"));
    let designs = ends.flat_map(|end| widths.iter().map(move |w| format!("{scheme} w={w} {end}")));
    designs
        .map(|words| design(&words))
        .map(|design| (design.clone(), simulation(&design)))
        .collect()
}

fn bytes(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

fn assert_known_answers(format: &str, source: &str, max: usize, l: usize) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../golden/tests/frame-vectors");
    let text = fs::read_to_string(format!("{folder}/{format}-{source}-max{max}-l{l}.csv")).unwrap();
    assert!(text.lines().count() > 10);
    let option = if format == "ethernet" { " ethernet" } else { "" };
    for core in cores(&format!("{source}{option} max={max} l={l}")) {
        for line in text.lines().skip(1) {
            let [key, _, pad, payload, sealed] = line.split(',').collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            let pad = pad.strip_prefix("0x").map_or(0, |it| u128::from_str_radix(it, 16).unwrap());
            assert_pair(&core, &bytes(key), pad, [&bytes(payload), &bytes(sealed)]);
        }
    }
}

#[test]
fn the_hardware_gives_the_known_answers() {
    for (source, max, l) in
        [("pads", 21, 32), ("pads", 33, 128), ("pads", 40, 64), ("grain", 300, 64)]
    {
        assert_known_answers("frames", source, max, l);
    }
}

#[test]
fn the_ascon_hardware_gives_the_known_answers() {
    assert_known_answers("frames", "ascon", 300, 64);
}

#[test]
fn the_ethernet_hardware_gives_the_known_answers() {
    assert_known_answers("ethernet", "ascon", 200, 64);
    assert_known_answers("ethernet", "pads", 70, 96);
}

#[test]
fn grain_tags_are_those_of_an_implementation_that_is_not_ours() {
    let mut runner = TestRunner::deterministic();
    for core in cores("grain max=1536") {
        for lengths in [1..=1, 1536..=1536].into_iter().chain(vec![1..=1536; 30]) {
            let case = (any::<[u8; 12]>(), any::<[u8; 16]>(), vec(any::<u8>(), lengths));
            let (nonce, secret, payload) = case.new_tree(&mut runner).unwrap().current();
            let cipher = Grain128::new_from_slice(&secret).unwrap();
            let (_, tag) = cipher.encrypt_aead(&nonce.into(), &[], &payload);
            let sealed = [&nonce[..8], &payload, &tag[..]].concat();
            assert_pair(&core, &[&nonce[..], &secret].concat(), 0, [&payload, &sealed]);
        }
    }
}

#[test]
fn payloads_come_through_a_verifier_and_a_tampered_copy_and_a_replay_do_not() {
    let simulation = simulation(&design("pads w=16 l=8 max=9 verifier"));
    let payloads = [b"open".to_vec(), b"the valve".to_vec()];
    // An 8-bit tag misses a given change under one key in 256.
    for seed in 0..600 {
        let mut options = options(0, Engine::Compiled);
        options.seed = seed;
        let exchange = simulation.send_payloads(&payloads, &options, None).unwrap();
        assert_eq!(exchange.verdicts, [Authentic, Authentic, Forged, Replayed]);
        assert_eq!((exchange.outcome.violation, &exchange.frames[..]), (None, &payloads[..]));
    }
    let refusal = simulation.send_payloads(&[vec![0; 10]], &options(0, Engine::Compiled), None);
    assert!(refusal.unwrap_err().to_string().starts_with("frame 1: "));
}
