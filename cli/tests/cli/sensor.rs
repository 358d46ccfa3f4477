//! `examples/sensor`, copied out of the repository and run as its page says.

use std::fs;
use std::process::Command;

use crate::runner::{Run, Sandbox, repository};

fn copy_of_the_example() -> Sandbox {
    let sandbox = Sandbox::new();
    let parts = ["Makefile", "icebreaker.pcf", "rtl", "test"];
    let parts = parts.map(|part| repository("examples/sensor").join(part));
    Run::of(Command::new("cp").arg("-R").args(parts).arg(sandbox.path(""))).ok();
    sandbox
}

fn make(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    let mut make = Command::new("make");
    make.args(arguments).env("RMAUTH", env!("CARGO_BIN_EXE_rmauth"));
    Run::of(make.current_dir(sandbox.path("")))
}

#[test]
fn under_verilator_no_power_cut_repeats_a_number_and_a_pc_follows_the_uart() {
    let sandbox = copy_of_the_example();
    assert!(make(&sandbox, &["test"]).ok().contains("PASS: power cut at each of"));

    let uart = fs::read(sandbox.path("build/uart.txt")).unwrap();
    let followed = sandbox.run_with_input("verify --key build/test.key --follow", uart);
    let lines = |numbers: std::ops::Range<u64>, reading| -> String {
        numbers.map(|number| format!("{number} {reading} authentic\n")).collect()
    };
    let cut_line = "- - malformed\n".into();
    let expected = [lines(4..8, "010a"), lines(8..9, "020b"), cut_line, lines(12..16, "030c")];
    assert_eq!((followed.status, followed.stdout), (Some(1), expected.concat()));

    let mut bench = Command::new(sandbox.path("build/test/Vsensor_tb"));
    let forgetful = Run::of(bench.arg("+forgetful_flash").current_dir(sandbox.path("")));
    assert!(forgetful.status != Some(0) && forgetful.stdout.contains("number 4 follows 4"));
}

#[test]
fn yosys_builds_the_bitstream_and_a_key_starts_one_boot_log_only() {
    let sandbox = copy_of_the_example();
    let program = || make(&sandbox, &["--silent", "program", "ICEPROG=echo iceprog"]);
    let first = "iceprog -b build/sensor.bin\niceprog -o 1M build/new_log.bin\n";
    assert!(program().ok().ends_with(first));
    assert_eq!(program().ok(), "iceprog build/sensor.bin\n");
    let bitstream_bytes = fs::metadata(sandbox.path("build/sensor.bin")).unwrap().len();
    assert!((100_000..128 << 10).contains(&bitstream_bytes));

    make(&sandbox, &["clean"]).ok();
    assert_eq!(sandbox.run("key --key keys/pc.key --json").json()["verify_only"], true);
}
