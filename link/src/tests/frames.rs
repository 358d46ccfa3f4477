//! Frame numbers, when the line or a frame board misbehaves.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use rmauth_golden::FrameVerdict::{Authentic, Forged, Malformed, Replayed};
use rmauth_golden::{FrameKey, FrameVerdict};
use rmauth_keys::{FrameKeyFile, NewKey};
use tempfile::TempDir;

use super::*;
use crate::frame_model::{Input, seal};
use crate::packet::encode;
use crate::{Error, Noise};

const FRAMES: u64 = 60;

fn pads(role: Role) -> FrameDesign {
    frame_design(KeySource::Pads, 32, 16, role)
}

/// The tagger's file and the verifier's.
fn key_files(design: &FrameDesign) -> (TempDir, FrameKeyFile, FrameKeyFile) {
    let folder = tempfile::tempdir().unwrap();
    let [tx, rx] = ["tx", "rx"].map(|name| folder.path().join(name));
    NewKey::for_frames(design.scheme(), FRAMES, &tx)
        .verifier_copy(&rx)
        .write(&mut |_, _| ())
        .unwrap();
    (folder, FrameKeyFile::open(tx).unwrap(), FrameKeyFile::open(rx).unwrap())
}

fn payloads() -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(1);
    let payload = |_| (0..random.usize(1..=MAX_BYTES)).map(|_| random.u8(0xb0..0xe0)).collect();
    (0..FRAMES).map(payload).collect()
}

/// A board behind noise, that restarts now and then. The log has every body that it sent.
fn noisy(design: FrameDesign) -> (FrameDevice, Arc<Mutex<Vec<Vec<u8>>>>) {
    let said = Arc::new(Mutex::new(Vec::new()));
    let (log, mut noise, mut board) = (said.clone(), Noise::new(0.008, 1), board(&design));
    let mut requests = 0;
    let device = frame_device(move |bytes| {
        requests += 1;
        if requests == 70 {
            board = super::board(&design);
        }
        let reply = board.exchange(&noise.disturb(bytes));
        log.lock().unwrap().extend(bodies(&reply));
        noise.disturb(&reply)
    });
    (device, said)
}

fn saw_status(said: &[Vec<u8>], status: u8) -> bool {
    said.iter().any(|body| b"TV".contains(&body[0]) && body[2] == status)
}

#[test]
fn no_trouble_on_the_line_puts_one_number_on_two_payloads_or_skips_one() {
    for design in [pads(Role::Tagger), frame_design(KeySource::Grain, 64, 8, Role::Tagger)] {
        let (_folder, mut tx, mut rx) = key_files(&design);
        let (mut device, said) = noisy(design);
        let sealed: Vec<_> =
            payloads().iter().map(|it| device.seal(&mut tx, it).unwrap()).collect();
        assert_eq!(rx.verify(&sealed).unwrap(), [Authentic; FRAMES as usize]);
        assert_eq!(tx.status().unwrap().next_number, Some(FRAMES));

        let said = said.lock().unwrap();
        let served = said.iter().filter(|body| body[0] == b'T' && body[2] == 0);
        let on_the_wire: BTreeSet<_> = served.map(|body| &body[3..body.len() - 1]).collect();
        assert_eq!(on_the_wire, sealed.iter().map(Vec::as_slice).collect());
        assert!(saw_status(&said, 1) && saw_status(&said, 3), "the noise caused too few retries");
    }
}

#[test]
fn no_trouble_on_the_line_changes_a_verdict_or_forgets_a_number() {
    let design = pads(Role::Verifier);
    let (folder, mut tx, mut rx) = key_files(&design);
    let (mut device, said) = noisy(design);
    let sealed = tx.seal(&payloads()).unwrap();
    for (frame, at) in sealed.iter().zip(0..) {
        let mut check = |frame: &[u8], verdict: FrameVerdict| {
            assert_eq!(device.verify(&mut rx, frame).unwrap(), verdict, "frame {at}");
        };
        match at % 6 {
            0 => check(&[&frame[..8], &[!frame[8]], &frame[9..]].concat(), Forged),
            1 => check(&sealed[at - 1], Replayed),
            2 => check(&frame[..at / 6], Malformed),
            3 => check(&frame.repeat(9), Malformed),
            4 => check(&[&FRAMES.to_le_bytes(), &frame[8..]].concat(), Forged),
            _ => {}
        }
        check(frame, Authentic);
    }
    let said = said.lock().unwrap();
    assert!(saw_status(&said, 1) && saw_status(&said, 3), "the noise caused too few retries");
    let mut reopened = FrameKeyFile::open(folder.path().join("rx")).unwrap();
    assert_eq!(reopened.status().unwrap().accepts_from, Some(FRAMES));
}

