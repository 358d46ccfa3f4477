//! `keygen`, `key`, `tag` and `verify` with Ascon and Ethernet.

use std::fs;

use rmauth_keys::read_frames;

use crate::frame_keys::link;
use crate::runner::{Sandbox, repository};

fn bytes(hex: &str) -> Vec<u8> {
    read_frames(hex.as_bytes()).flat_map(Result::unwrap).flat_map(Vec::from).collect()
}

/// Puts a known secret and pads in place of the random ones, by the format in docs/keys.md.
fn replace_secrets(sandbox: &Sandbox, key: &[u8], pads: &[Vec<u8>]) {
    let check = |parts: &[&[u8]]| crc32fast::hash(&parts.concat()).to_le_bytes();
    let mut tail = [&key[8..], &check(&[&key[8..]])].concat();
    for (number, pad) in (0u64..).zip(pads) {
        tail.extend([&[0xa5], &pad[..], &check(&[&number.to_le_bytes(), pad])].concat());
    }
    for name in ["tx.key", "rx.key"] {
        let file = fs::read(sandbox.path(name)).unwrap();
        sandbox.write(name, [&file[..file.len() - tail.len()], &tail].concat());
    }
}

#[test]
fn the_commands_give_and_accept_the_known_answers() {
    for (name, flags, keys) in [
        ("frames-ascon-max300-l64", "ascon --max-bytes 300", 3),
        ("ethernet-ascon-max200-l64", "ascon --ethernet --max-bytes 200", 3),
        // The other keys' numbers are beyond any file of pads.
        ("ethernet-pads-max70-l96", "pads --ethernet --max-bytes 70 -l 96 --pads 5", 1),
    ] {
        let path = repository(&format!("golden/tests/frame-vectors/{name}.csv"));
        let text = fs::read_to_string(path).unwrap();
        let rows: Vec<Vec<&str>> = text.lines().skip(1).map(|it| it.split(',').collect()).collect();
        let by_key: Vec<_> = rows.chunk_by(|a, b| a[0] == b[0]).collect();
        for rows in &by_key[..keys] {
            let sandbox = link(flags);
            let pads = rows.iter().filter(|row| !row[2].is_empty());
            let pads = pads.map(|row| bytes(row[2]).into_iter().rev().collect());
            replace_secrets(&sandbox, &bytes(rows[0][0]), &pads.collect::<Vec<_>>());
            sandbox.run(&format!("key --key tx.key --skip-to {}", rows[0][1])).ok();
            let column =
                |i: usize| rows.iter().map(|row| format!("{}\n", row[i])).collect::<String>();
            assert_eq!(sandbox.run_with_input("tag --key tx.key", column(3)).ok(), column(4));
            let digits = if flags.contains("ethernet") { 120 } else { 0 };
            let verdicts =
                rows.iter().map(|it| format!("{} {:0<digits$} authentic\n", it[1], it[3]));
            let verified = sandbox.run_with_input("verify --key rx.key", column(4));
            assert_eq!(verified.ok(), verdicts.collect::<String>());
        }
    }
}

#[test]
fn a_frame_without_the_ethertype_is_unsealed_and_refused() {
    let sandbox = link("ascon --ethernet");
    let sent = sandbox.run_with_input("tag --key tx.key --json", "ff\nfe").json();
    assert_eq!(sent["frames"][1]["number"], 1);
    let sealed = sent["frames"][0]["sealed"].as_str().unwrap();
    let arrived = [&sealed.replacen("88b5", "8808", 1), "0a", &sealed[..158]].join("\n");
    let verified = sandbox.run_with_input("verify --key rx.key", arrived);
    assert_eq!(
        verified.fails(1, "refused 3 of 3").stdout,
        "- - unsealed\n- - unsealed\n- - malformed\n"
    );
}

#[test]
fn skip_to_moves_either_end_up_and_never_down() {
    let sandbox = link("ascon");
    let early = sandbox.run_with_input("tag --key tx.key", "0a").stdout;
    for (key, field) in [("tx.key", "next_number"), ("rx.key", "accepts_from")] {
        assert_eq!(
            sandbox.run(&format!("key --key {key} --skip-to 2.5e3 --json")).json()[field],
            2500
        );
        sandbox.run(&format!("key --key {key} --skip-to 2499")).fails(2, "cannot move down");
    }
    let late = sandbox.run_with_input("tag --key tx.key", "0b").stdout;
    let verified = sandbox.run_with_input("verify --key rx.key", early + &late);
    assert_eq!(verified.stdout, "0 - replayed\n2500 0b authentic\n");
    sandbox.run("keygen --preset paper-toy --pads 1e1 --out word.key").ok();
    sandbox.run("key --key word.key --skip-to 1").fails(2, "for a frame key");
}

#[test]
fn the_advice_on_a_long_payload_works() {
    let sandbox = link("ascon --ethernet");
    sandbox.write("long", "ab".repeat(2962));
    let advice = "keygen --frames ascon --ethernet --max-bytes 2962";
    sandbox.run("tag --key tx.key --input long").fails(2, advice);
    sandbox.run("tag --key tx.key --input long --max-bytes 9000").fails(2, "scheme is fixed");
    sandbox.run(&format!("{advice} --out new.key")).ok();
    sandbox.run("tag --key new.key --input long --max-bytes 2962").ok();
    sandbox.run("keygen --frames pads -l 128 --max-bytes 9 --pads 1 --out pads.key").ok();
    sandbox.run("tag --key pads.key --input long").fails(2, "pads -l 128 --max-bytes 2962");
    sandbox.run("keygen --preset paper-toy --out word.key").ok();
    sandbox.run("tag --key word.key --source 0 --max-bytes 9").fails(2, "scheme is fixed");
}

#[test]
fn a_design_file_from_a_pipe_still_chooses_the_exports_format() {
    let sandbox = Sandbox::new();
    sandbox.run("keygen --preset demo --out word.key --readmemh mask --key-format mask").ok();
    sandbox.run("generate --preset demo --key-format mask --name c --out .").ok();
    let script = "cat c.toml | \"$0\" key --key word.key --config /dev/stdin --readmemh again";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_rmauth")]).current_dir(sandbox.path(""));
    crate::runner::Run::of(&mut shell).ok();
    assert_eq!(sandbox.read("again"), sandbox.read("mask"));
}

#[test]
fn no_export_is_tagged() {
    let sandbox = link("pads --pads 9 --readmemh key --readmemh-pads pads");
    sandbox.run("key --key rx.key --readmemh same").ok();
    sandbox.run("keygen --frames ascon --out other.key --readmemh other").ok();
    sandbox.run("keygen -m 6 -r 2 -l 16 --out word.key --readmemh mask --key-format mask").ok();
    let far_up = sandbox.read("same").replacen("00\n", "FF\r\n", 8);
    sandbox.write("far", far_up);
    for (key, export) in
        [("tx", "key"), ("tx", "pads"), ("tx", "far"), ("tx", "other"), ("word", "mask")]
    {
        let tag = format!("tag --key {key}.key");
        let from_file = sandbox.run(&format!("{tag} --input {export}"));
        for run in [from_file, sandbox.run_with_input(&tag, sandbox.read(export))] {
            assert_eq!(run.fails(2, "$readmemh export").stdout, "");
        }
    }
    let counting: String = (0..9).map(|byte| format!("{byte:02x}\n")).collect();
    sandbox.run_with_input("tag --key tx.key", counting).ok();
    sandbox.run_with_input("tag --key other.key", "00\n".repeat(28)).ok();
}
