//! Seeded fuzzing of both ends' parsers.

use rmauth_hdl::Identity;

use super::*;
use crate::packet::{END, ESCAPE, MAX_REPLY_BYTES, encode};

/// Mostly the bytes that mean something.
fn awkward_bytes(random: &mut Rng, most: usize) -> Vec<u8> {
    let special = [END, ESCAPE, 0xdc, 0xdd, b'?', b'K', b'T', b'V', 0, 0xff];
    let length = random.usize(..=most);
    let byte = |_| if random.bool() { special[random.usize(..10)] } else { random.u8(..) };
    (0..length).map(byte).collect()
}

fn keyed_board(design: &Design, random: &mut Rng) -> (VirtualBoard, Key) {
    let (mut board, key) = (board(design), random_key(design, random));
    assert_eq!(ask(&mut board, &Request::key(design, &key)), Some(Reply::READY));
    (board, key)
}

#[test]
fn the_host_finds_every_packet_among_garbage_and_nothing_else() {
    let (mut random, mut decoder) = (Rng::with_seed(1), Decoder::default());
    for _ in 0..20_000 {
        let mut body = awkward_bytes(&mut random, 75);
        body.push(1);
        let stream = [awkward_bytes(&mut random, 300), encode(&body).to_vec()].concat();
        let found = stream.iter().filter_map(|&byte| decoder.push(byte));
        assert_eq!(found.collect::<Vec<_>>(), [body]);
    }
}

#[test]
fn the_host_takes_no_damaged_or_endless_packet() {
    let mut random = Rng::with_seed(2);
    for _ in 0..200 {
        let body = [b"T\x01\x00".to_vec(), awkward_bytes(&mut random, 20)].concat();
        for miss in near_misses(&encode(&body)) {
            assert!(bodies(&miss).is_empty(), "{miss:02x?}");
        }
    }
    assert!(bodies(&encode(&[1; MAX_REPLY_BYTES])).is_empty());
}

#[test]
fn four_zeros_are_no_packet() {
    assert!(bodies(&[END, 0, 0, 0, 0, END]).is_empty());
}

#[test]
fn any_identity_is_read_or_refused() {
    let mut random = Rng::with_seed(3);
    let real = Identity::of(&demo()).to_bytes();
    for _ in 0..2000 {
        let mut bytes = real.clone();
        for _ in 0..random.usize(1..4) {
            bytes[random.usize(..real.len())] = random.u8(..);
        }
        if let Some(identity) = Identity::from_bytes(&bytes) {
            assert_eq!(identity.to_bytes(), bytes);
            assert!(identity.to_string().contains("selection"));
        }
        assert_eq!(Identity::from_bytes(&bytes[..random.usize(..real.len())]), None);
    }
}

#[test]
fn the_board_answers_no_damaged_request() {
    let (design, mut random) = (demo(), Rng::with_seed(4));
    let (mut board, key) = keyed_board(&design, &mut random);
    // This source and pad need both escapes.
    let (source, pad) = (Bits::from_u64(0xc0db, 21).unwrap(), Bits::from_u64(0xdbc0, 16).unwrap());
    let (request, reply) =
        (Request::tag(&source, &pad), Reply::tag(&key.tag(&pad, &source).unwrap()));
    for miss in near_misses(&request.packet(1)) {
        assert_eq!(board.exchange(&miss), b"", "{miss:02x?}");
        assert_eq!(ask(&mut board, &request).as_ref(), Some(&reply), "after {miss:02x?}");
    }
}

#[test]
fn the_board_answers_no_request_of_a_wrong_kind_or_length() {
    let (design, mut random) = (demo(), Rng::with_seed(5));
    let (mut board, _) = keyed_board(&design, &mut random);
    for kind in [b'?', b'T', b'V', b'K', 0] {
        for length in 1..24 {
            let body: Vec<u8> = [kind].into_iter().chain(1..length).collect();
            let is_valid = [(b'?', 2), (b'T', 7), (b'K', 18)].contains(&(kind, length));
            assert_eq!(
                bodies(&board.exchange(&encode(&body))).len(),
                usize::from(is_valid),
                "{body:?}"
            );
        }
    }
}

#[test]
fn a_damaged_or_cut_key_is_never_used() {
    let (design, mut random) = (design("paper-m4", CoreSpec::default()), Rng::with_seed(6));
    let (mut board, key) = keyed_board(&design, &mut random);
    let packet = Request::key(&design, &random_key(&design, &mut random)).packet(1);
    let cuts = (2..packet.len() - 1).map(|length| packet[..length].to_vec());
    for miss in near_misses(&packet).into_iter().chain(cuts) {
        assert_eq!(board.exchange(&miss), b"");
        let (request, reply) = random_message(&design, &key, &mut random);
        let expected = if miss[1] == b'K' { Reply::NO_KEY } else { reply };
        assert_eq!(ask(&mut board, &request), Some(expected), "after {miss:02x?}");
        assert_eq!(ask(&mut board, &Request::key(&design, &key)), Some(Reply::READY));
    }
}

#[test]
fn the_board_recovers_from_garbage_glitches_and_breaks() {
    let design = design("demo", changed(CoreSpec::default(), |it| it.lanes = Some(3)));
    let mut random = Rng::with_seed(7);
    let (mut board, key) = keyed_board(&design, &mut random);
    let mut reloads = 0;
    for _ in 0..400 {
        for _ in 0..random.usize(..30) {
            let longest = if random.u8(..10) == 0 { 200 } else { 12 };
            board.hold(random.bool(), random.usize(1..longest));
        }
        assert_eq!(board.exchange(&awkward_bytes(&mut random, 30)), b"");
        let (request, reply) = random_message(&design, &key, &mut random);
        let mut answer = ask(&mut board, &request);
        if answer == Some(Reply::NO_KEY) {
            reloads += 1;
            ask(&mut board, &Request::key(&design, &key));
            answer = ask(&mut board, &request);
        }
        assert_eq!(answer, Some(reply));
    }
    assert!(reloads > 0, "no garbage looked like a key");
}

#[test]
fn a_request_sent_over_a_reply_changes_nothing_in_it() {
    let (design, mut random) = (design("source64-tag32", CoreSpec::default()), Rng::with_seed(8));
    let (mut board, key) = keyed_board(&design, &mut random);
    let (request, reply) = random_message(&design, &key, &mut random);
    let intruders = [Request::key(&design, &key), random_message(&design, &key, &mut random).0];
    for intruder in intruders {
        let heard =
            board.exchange(&[request.packet(1).to_vec(), intruder.packet(2).to_vec()].concat());
        let replies: Vec<_> = bodies(&heard).iter().map(|it| request.reply_in(it, 1)).collect();
        assert_eq!(replies, [Some(reply.clone())]);
    }
}
