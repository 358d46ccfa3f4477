//! While frames are refused, no port tells anything of the secret, by its value or by its timing.

use rmauth_golden::FrameKey;
use rmauth_hdl::FrameDesign;
use rmauth_sim::{Engine, Exchange, Simulation};

use crate::designs::options;
use crate::frame_designs::{design, simulation};
use crate::replay::{port_values, ports};

const FIRST_NUMBER: u64 = 1001;

fn key(design: &FrameDesign, secret: u8) -> FrameKey {
    let noise =
        std::iter::successors(Some(secret), |it| Some(it.wrapping_mul(77).wrapping_add(13)));
    let bytes = FIRST_NUMBER.to_le_bytes().into_iter().chain(noise);
    let bytes: Vec<u8> = bytes.take(design.scheme().key_bytes()).collect();
    FrameKey::from_bytes(design.scheme(), &bytes).unwrap()
}

/// Every output in every cycle, the key's loading included.
fn outputs(
    (design, simulation): (&FrameDesign, &Simulation),
    key: &FrameKey,
    frames: &[Vec<u8>],
) -> (Vec<Vec<String>>, Exchange) {
    let (mut outputs, mut vcd) = (ports(design), Vec::new());
    outputs.retain(|port| !port.is_input);
    let options = options(0, Engine::Compiled);
    let exchange =
        simulation.send_frames(key, &|_| None, frames, &options, Some(&mut vcd)).unwrap();
    assert_eq!(exchange.outcome.violation, None, "{}", design.flags());
    (port_values(design.name(), &outputs, &vcd), exchange)
}

/// Frames that are a bit or a byte away from being authentic under `key`, so that a core which
/// leaked would have most to tell. Their numbers run on, repeat, jump and go back.
fn near_misses(key: &FrameKey) -> Vec<Vec<u8>> {
    let ahead = [0, 1, 2, 2, 3, 900, 4, 1 << 40, 5, u64::MAX - FIRST_NUMBER];
    let sealed = |number, length| key.seal(number, 0, &vec![0xc3; length]).unwrap();
    let forged = ahead.iter().enumerate().map(|(index, ahead)| {
        let mut frame = sealed(FIRST_NUMBER + ahead, 1 + 6 * index);
        let place = frame.len() - 1 - index;
        frame[place] ^= 1 << (index % 8);
        frame
    });
    let longest = sealed(FIRST_NUMBER, key.scheme().max_bytes());
    let others = [sealed(FIRST_NUMBER - 1, 5), longest[..9].to_vec(), [longest, vec![0]].concat()];
    forged.chain(others).collect()
}

#[test]
fn two_verifiers_with_different_secrets_show_the_same_while_they_refuse() {
    for words in [
        "ascon w=8 verifier",
        "ascon w=64 verifier",
        "ascon w=32 cut-through",
        "ascon ethernet w=8 verifier",
        "grain w=8 verifier",
    ] {
        let design = design(&format!("{words} max=60"));
        let core = (&design, &simulation(&design));
        let keys = [key(&design, 1), key(&design, 2)];
        let mut frames = near_misses(&keys[0]);
        let [(one, refusals), (other, _)] = keys.each_ref().map(|key| outputs(core, key, &frames));
        assert!(refusals.frames.is_empty() && refusals.outcome.counts.forgeries == 10, "{words}");
        assert!(one == other, "{words}");

        // The comparison can fail: an authentic frame tells the two apart.
        frames.push(keys[0].seal(FIRST_NUMBER, 0, b"open").unwrap());
        assert!(outputs(core, &keys[0], &frames).0 != outputs(core, &keys[1], &frames).0);
    }
}

#[test]
fn two_taggers_with_different_secrets_show_the_same_while_their_frames_are_bad() {
    for words in ["ascon w=8", "ascon w=64", "ascon ethernet w=16"] {
        let design = design(&format!("{words} max=60"));
        let core = (&design, &simulation(&design));
        let mut frames: Vec<_> = (61..70).map(|length| vec![0xc3; length]).collect();
        let run = |secret, frames: &[_]| outputs(core, &key(&design, secret), frames).0;
        assert!(run(1, &frames) == run(2, &frames), "{words}");
        frames.push(b"open".into());
        assert!(run(1, &frames) != run(2, &frames), "{words}");
    }
}
