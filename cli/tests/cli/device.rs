//! `device`, against `emulate`.

use std::io::{Read, Write};

use insta::assert_snapshot;

use crate::key_files::pads_left;
use crate::runner::{Sandbox, repository};
use crate::session::Session;

const SMALL: &str = "-m 16 -r 1 -l 16 --selection independent";
const FRAMES: &str = "--frames pads --max-bytes 12";

/// An emulator, and the start of a `device` command for it that a busy machine cannot time out.
fn emulate(sandbox: &Sandbox, flags: &str) -> (Session, String) {
    let mut emulator = Session::start(sandbox, &format!("emulate {flags}"));
    let port = emulator.line();
    (emulator, format!("device --port {port} --timeout 60"))
}

fn path_in(device: &str) -> &str {
    device.split(' ').nth(2).unwrap()
}

fn keys(scheme: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("keygen {scheme} --pads 100 --out tx.key --verifier-out rx.key")).ok();
    sandbox
}

fn sources(count: usize) -> String {
    (0..count).map(|source| format!("{:#x}\n", source * 193)).collect()
}

#[test]
fn a_board_reports_its_design_and_passes_its_self_test() {
    let sandbox = keys("--preset source64-tag32");
    let (_board, device) = emulate(&sandbox, "--preset source64-tag32 --lanes 1");
    let run = |action: &str| sandbox.run(&format!("{device} {action}"));
    let actions = ["", "self-test --messages 10", "load-key --key tx.key", "info --json"];
    assert_snapshot!(actions.map(|action| run(action).ok().to_owned()).join("\n"));
}

#[test]
fn messages_cross_a_noisy_line_from_one_board_to_another() {
    let sandbox = keys(SMALL);
    let (_tagger, tagger) = emulate(&sandbox, &format!("{SMALL} --noise 0.01 --seed 1"));
    let (_verifier, verifier) = emulate(&sandbox, &format!("{SMALL} --noise 0.01 --role verifier"));
    let tagged = sandbox.run_with_input(&format!("{tagger} tag --key tx.key"), sources(40));
    assert!(tagged.stderr.contains("sent again"), "the noise did nothing");
    assert_eq!(pads_left(&sandbox), 60);

    let lines: Vec<_> = tagged.ok().lines().collect();
    let in_software = sandbox.run_with_input("verify --key rx.key", lines[..20].join("\n"));
    assert_eq!(in_software.ok().matches("authentic").count(), 20);
    let (head, last_digit) = lines[20].split_at(lines[20].len() - 1);
    let forged = format!("{head}{}", if last_digit == "0" { 1 } else { 0 });
    sandbox.write("in.txt", format!("{}\n{forged}\n{}", lines[0], lines[20..].join("\n")));
    let judged = sandbox.run(&format!("{verifier} verify --key rx.key --input in.txt"));
    judged.fails(1, "refused 2 of 22");
    let verdicts: Vec<_> = judged.stdout.lines().filter_map(|it| it.rsplit(' ').next()).collect();
    assert_eq!(verdicts, [&["replayed", "forged"][..], &["authentic"; 20]].concat());
}

#[test]
fn frames_cross_a_noisy_line_from_one_board_to_another() {
    let sandbox = keys(FRAMES);
    let (_tagger, tagger) = emulate(&sandbox, &format!("{FRAMES} --width 32 --noise 0.005"));
    let (_verifier, verifier) =
        emulate(&sandbox, &format!("{FRAMES} --role verifier --noise 0.005"));
    assert_eq!(sandbox.run(&format!("{tagger} info --json")).json()["width"], 32);
    sandbox.run(&format!("{verifier} self-test --messages 8 {FRAMES}")).ok();

    let payloads: String = (1..=12).map(|length| "c0".repeat(length) + "\n").collect();
    let sealed = sandbox.run_with_input(&format!("{tagger} tag --key tx.key -o s.pcap"), &payloads);
    let judged = sandbox.run(&format!("{verifier} verify --key rx.key --input s.pcap"));
    let expected =
        payloads.lines().zip(0..).map(|(it, number)| format!("{number} {it} authentic\n"));
    assert_eq!(judged.ok(), expected.collect::<String>());
    let again = sandbox.run_with_input("verify --key rx.key", sealed.ok());
    assert_eq!(again.fails(1, "refused 12 of 12").stdout.matches("replayed").count(), 12);

    sandbox.run("keygen --frames grain --max-bytes 12 --out other.key").ok();
    sandbox.run(&format!("{tagger} tag --key other.key")).fails(2, "another design");
    sandbox.run(&format!("{tagger} self-test --preset demo")).fails(2, "another design");
    sandbox.run(&format!("{tagger} self-test --frames pads -m 3")).fails(2, "-m is for word cores");
    sandbox.run(&format!("{tagger} self-test --messages 1 --max-bytes 12")).ok();
    sandbox.run(&format!("{tagger} load-key --key rx.key")).fails(2, "verifying end");
    sandbox.run(&format!("{verifier} tag --key tx.key")).fails(2, "the board is a verifier");
    sandbox.run_with_input(&format!("{tagger} tag --key tx.key"), "00".repeat(13)).fails(2, "13");
    let loaded = sandbox.run(&format!("{tagger} load-key --key tx.key --json"));
    assert_eq!(loaded.json()["first_number"], 12);
    assert!(loaded.stderr.contains("used twice"), "{loaded:?}");
}

