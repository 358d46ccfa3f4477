//! What a key has recorded is delivered, or named as lost.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::Duration;

use rmauth_keys::read_frames;
use serde_json::Value;

use crate::frame_keys::link;
use crate::key_files;
use crate::runner::{Run, Sandbox};
use crate::session::Session;

fn packets(sandbox: &Sandbox, name: &str) -> Vec<String> {
    let batches = read_frames(File::open(sandbox.path(name)).unwrap());
    batches.flat_map(Result::unwrap).map(|frame| frame.to_string()).collect()
}

fn status(sandbox: &Sandbox, key: &str, field: &str) -> u64 {
    sandbox.run(&format!("key --key {key} --json")).json()[field].as_u64().unwrap()
}

/// `$0` is rmauth.
fn shell(sandbox: &Sandbox, script: &str) -> Run {
    let mut shell = Command::new("sh");
    Run::of(shell.args(["-c", script, env!("CARGO_BIN_EXE_rmauth")]).current_dir(sandbox.path("")))
}

#[test]
fn any_signal_leaves_a_capture_of_all_that_was_answered_and_no_half_line() {
    for signal in [2, 9, 15] {
        let sandbox = link("ascon");
        let mut tag = Session::start(&sandbox, "tag --key tx.key --out sealed.pcap");
        let mut verify = Session::start(&sandbox, "verify --key rx.key --out payloads.pcapng");
        let sealed = ["0a1b\n", "2c\n3d"].map(|lines| tag.ask(lines));
        sealed.iter().for_each(|frame| drop(verify.ask(format!("{frame}\n"))));
        for session in [tag, verify] {
            session.signal(signal);
            assert_eq!(session.end().0.signal(), Some(signal));
        }
        assert_eq!(packets(&sandbox, "sealed.pcap"), sealed);
        assert_eq!(packets(&sandbox, "payloads.pcapng"), ["0a1b", "2c"]);
        assert_eq!(status(&sandbox, "tx.key", "next_number"), 2);
    }
}

#[test]
fn a_signal_in_a_busy_run_loses_nothing_and_a_second_one_does_not_wait() {
    let sandbox = key_files::link(20_000);
    sandbox.write("sources", "0x1\n".repeat(10_000));
    let start = || {
        let mut session = Session::start(&sandbox, "tag --key tx.key --input sources --json");
        let opening = session.line();
        (session, opening)
    };
    let (session, opening) = start();
    session.signal(15);
    let printed: Value = serde_json::from_str(&(opening + &session.end().1)).unwrap();
    let used = 20_000 - key_files::pads_left(&sandbox);
    assert!(used < 10_000);
    assert_eq!(printed["messages"].as_array().unwrap().len() as u64, used);

    // Nobody reads, so the pipe fills and the step in hand cannot be finished.
    let (mut session, _) = start();
    while 20_000 - key_files::pads_left(&sandbox) < used + 700 {
        std::thread::sleep(Duration::from_millis(20));
    }
    for _ in 0..2 {
        std::thread::sleep(Duration::from_millis(200));
        session.signal(2);
    }
    assert_eq!(session.child.wait().unwrap().signal(), Some(2));
}

#[test]
fn an_earlier_capture_is_neither_lost_nor_taken_for_this_runs() {
    let sandbox = link("ascon");
    let sent = sandbox.run_with_input("tag --key tx.key", "0a\n0b").stdout;
    let first = sent.lines().next().unwrap();
    let verify = |input| sandbox.run_with_input("verify --key rx.key --out a.pcap", input);
    verify(first).ok();
    verify(first).fails(1, "a.pcap is left as it was");
    sandbox.run("verify --key rx.key --input absent --out a.pcap").fails(2, "a.pcap is left as it");
    assert_eq!(packets(&sandbox, "a.pcap"), ["0a"]);
    verify(&sent).fails(1, "The earlier a.pcap is now a.1.pcap");
    assert_eq!([packets(&sandbox, "a.1.pcap"), packets(&sandbox, "a.pcap")], [["0a"], ["0b"]]);
    sandbox.run_with_input("verify --key rx.key --out b.pcap", first).fails(1, "refused 1");
    assert_eq!(fs::read(sandbox.path("b.pcap")).unwrap().len(), 24, "a header alone");
}

#[test]
fn a_closed_pipe_costs_one_number_and_names_it() {
    let words = (key_files::link(3000), "0x1\n");
    for (sandbox, line) in [(link("pads --pads 3000"), "0a\n"), words] {
        sandbox.write("input", line.repeat(1000));
        sandbox.write("sent", sandbox.run("tag --key tx.key --input input").ok());
        for (arguments, number) in
            [("tag --key tx.key --input input", 1000), ("verify --key rx.key --input sent", 0)]
        {
            let closed = std::io::pipe().unwrap().1;
            Run::of(sandbox.command(arguments).stdout(closed))
                .fails(2, "Broken pipe")
                .fails(2, &format!("recorded number {number}, which is lost"));
        }
        assert_eq!(key_files::pads_left(&sandbox), 1999);
        sandbox.run("verify --key rx.key --input sent").fails(1, "refused 1 of 1000");
    }
}

#[test]
fn a_full_disk_stops_the_run_and_leaves_a_sound_capture() {
    let sandbox = link("ascon");
    sandbox.write("input", format!("{}\n", "5a".repeat(100)).repeat(1000));
    let run = shell(&sandbox, "ulimit -f 16; \"$0\" tag --key tx.key --input input --out a.pcap");
    let (kept, next) =
        (packets(&sandbox, "a.pcap").len(), status(&sandbox, "tx.key", "next_number"));
    assert!(
        (60..next as usize).contains(&kept) && next as usize <= kept * 5 / 4 + 1,
        "{kept} {next}"
    );
    run.fails(2, "cannot write a.pcap: File too large");
    run.fails(2, &format!("numbers {kept} to {}, which are lost", next - 1));
    assert_eq!(run.stdout.lines().count() as u64, next);
}
