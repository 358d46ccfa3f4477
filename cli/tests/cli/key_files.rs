//! `keygen`, and `tag` and `verify` with its files.

use std::fs;

use insta::assert_snapshot;

use crate::runner::{Sandbox, repository};

const STRONG: &str = "-m 64 -r 1 -l 64 --selection independent";

/// A folder with `tx.key` and `rx.key`.
pub(crate) fn link(pads: u64) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("keygen {STRONG} --pads {pads} --out tx.key --verifier-out rx.key")).ok();
    sandbox
}

pub(crate) fn pads_left(sandbox: &Sandbox) -> u64 {
    sandbox.run("key --key tx.key --json").json()["pads_left"].as_u64().unwrap()
}

fn column(text: &str, index: usize) -> Vec<&str> {
    text.lines().map(|line| line.split(' ').nth(index).unwrap()).collect()
}

#[test]
fn keygen_states_the_odds_and_no_secret() {
    let sandbox = Sandbox::new();
    let made = sandbox.run("keygen -m 6 -r 2 -l 16 --out keys/a --verifier-out b --readmemh c");
    let status = sandbox.run("key --key keys/a");
    assert_snapshot!(format!("{}{}\n{}", made.ok(), made.stderr, status.ok()));
    let json = sandbox.run(&format!("keygen {STRONG} --pads 1 --out d --json")).json();
    assert_eq!(json["p_substitution"]["log2"], -64.0);
}

#[test]
fn keygen_never_overwrites() {
    let sandbox = link(3);
    let before = fs::read(sandbox.path("tx.key")).unwrap();
    for outputs in ["--out tx.key", "--out new --readmemh tx.key", "--out new --readmemh ./new"] {
        sandbox.run(&format!("keygen {STRONG} --pads 3 {outputs}")).fails(2, "never overwritten");
    }
    assert_eq!(fs::read(sandbox.path("tx.key")).unwrap(), before);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
    sandbox.run(&format!("keygen {STRONG} --pads 0 --out new")).fails(2, "1 to");
}

#[cfg(unix)]
#[test]
fn only_the_owner_has_access_and_wider_access_is_warned_of() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = link(3);
    let path = sandbox.path("tx.key");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(sandbox.run("tag --key tx.key --source 0").stderr, "");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    sandbox.run("tag --key tx.key --source 0").fails(0, "chmod 600");
}

#[test]
fn exported_beats_make_tags_that_the_key_file_accepts() {
    for format in ["positions", "mask"] {
        let (sandbox, scheme) = (Sandbox::new(), "-m 6 -r 2 -l 16");
        let exports = format!("--readmemh key --key-format {format} --readmemh-pads pads");
        sandbox.run(&format!("keygen {scheme} --pads 3 --out rx --verify-only {exports}")).ok();
        let beats = sandbox.read("key");
        let decimal = |beat| u8::from_str_radix(beat, 16).unwrap().to_string();
        let key = match format {
            "mask" => format!("0b{}", beats.replace('\n', "")),
            _ => beats.lines().map(decimal).collect::<Vec<_>>().join(","),
        };
        let pad = sandbox.read("pads").lines().nth(2).unwrap().to_owned();
        let tag =
            sandbox.run(&format!("tag {scheme} --{format} {key} --pad 0x{pad} --source 0x2a"));
        sandbox.run(&format!("verify --key rx --index 2 --source 0x2a --tag {}", tag.ok())).ok();
        sandbox.run("tag --key rx --source 0").fails(2, "verifying end");
    }
}

#[test]
fn an_existing_key_exports_what_keygen_did_and_then_only_verifies() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("keygen {STRONG} --pads 3 --out tx --readmemh a --readmemh-pads b")).ok();
    sandbox.run("key --key tx --readmemh c").ok();
    sandbox.run("tag --key tx --source 0").ok();
    assert_eq!(sandbox.run("key --key tx --readmemh-pads d --json").json()["first_number"], 1);
    assert_eq!([sandbox.read("a"), sandbox.read("b")], [sandbox.read("c"), sandbox.read("d")]);
    sandbox.run("tag --key tx --source 0").fails(2, "verifying end");
    sandbox.run(&format!("keygen {STRONG} --out new --key-format mask")).fails(2, "--readmemh");
}

