//! `keygen`, `tag`, `verify`, `key` and `analyze` for frames.

use insta::assert_snapshot;
use rmauth_golden::{FrameKey, FrameScheme, Keying};

use crate::runner::{Sandbox, run};

/// A folder with `tx.key` and `rx.key`.
pub(crate) fn link(flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("keygen --frames {flags} --out tx.key --verifier-out rx.key")).ok();
    sandbox
}

fn next_number(sandbox: &Sandbox) -> Option<u64> {
    sandbox.run("key --key tx.key --json").json()["next_number"].as_u64()
}

#[test]
fn reports_state_the_guarantee_and_how_far_a_key_has_got() {
    let sandbox = Sandbox::new();
    let made =
        sandbox.run("keygen --frames pads -l 32 --pads 5 --out tx --verifier-out rx --readmemh k");
    let sent = sandbox.run_with_input("tag --key tx", "01\n02\n");
    sandbox.run_with_input("verify --key rx", sent.ok()).ok();
    let others =
        ["key --key tx", "key --key rx", "analyze --frames pads", "analyze --frames grain"];
    let runs = [made].into_iter().chain(others.map(|arguments| sandbox.run(arguments)));
    assert_snapshot!(runs.map(|run| format!("{}{}\n", run.ok(), run.stderr)).collect::<String>());
    assert_eq!(run("analyze --preset frames-10g --json").json()["key_bytes"], 8 + 8 + 1536 + 8);
}

#[test]
fn each_frame_gets_its_verdict_and_only_an_authentic_payload_is_shown() {
    for keying in ["pads", "grain"] {
        let sandbox = link(keying);
        let sent = sandbox.run_with_input("tag --key tx.key", "My frames\n0a1b\n2c 3d\n4E:5F\n");
        sent.fails(0, "line 1 is skipped as a title: `My frames`");
        let sent: Vec<&str> = sent.stdout.lines().collect();
        let changed = format!("{}ffff{}", &sent[2][..16], &sent[2][20..]);
        let arrived = [&changed, sent[1], sent[0], "00", sent[2]].join("\n");
        let judged = sandbox.run_with_input("verify --key rx.key", arrived);
        let lines = "2 - forged\n1 2c3d authentic\n0 - replayed\n- - malformed\n2 4e5f authentic\n";
        assert_eq!(judged.fails(1, "refused 3 of 5 frames").stdout, lines);
        sandbox.run_with_input("verify --key rx.key", "0a1").fails(2, "line 1");
    }
}

#[test]
fn captures_go_through_both_ends_and_a_later_failure_loses_no_frame() {
    let sandbox = link("grain");
    let sent = sandbox.run_with_input("tag --key tx.key --out a.pcap --json", "0a1b\nff\nf\n");
    let sent: serde_json::Value = serde_json::from_str(&sent.fails(2, "line 3").stdout).unwrap();
    assert_eq!(sent["frames"][1]["number"], 1);
    let judged = sandbox.run("verify --key rx.key --input a.pcap --out b.pcap --json").json();
    assert_eq!(judged["frames"][0]["payload"], "0a1b");
    let again = sandbox.run("tag --key tx.key --input b.pcap");
    let judged = sandbox.run_with_input("verify --key rx.key", again.ok());
    assert_eq!(judged.ok(), "2 0a1b authentic\n3 ff authentic\n");
}

#[test]
fn a_refused_file_or_flag_spends_no_number() {
    let sandbox = link("pads --max-bytes 2 --pads 2");
    for (name, text) in [("good", "01"), ("long", "01\n010203"), ("many", "01\n02\n03")] {
        sandbox.write(name, text);
    }
    for (flags, cause) in [
        ("--input long", "long: line 2: the payload has 3 bytes"),
        ("--input many", "3 needed, 2 left"),
        ("--input rx.key", "this is a key file"),
        ("--source 0x1", "--source is for word keys"),
        ("--input good --out rx.key", "rx.key"),
        ("--input good --out a.txt", "end in .pcap"),
        ("--input good --frames grain", "another scheme"),
    ] {
        assert_eq!(sandbox.run(&format!("tag --key tx.key {flags}")).fails(2, cause).stdout, "");
    }
    assert_eq!(next_number(&sandbox), Some(0));
    for (flags, cause) in [
        ("--pads 9", "drop --pads"),
        ("--readmemh-pads p", "no pads"),
        ("--verify-only", "--readmemh"),
    ] {
        sandbox.run(&format!("keygen --frames grain --out new {flags}")).fails(2, cause);
    }
    assert!(!sandbox.path("new").exists());
}

#[test]
fn an_export_starts_at_the_next_number_and_ends_the_files_tagging() {
    let sandbox = link("pads --max-bytes 3 -l 72 --pads 4");
    sandbox.run_with_input("tag --key tx.key", "01\n02").ok();
    sandbox.run("key --key tx.key --readmemh rx.key").fails(2, "never overwritten");
    assert_eq!(next_number(&sandbox), Some(2));
    sandbox.run("key --key tx.key --readmemh key --readmemh-pads pads").fails(0, "only verifies");
    sandbox.run_with_input("tag --key tx.key", "03").fails(2, "verifying end");

    let beats = |name| -> Vec<u128> {
        sandbox.read(name).lines().map(|beat| u128::from_str_radix(beat, 16).unwrap()).collect()
    };
    let bytes: Vec<u8> = beats("key").into_iter().map(|beat| beat as u8).collect();
    let key =
        FrameKey::from_bytes(&FrameScheme::new(Keying::Pads, 3, 72).unwrap(), &bytes).unwrap();
    let sealed = key.seal(key.first_number(), beats("pads")[2], b"abc").unwrap();
    let judged =
        sandbox.run_with_input("verify --key rx.key", rmauth_keys::Frame::from(sealed).to_string());
    assert_eq!(judged.ok(), "2 616263 authentic\n");
    assert_eq!(sandbox.run("key --key rx.key --readmemh again --json").json()["first_number"], 3);
}