#[test]
fn another_design_or_role_or_a_bad_source_costs_no_pad() {
    let sandbox = keys(SMALL);
    let (_other, other) = emulate(&sandbox, "-m 16 -r 1 -l 16");
    let (_board, device) = emulate(&sandbox, SMALL);
    let refused = sandbox.run(&format!("{other} tag --key tx.key --source 0x1"));
    assert_snapshot!(refused.fails(2, "another design").stderr);
    sandbox.run(&format!("{device} verify --key rx.key")).fails(2, "the board is a tagger");
    sandbox.run(&format!("{device} tag --key tx.key --source 0x10000")).fails(2, "--source");
    assert_eq!(pads_left(&sandbox), 100);
}

#[test]
fn a_matrix_board_is_tested_given_its_matrix() {
    let sandbox = Sandbox::new();
    std::fs::copy(repository("examples/codes/golay-24.txt"), sandbox.path("g.txt")).unwrap();
    let scheme = "--generator g.txt --drop-all-ones -l 8";
    let (_board, device) = emulate(&sandbox, &format!("{scheme} --key-format mask"));
    sandbox.run(&format!("{device} self-test")).fails(2, "--generator");
    sandbox.run(&format!("{device} self-test --messages 10 {scheme}")).ok();
}

#[test]
fn a_board_that_falls_silent_or_vanishes_costs_one_pad_and_gives_no_tag() {
    for (signal, complaint) in [("STOP", "stayed silent"), ("KILL", "lost the serial port")] {
        let sandbox = keys(SMALL);
        let (board, device) = emulate(&sandbox, SMALL);
        let impatient = device.replace("--timeout 60", "--timeout 3 tag --key tx.key");
        let mut host = Session::start(&sandbox, &impatient);
        host.send("0x1\n");
        assert!(host.line().starts_with("0 0x1 "));
        board.signal(signal);
        host.send("0x2\n");
        host.child.stdin = None;
        let (status, stdout, stderr) = host.end();
        assert!(
            status.code() == Some(3) && stdout.is_empty() && stderr.contains(complaint),
            "{stderr}"
        );
        assert_eq!(pads_left(&sandbox), 98);
        if signal == "STOP" {
            board.signal("CONT");
            let next = sandbox.run(&format!("{device} tag --key tx.key --source 0x3"));
            assert!(next.ok().starts_with("2 0x3 "));
            sandbox.run_with_input("verify --key rx.key", next.ok()).ok();
        }
    }
}

#[test]
fn a_port_has_one_user_and_outlives_one_that_is_killed_in_mid_packet() {
    let sandbox = keys(SMALL);
    let (_board, device) = emulate(&sandbox, SMALL);
    let mut host = Session::start(&sandbox, &format!("{device} tag --key tx.key"));
    host.send("0x1\n");
    assert!(!host.line().is_empty());
    sandbox.run(&device).fails(2, "another program");
    drop(host);
    std::fs::write(path_in(&device), b"\xc0K\x09\x01\x02\xdb").unwrap();
    let next = sandbox.run(&format!("{device} tag --key tx.key --source 0x2"));
    sandbox.run_with_input("verify --key rx.key", next.ok()).ok();
}

#[test]
fn a_hopeless_line_and_a_wrong_port_are_named() {
    let sandbox = keys(SMALL);
    let (_board, device) = emulate(&sandbox, &format!("{SMALL} --noise 1"));
    let impatient = device.replace("--timeout 60", "--timeout 0.5 tag --key tx.key --source 0x1");
    sandbox.run(&impatient).fails(3, "attempts");
    sandbox.run("device --port nowhere").fails(2, "cannot open nowhere");
    sandbox.run("device --port tx.key").fails(2, "cannot open tx.key");
    sandbox.run("device self-test").fails(2, "--port is missing");
    sandbox.run(&format!("emulate {SMALL} --noise 2")).fails(2, "from 0 to 1");
    assert_eq!(pads_left(&sandbox), 100);
}

#[test]
fn the_manuals_exchanges_are_what_a_board_does() {
    let manual = std::fs::read_to_string(repository("docs/bridge.md")).unwrap();
    let examples: Vec<_> = manual.split("\nWith `-").skip(1).collect();
    assert_eq!(examples.len(), 2);
    examples.into_iter().for_each(replay);
}

/// The text starts with the rest of the design's flags.
fn replay(example: &str) {
    let flags = format!("-{}", example.split('`').next().unwrap());
    let (_board, device) = emulate(&Sandbox::new(), &flags);
    let port = std::fs::File::options().read(true).write(true).open(path_in(&device));
    let (mut port, mut replies) = (port.unwrap(), 0);
    for line in example.lines() {
        let bytes = line.split_whitespace().skip(1).map(|it| u8::from_str_radix(it, 16).unwrap());
        if line.starts_with("    host ") {
            port.write_all(&bytes.collect::<Vec<_>>()).unwrap();
        } else if line.starts_with("    board ") {
            let expected: Vec<_> = bytes.collect();
            let (mut reader, mut reply) = (port.try_clone().unwrap(), vec![0; expected.len()]);
            let (sender, receiver) = std::sync::mpsc::channel();
            std::thread::spawn(move || sender.send(reader.read_exact(&mut reply).map(|()| reply)));
            let reply = receiver.recv_timeout(std::time::Duration::from_secs(60));
            assert_eq!(reply.unwrap().unwrap(), expected);
            replies += 1;
        }
    }
    assert!(replies >= 2);
}