#[test]
fn one_message_is_accepted_once() {
    let sandbox = link(3);
    let sent = sandbox.run("tag --key tx.key --source 0x2a --json").json();
    let verify = |source| {
        let (index, tag) = (&sent["index"], sent["tag"].as_str().unwrap());
        sandbox.run(&format!("verify --key rx.key --index {index} --source {source} --tag {tag}"))
    };
    verify("0x2b").fails(1, "forged");
    assert_eq!(column(verify("0x2a").ok(), 3), ["authentic"]);
    verify("0x2a").fails(1, "replayed");
}

#[test]
fn each_message_of_a_stream_gets_its_own_verdict() {
    let sandbox = link(9);
    let sent = sandbox.run_with_input("tag --key tx.key", "0x10\n0x11\n0x12\n0x13");
    let sent: Vec<&str> = sent.ok().lines().collect();
    let tampered = sent[1].replace(" 0x11 ", " 0x21 ");
    let arrived = [sent[3], &tampered, sent[1], sent[3], "9 0 0"].join("\r\n");
    let judged = sandbox.run_with_input("verify --key rx.key", arrived);
    let verdicts = column(&judged.fails(1, "refused 3 of 5").stdout, 3);
    assert_eq!(verdicts, ["authentic", "forged", "authentic", "replayed", "no-such-pad"]);

    sandbox.write("late.txt", sent[0]);
    let late = sandbox.run("verify --key rx.key --input late.txt --json").json();
    assert_eq!(late["messages"][0]["verdict"], "authentic");
    sandbox.run_with_input("verify --key rx.key", "\n").fails(2, "no values");
}

#[test]
fn a_stream_is_answered_up_to_a_bad_line_or_the_last_pad() {
    let sandbox = link(3);
    let bad = sandbox.run_with_input("tag --key tx.key", "0x1\n12\n0x3\n");
    assert_eq!(column(&bad.fails(2, "line 2: `12` is ambiguous").stdout, 0), ["0"]);
    let dry = sandbox.run_with_input("tag --key tx.key --json", "0x1\n0x2\n0x3\n");
    let sent: serde_json::Value =
        serde_json::from_str(&dry.fails(2, "out of pads").stdout).unwrap();
    assert_eq!(sent["messages"].as_array().unwrap().len(), 2);
    assert_eq!(sandbox.run("tag --key tx.key --source 0").fails(2, "out of pads").stdout, "");
}

#[test]
fn a_refused_file_or_flag_spends_no_pad() {
    let sandbox = link(2);
    sandbox.write("bad", "0x1\n0xg\n");
    sandbox.write("long", "0x1\n0x2\n0x3\n");
    for (flags, cause) in [
        ("--input bad", "bad: line 2"),
        ("--input long", "3 needed, 2 left"),
        ("--input absent", "absent"),
        ("--source 0x1_0000_0000_0000_0000", "does not fit"),
        ("--source 0 --pad 0", "--pad"),
        ("--source 0 -m 64 -r 1 -l 64", "another scheme"),
    ] {
        assert_eq!(sandbox.run(&format!("tag --key tx.key {flags}")).fails(2, cause).stdout, "");
    }
    assert_eq!(pads_left(&sandbox), 2);
    sandbox.run(&format!("tag --key tx.key --source 0 {STRONG}")).ok();
}

#[test]
fn a_key_file_of_version_1_still_works() {
    let sandbox = Sandbox::new();
    fs::copy(repository("keys/tests/fixtures/version-1.key"), sandbox.path("old")).unwrap();
    assert_eq!(sandbox.run("tag --key old --source 0x16").ok(), "1 0x16 0x6\n");
}
