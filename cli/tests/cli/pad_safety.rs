//! No kill and no rival process makes a pad or a frame number serve twice.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::thread;
use std::time::Duration;

use crate::frame_keys;
use crate::key_files::{link, pads_left};
use crate::runner::Sandbox;

fn spawn(sandbox: &Sandbox, arguments: &str) -> Child {
    let mut command = sandbox.command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

/// Sends each line once the last is answered, so that each takes the lock anew. After the
/// first answer and `lifetime`, if there is one, the process is killed. Returns whole answers.
fn converse(mut child: Child, lines: &[String], lifetime: Option<Duration>) -> Vec<String> {
    let mut stdin = child.stdin.take().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    let mut ask = move |line: &String| {
        let mut answer = String::new();
        stdin.write_all(format!("{line}\n").as_bytes()).ok()?;
        stdout.read_line(&mut answer).unwrap();
        answer.strip_suffix('\n').map(str::to_owned)
    };
    let mut answers = vec![ask(&lines[0]).expect("the key file no longer works")];
    thread::scope(|scope| {
        let rest = scope.spawn(move || lines[1..].iter().map_while(ask).collect::<Vec<_>>());
        if let Some(lifetime) = lifetime {
            thread::sleep(lifetime);
            child.kill().unwrap();
        }
        answers.extend(rest.join().unwrap());
    });
    child.wait().unwrap();
    answers
}

fn sources(count: usize) -> Vec<String> {
    (0..count).map(|value| format!("{value:#x}")).collect()
}

fn lifetimes() -> impl Iterator<Item = Option<Duration>> {
    (0..60).map(|round| Some(Duration::from_micros(round * 53)))
}

#[track_caller]
fn assert_no_pad_twice(lines: &[String]) {
    let mut seen = HashSet::new();
    for line in lines {
        assert!(seen.insert(line.split(' ').next()), "a pad served twice: {line}");
    }
}

fn authentic(mut answers: Vec<String>) -> Vec<String> {
    answers.retain(|answer| answer.ends_with(" authentic"));
    answers
}

#[test]
fn a_pads_use_is_in_the_file_while_its_tag_still_waits_to_be_printed() {
    let sandbox = link(20_000);
    sandbox.write("sources", sources(20_000).join("\n"));
    let mut child = spawn(&sandbox, "tag --key tx.key --input sources");
    // The tags overfill the pipe, so the process is held in the middle of printing them.
    let mut printed = [0; 10_000];
    child.stdout.as_mut().unwrap().read_exact(&mut printed).unwrap();
    assert!(pads_left(&sandbox) <= 20_000 - printed.lines().count() as u64);
    assert!(child.try_wait().unwrap().is_none());
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_killed_tagger_never_repeats_a_pad() {
    let (sandbox, sources) = (link(120_000), sources(2000));
    let run = |lifetime| converse(spawn(&sandbox, "tag --key tx.key"), &sources, lifetime);
    let runs: Vec<_> = lifetimes().map(run).collect();
    assert!(runs.iter().any(|answers| answers.len() < sources.len()), "no kill came in time");
    let sent = runs.concat();
    assert_no_pad_twice(&sent);
    sandbox.run_with_input("verify --key rx.key", sent.join("\n")).ok();
}

#[test]
fn a_killed_verifier_never_accepts_a_message_twice() {
    let sandbox = link(3000);
    let sent = sandbox.run_with_input("tag --key tx.key", sources(3000).join("\n"));
    let sent: Vec<String> = sent.ok().lines().map(str::to_owned).collect();
    let (mut accepted, mut answered) = (Vec::new(), 0usize);
    for lifetime in lifetimes() {
        // Each run starts with a replay of the last message that the run before answered.
        let from = answered.saturating_sub(1);
        let answers = converse(spawn(&sandbox, "verify --key rx.key"), &sent[from..], lifetime);
        answered = from + answers.len();
        accepted.extend(authentic(answers));
    }
    let last = sandbox.run_with_input("verify --key rx.key", sent.join("\n"));
    accepted.extend(authentic(last.fails(1, "refused").stdout.lines().map(Into::into).collect()));
    assert_no_pad_twice(&accepted);
    assert!(accepted.len() >= sent.len() - lifetimes().count(), "a kill loses one at most");
}

#[test]
fn rival_processes_share_out_the_pads_and_accept_each_message_once() {
    let sandbox = link(600);
    let rivals = |arguments: &str, lines: &[String]| {
        let children = [(); 4].map(|()| spawn(&sandbox, arguments));
        thread::scope(|scope| {
            let talks = children.map(|child| scope.spawn(move || converse(child, lines, None)));
            talks.map(|talk| talk.join().unwrap()).concat()
        })
    };
    let sent = rivals("tag --key tx.key", &sources(150));
    assert_no_pad_twice(&sent);
    assert_eq!((sent.len(), pads_left(&sandbox)), (600, 0));
    let accepted = authentic(rivals("verify --key rx.key", &sent));
    assert_no_pad_twice(&accepted);
    assert_eq!(accepted.len(), 600);
}

#[test]
fn frame_numbers_and_the_mark_survive_kills_and_rivals() {
    for keying in ["pads", "grain"] {
        let sandbox = frame_keys::link(keying);
        // Two rivals at a time, of which one is killed.
        let rivals = |arguments: &str, lines: &[String], round: u64| {
            thread::scope(|scope| {
                let talks = [Some(Duration::from_micros(round * 300)), None].map(|lifetime| {
                    let child = spawn(&sandbox, arguments);
                    scope.spawn(move || converse(child, lines, lifetime))
                });
                talks.map(|talk| talk.join().unwrap()).concat()
            })
        };
        let (mut numbers, mut accepted) = (Vec::new(), Vec::new());
        for round in 0..8 {
            let mut sent = rivals("tag --key tx.key", &vec!["0a1b".into(); 10], round);
            sent.sort_by_key(|line| u64::from_str_radix(&line[..16], 16).unwrap().swap_bytes());
            numbers.extend(sent.iter().map(|line| line[..16].to_owned()));
            let fresh = authentic(rivals("verify --key rx.key", &sent, round));
            assert!(fresh.len() + 1 >= sent.len(), "a kill loses one at most");
            accepted.extend(fresh);
            let replay = sandbox.run_with_input("verify --key rx.key", sent.join("\n"));
            assert!(!replay.fails(1, "refused").stdout.contains("authentic"));
        }
        assert_no_pad_twice(&numbers);
        assert_no_pad_twice(&accepted);
    }
}

#[test]
fn a_killed_keygen_leaves_a_whole_key_or_none() {
    for round in 0..12 {
        let sandbox = Sandbox::new();
        let mut child = spawn(&sandbox, "keygen -m 8 -r 1 -l 8 --pads 200000 --out tx.key");
        thread::sleep(Duration::from_millis(round * round));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(!sandbox.path("tx.key").exists() || pads_left(&sandbox) == 200_000);
    }
}
