//! `rmauth sim` on frame cores.

use crate::runner::{Sandbox, run};

const SMALL: &str = "--frames pads --width 32 --max-bytes 12";

#[test]
fn a_random_run_and_the_check_of_its_waveform_count_alike() {
    let sandbox = Sandbox::new();
    let core = format!("{SMALL} --role verifier");
    let simulated = sandbox.run(&format!("sim {core} --vcd w.vcd --json")).json();
    let checked = sandbox.run(&format!("check w.vcd {core} --json")).json();
    assert_eq!(simulated["counts"], checked["counts"]);
    assert!(simulated["counts"]["replayed"].as_u64().unwrap() > 0);
    let view = sandbox.read("w.gtkw");
    for group in ["Key", "Frames in", "Frames out", "Verdicts", "Pads"] {
        assert!(view.contains(&format!("\n-{group}\n@")), "{group}");
    }
}

#[test]
fn a_capture_goes_through_either_end() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.txt", "0a1b2c\r\n00 11 22 33 44 55 66 77 88\r\n");
    for (core, expected) in [
        ("--preset frames-1g", [2, 0, 0]),
        ("--preset frames-1g --role verifier --cut-through", [4, 1, 1]),
        ("--preset frames-10g --role verifier", [4, 1, 1]),
    ] {
        let report = sandbox.run(&format!("sim {core} --capture mine.txt --json")).json();
        let counts = ["messages", "forgeries", "replayed"].map(|it| report["counts"][it].as_u64());
        assert_eq!(counts, expected.map(Some), "{core}");
    }
    sandbox.run("sim --frames pads --max-bytes 8 --capture mine.txt").fails(2, "line 2");
    sandbox.run("sim --preset demo --capture mine.txt").fails(2, "--capture is for frame cores");
    sandbox.run("sim --frames grain --vectors mine.txt").fails(2, "--capture");
}

#[test]
fn a_stuck_flip_flop_is_caught_and_the_failure_repeats() {
    let typo = run(&format!("sim {SMALL} --inject nothing=1"));
    let name = typo.fails(2, "the nearest is ").stderr.rsplit(' ').next().unwrap().trim();
    let sandbox = Sandbox::new();
    let failed = sandbox.run(&format!("sim {SMALL} --inject {name}=1"));
    let command = failed.fails(1, "run ").stderr.split_once("To repeat it: rmauth ").unwrap().1;
    assert_eq!(sandbox.run(&command.replace('\'', "")).stderr, failed.stderr);
    assert!(sandbox.path("rmauth-failure.gtkw").exists());
}

#[test]
fn each_option_is_simulated_shown_and_checked() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.txt", "0a1b2c\n");
    for (scheme, core, count, signal) in [
        ("--frames ascon --max-bytes 12", "--role verifier", "jumps_back", "core.fifo"),
        (
            "--frames ascon --ethernet --max-bytes 60",
            "--role verifier",
            "dropped",
            "frame_unsealed",
        ),
        ("--frames pads --ethernet --max-bytes 60", "--width 64", "zero_filled", "s_axis_pad"),
        ("--frames pads --max-bytes 12", "--registers", "limit_waits", "s_axil_awaddr"),
    ] {
        let sim = format!("sim {scheme} {core} --json");
        let simulated = sandbox.run(&format!("{sim} --cycles 8000 --vcd w.vcd")).json();
        assert!(simulated["counts"][count].as_u64().unwrap() > 0, "{scheme}");
        assert!(sandbox.read("w.gtkw").contains(signal), "{scheme}");
        let checked = sandbox.run(&format!("check w.vcd {scheme} --json")).json();
        assert_eq!(simulated["counts"], checked["counts"], "{scheme}");
        let captured = sandbox.run(&format!("{sim} --capture mine.txt")).json();
        let messages = if core.contains("verifier") { 3 } else { 1 };
        assert_eq!(captured["counts"]["messages"], messages, "{scheme}");
    }
}
