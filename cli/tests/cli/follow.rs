//! `verify --follow`, and other streams that are answered as they arrive.

use std::io::Write;

use serde_json::{Value, json};
use serialport::{SerialPort, TTYPort};

use crate::runner::Sandbox;
use crate::session::Session;
use crate::{frame_keys, key_files};

fn tagged(sandbox: &Sandbox, lines: &str) -> Vec<String> {
    sandbox.run_with_input("tag --key tx.key", lines).ok().lines().map(Into::into).collect()
}

#[test]
fn every_single_bit_error_is_reported_and_costs_only_its_line() {
    let sandbox = frame_keys::link("ascon");
    let bits = 8 * 40;
    let sent = tagged(&sandbox, &"0a1b2c3d\n".repeat(2 * bits));
    let mut arrived = Vec::new();
    for (bit, pair) in sent.chunks(2).enumerate() {
        let mut damaged = pair[0].clone().into_bytes();
        damaged[bit / 8] ^= 1 << (bit % 8);
        arrived.extend([&damaged[..], b"\r\n", pair[1].as_bytes(), b"\r\n"].concat());
    }
    let run = sandbox.run_with_input("verify --key rx.key --follow", &arrived);
    let answers: Vec<&str> = run.fails(1, "640 frames: ").stdout.lines().collect();
    for (bit, answers) in answers.chunks(2).enumerate() {
        let is_hex = (sent[2 * bit].as_bytes()[bit / 8] ^ 1 << (bit % 8)).is_ascii_hexdigit();
        assert_eq!(answers[0] == "- - malformed", !is_hex, "bit {bit}");
        assert_eq!(answers[1], format!("{} 0a1b2c3d authentic", 2 * bit + 1));
    }
}

#[test]
fn noise_at_the_start_does_not_choose_the_encoding() {
    let sandbox = frame_keys::link("ascon");
    let endless = vec![b'0'; 17 << 20];
    let noises: [&[u8]; 7] =
        [b"\0x", b"\xff", b"\xff\xfe??", b"\n\r\r\nBoot 1.0", b"\x1f\x8b", b"c2f", &endless];
    for noise in noises {
        let frame = tagged(&sandbox, "0a").remove(0);
        let mut session = Session::start(&sandbox, "verify --key rx.key --follow");
        assert_eq!(session.ask([noise, b"\r"].concat()), "- - malformed");
        assert!(session.ask(frame + "\r").ends_with(" 0a authentic"));
        session.signal(15);
        assert_eq!(session.end().0.code(), Some(1));
    }
}

#[test]
fn a_serial_port_gives_one_object_a_line_and_counts_at_ctrl_c() {
    let sandbox = frame_keys::link("ascon");
    let sent = tagged(&sandbox, "0a\n0b");
    let (mut board, port) = TTYPort::pair().unwrap();
    let follow = format!("verify --key rx.key --follow --json --input {}", port.name().unwrap());
    let mut session = Session::start(&sandbox, &format!("{follow} --baud 9600"));
    let mut ask = |line: &str| {
        write!(board, "{line}\r\n").unwrap();
        serde_json::from_str::<Value>(&session.line()).unwrap()
    };
    assert_eq!(ask(&sent[0]), json!({ "number": 0, "payload": "0a", "verdict": "authentic" }));
    assert_eq!(ask("\x03\x04"), json!({ "number": null, "payload": null, "verdict": "malformed" }));
    assert_eq!(ask(&sent[0])["verdict"], "replayed");
    assert_eq!(ask(&sent[1])["verdict"], "authentic");
    assert_eq!(port.baud_rate().unwrap(), 9600);
    session.signal(2);
    let (status, stdout, stderr) = session.end();
    assert_eq!((status.code(), stdout.as_str()), (Some(1), ""));
    assert!(
        stderr.contains("4 frames: 2 authentic, 0 forged, 1 replayed, 1 malformed"),
        "{stderr}"
    );
}

#[test]
fn the_status_is_0_only_if_something_arrived_and_all_was_authentic() {
    let sandbox = frame_keys::link("ascon");
    let mut session = Session::start(&sandbox, "verify --key rx.key --follow");
    session.ask(tagged(&sandbox, "0a").remove(0) + "\n");
    session.signal(2);
    assert!(session.end().0.success());
    let silent = sandbox.run_with_input("verify --key rx.key --follow --json", "\r\n");
    assert_eq!(silent.fails(2, "0 frames").stdout.lines().count(), 1);
}

#[test]
fn word_messages_are_followed_too() {
    let sandbox = key_files::link(2);
    let sent = tagged(&sandbox, "0x1\n0x2");
    let mut session = Session::start(&sandbox, "verify --key rx.key --follow");
    assert_eq!(session.ask(format!("{}\n", &sent[0][2..])), "- - - malformed");
    assert_eq!(session.ask(format!("{}\n", sent[1])), format!("{} authentic", sent[1]));
    session.signal(2);
    assert!(session.end().2.contains("2 messages: 1 authentic"));
}

#[test]
fn without_follow_each_format_is_still_answered_at_once() {
    let sandbox = frame_keys::link("ascon");
    for (flags, line_end) in [("--json", "\n"), ("--input /dev/stdin", "\n"), ("", "\r")] {
        let frame = tagged(&sandbox, "0a").remove(0);
        let mut session = Session::start(&sandbox, &format!("verify --key rx.key {flags}"));
        session.send(frame + line_end);
        while !session.line().contains("authentic") {}
        session.child.stdin = None;
        assert!(session.end().0.success());
    }
}