#[test]
fn a_board_follows_a_file_that_another_program_moves() {
    let (_folder, mut tx, mut rx) = key_files(&pads(Role::Tagger));
    let [mut tagger, mut verifier] = [Role::Tagger, Role::Verifier].map(|role| {
        let mut board = board(&pads(role));
        frame_device(move |bytes| board.exchange(bytes))
    });
    let first = tagger.seal(&mut tx, b"a").unwrap();
    let second = tx.seal(&[b"b"]).unwrap().remove(0);
    let third = tagger.seal(&mut tx, b"c").unwrap();
    assert_eq!(verifier.verify(&mut rx, &first).unwrap(), Authentic);
    assert_eq!(rx.verify(&[&second]).unwrap(), [Authentic]);
    assert_eq!(verifier.verify(&mut rx, &second).unwrap(), Replayed);
    assert_eq!(verifier.verify(&mut rx, &third).unwrap(), Authentic);
}

#[test]
fn a_wrong_answer_is_an_error_that_spends_the_number_and_accepts_nothing() {
    let (_folder, mut tx, mut rx) = key_files(&pads(Role::Tagger));
    let [mut tagger, mut verifier] = [Role::Tagger, Role::Verifier].map(|role| {
        let (mut board, mut lies) = (board(&pads(role)), true);
        frame_device(move |bytes| {
            let mut body = bodies(&board.exchange(bytes)).remove(0);
            if b"TV".contains(&body[0]) && std::mem::take(&mut lies) {
                body[3] ^= 1;
            }
            encode(&body).to_vec()
        })
    });
    assert!(matches!(tagger.seal(&mut tx, b"a"), Err(Error::Mismatch(_))));
    let sealed = tagger.seal(&mut tx, b"b").unwrap();
    assert_eq!(sealed[..8], 1u64.to_le_bytes());
    assert!(matches!(verifier.verify(&mut rx, &sealed), Err(Error::Mismatch(_))));
    assert_eq!(verifier.verify(&mut rx, &sealed).unwrap(), Authentic);
}

#[test]
fn only_an_intact_new_request_of_a_fit_length_moves_a_tagger_on() {
    let design = frame_design(KeySource::Grain, 64, 8, Role::Tagger);
    let (mut board, last) = (board(&design), u64::MAX);
    let key = FrameKey::from_bytes(design.scheme(), &[7; 28]).unwrap().starting_at(last - 1);
    let sealing = |number, frame| {
        seal(&key, number, Input { frame, pad: None, is_bad: false }).unwrap().exchange
    };
    let mut reply_to = |request: &Request, number| {
        let heard = bodies(&board.exchange(&request.packet(number)));
        heard.first().and_then(|body| request.reply_in(body, number))
    };
    assert_eq!(reply_to(&Request::frame_key(&key), 1), Some(Reply::READY));
    for length in [0, MAX_BYTES + 2, 32, 64 + 1] {
        assert_eq!(reply_to(&Request::of_parts(b'T', &[&vec![0; 1 + length]]), 2), None);
    }
    let (first, second) = (sealing(last - 1, b"\xc0\xdb"), sealing(last, b"z"));
    assert_eq!(reply_to(&first.request, 2), Some(first.expected));
    assert_eq!(reply_to(&first.request, 2), Some(Reply::REPEATED));
    for miss in near_misses(&first.request.packet(3)) {
        assert_eq!(board.exchange(&miss), b"", "{miss:02x?}");
    }
    assert_eq!(ask(&mut board, &second.request), Some(second.expected));
    assert_eq!(ask(&mut board, &second.request), Some(Reply::NO_KEY));
}
