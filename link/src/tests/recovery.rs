//! What the host does when the line or the board misbehaves.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use rmauth_hdl::Identity;
use rmauth_keys::{KeyFile, NewKey, Verdict};
use tempfile::TempDir;

use super::*;
use crate::packet::encode;
use crate::{Error, Noise};

const PADS: u64 = 400;

/// The tagger's file and the verifier's.
fn key_files(design: &Design) -> (TempDir, KeyFile, KeyFile) {
    let folder = tempfile::tempdir().unwrap();
    let [tx, rx] = ["tx", "rx"].map(|name| folder.path().join(name));
    NewKey::new(design.scheme(), PADS, &tx).verifier_copy(&rx).write(&mut |_, _| ()).unwrap();
    (folder, KeyFile::open(tx).unwrap(), KeyFile::open(rx).unwrap())
}

/// A board whose replies to messages pass through `alter`, and come with a good CRC.
fn faulty(design: &Design, alter: fn(&mut Vec<u8>)) -> Device {
    let mut board = board(design);
    let answer = move |bytes: &[u8]| {
        let mut body = bodies(&board.exchange(bytes)).remove(0);
        if b"TV".contains(&body[0]) {
            alter(&mut body);
        }
        encode(&body).to_vec()
    };
    device(answer).unwrap()
}

#[test]
fn noise_and_restarts_cost_no_pad_and_put_none_on_two_sources() {
    let (design, mut random) = (demo(), Rng::with_seed(1));
    let (_folder, mut tx, mut rx) = key_files(&design);
    let sent = Arc::new(Mutex::new(Vec::new()));
    let (log, mut noise, mut board) = (sent.clone(), Noise::new(0.01, 1), board(&design));
    let mut device = device(move |bytes| {
        let mut log = log.lock().unwrap();
        log.extend(bodies(bytes));
        if log.len().is_multiple_of(100) {
            board = super::board(&demo());
        }
        let reply = board.exchange(&noise.disturb(bytes));
        noise.disturb(&reply)
    })
    .unwrap();

    let tag = |_| device.tag(&mut tx, &random_source(&design, &mut random)).unwrap();
    let messages: Vec<_> = (0..PADS).map(tag).collect();
    assert_eq!(rx.verify(&messages).unwrap(), [Verdict::Authentic; PADS as usize]);
    let sent = sent.lock().unwrap();
    let of_kind = |kind| sent.iter().filter(move |body| body[0] == kind);
    let distinct: HashSet<_> = of_kind(b'T').map(|body| &body[2..]).collect();
    assert_eq!(distinct.len(), PADS as usize);
    assert!(device.resent() > 50 && of_kind(b'K').count() > 4, "the noise caused too few retries");
}

#[test]
fn a_late_reply_is_not_taken_for_the_next() {
    let (design, mut held) = (demo(), Vec::new());
    let mut board = board(&design);
    let mut device =
        device(move |bytes| std::mem::replace(&mut held, board.exchange(bytes))).unwrap();
    device.self_test(design.scheme(), 10, 1, &mut |_, _| ()).unwrap();
    assert!(device.resent() > 10);
}

#[test]
fn a_wrong_tag_is_an_error_and_its_pad_stays_spent() {
    let design = demo();
    let (_folder, mut tx, _) = key_files(&design);
    let outcome = faulty(&design, |body| body[3] ^= 1).tag(&mut tx, &Bits::zeros(21));
    assert!(matches!(outcome, Err(Error::Mismatch(_))), "{outcome:?}");
    assert_eq!(tx.pads_left().unwrap(), Some(PADS - 1));
}

#[test]
fn a_board_cannot_have_a_forgery_accepted() {
    let design = design("demo", changed(CoreSpec::default(), |it| it.role = Some(Role::Verifier)));
    let (_folder, mut tx, mut rx) = key_files(&design);
    let genuine = tx.tag(&[Bits::zeros(21)]).unwrap().remove(0);
    let mut forged = genuine.clone();
    forged.tag = &forged.tag ^ &Bits::from_u64(1, 16).unwrap();
    let mut device = faulty(&design, |body| body[3] = 1);
    assert!(matches!(device.verify(&mut rx, &forged), Err(Error::Mismatch(_))));
    assert_eq!(device.verify(&mut rx, &genuine).unwrap(), Verdict::Authentic);
}

#[test]
fn a_board_that_never_keeps_its_key_is_given_up() {
    let design = demo();
    let (_folder, mut tx, _) = key_files(&design);
    let mut device = faulty(&design, |body| *body = vec![body[0], body[1], 1]);
    assert!(matches!(device.tag(&mut tx, &Bits::zeros(21)), Err(Error::KeyLost)));
}

#[test]
fn silence_garbage_an_echo_and_another_version_are_told_apart() {
    assert!(matches!(device(|_| Vec::new()), Err(Error::Silent { .. })));
    assert!(matches!(device(|_| vec![0x55; 9]), Err(Error::Garbled { .. })));
    assert!(matches!(device(<[u8]>::to_vec), Err(Error::Garbled { .. })));
    let later = [b"?\x01\x01\x7f", &rmauth_hdl::Identity::of(&demo()).to_bytes()[1..]].concat();
    assert!(matches!(device(move |_| encode(&later).to_vec()), Err(Error::Version)));
}

/// With these sizes a key's echo reads as a reply, and the reply to source 0 equals its request.
#[test]
fn a_line_with_an_echo_works_and_its_echo_is_no_reply() {
    let design = design("paper-toy", CoreSpec::default());
    let zero = Bits::zeros(design.scheme().code().source_bits());
    for (echoes, answers) in [(false, true), (true, true), (true, false)] {
        let ((_folder, mut tx, _), mut board) = (key_files(&design), board(&design));
        let mut device = device(move |bytes| {
            let reply = board.exchange(bytes);
            let parts = [(echoes, bytes), (answers || bytes[1] != b'T', &reply)];
            parts.iter().filter(|(sent, _)| *sent).flat_map(|(_, part)| part.to_vec()).collect()
        })
        .unwrap();
        assert_eq!(device.tag(&mut tx, &zero).is_ok(), answers);
        assert_eq!(device.resent() == 0, answers);
    }
}

#[test]
fn no_error_shows_what_came_back_for_a_key() {
    let design = demo();
    let messages: HashSet<_> = (0..20)
        .map(|seed| {
            let identity = [b"?\x01\x01".to_vec(), Identity::of(&design).to_bytes()].concat();
            let mut device = device(move |bytes| match bodies(bytes).remove(0) {
                body if body[0] == b'K' => {
                    encode(&[&body[..2], &[seed % 2 * 9], &body[2..]].concat()).to_vec()
                }
                _ => encode(&identity).to_vec(),
            })
            .unwrap();
            let key = random_key(&design, &mut Rng::with_seed(seed.into()));
            device.load_key(&key).unwrap_err().to_string()
        })
        .collect();
    assert_eq!(messages.len(), 1, "{messages:?}");
}
