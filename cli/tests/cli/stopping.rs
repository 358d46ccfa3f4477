//! Signals and time limits.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::runner::{Run, Sandbox};

const BUILD: &str = "build --preset paper-toy --device hx1k --out out";

fn signal(child: &mut Child, number: i32) {
    Run::of(Command::new("sh").args(["-c", &format!("kill -{number} {}", child.id())])).ok();
    assert_eq!(child.wait().unwrap().signal(), Some(number));
}

/// Starts a build whose yosys has a child. The pipe ends when both have.
fn stuck_build(sandbox: &Sandbox, flags: &str) -> (Child, File) {
    // Without these the build would end before its yosys opens the pipe, and this would wait for ever.
    for tool in ["nextpnr-ice40", "icepack"] {
        rmauth_fpga::Tool::find(tool).unwrap();
    }
    Run::of(Command::new("mkfifo").arg(sandbox.path("pipe"))).ok();
    let yosys = sandbox.mock("yosys", "(sleep 60; echo survived) > ../pipe & wait");
    let mut command = sandbox.command(&format!("{BUILD} {flags}"));
    let build = command.env("YOSYS", yosys).stderr(Stdio::piped()).spawn().unwrap();
    (build, File::open(sandbox.path("pipe")).unwrap())
}

fn last_words(mut pipe: impl Read) -> String {
    let mut text = String::new();
    pipe.read_to_string(&mut text).unwrap();
    text
}

#[test]
fn a_signal_ends_the_tool_and_its_children() {
    for number in [2, 9, 15] {
        let sandbox = Sandbox::new();
        let (mut build, pipe) = stuck_build(&sandbox, "");
        signal(&mut build, number);
        assert_eq!(last_words(pipe), "");
    }
}

#[test]
fn so_does_the_time_limit() {
    let sandbox = Sandbox::new();
    let (mut build, pipe) = stuck_build(&sandbox, "--time-limit 2");
    assert_eq!(build.wait().unwrap().code(), Some(3));
    assert!(last_words(build.stderr.unwrap()).contains("yosys did not finish within 2 s"));
    assert_eq!(last_words(pipe), "");
}

#[test]
fn a_signal_removes_the_drafts() {
    for number in [2, 15] {
        let sandbox = Sandbox::new();
        let mut sim = sandbox.command("sim --preset demo --cycles 1e9 --vcd run.vcd");
        let mut sim = sim.stderr(Stdio::null()).spawn().unwrap();
        let files = || fs::read_dir(sandbox.path("")).unwrap().count();
        while files() == 0 {
            assert_eq!(sim.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(5));
        }
        signal(&mut sim, number);
        assert_eq!(files(), 0);
    }
}
