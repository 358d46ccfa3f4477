//! `build --verify`.

use crate::runner::{Run, Sandbox, run};

#[test]
fn a_bitstream_passes_for_its_own_design_and_is_caught_for_another() {
    let sandbox = Sandbox::new();
    let built = sandbox.run("build -m 4 -r 1 -l 3 --board icestick --out good --verify --json");
    assert_eq!(built.json()["verified"], true);

    // This packer hands in that bitstream for a design whose requests look just the same.
    let packer = "for last; do :; done; cp ../good/*.bin \"$last\"";
    let build = "build -m 4 -r 2 -M 8 -l 3 --board icestick --out bad --verify";
    let caught = sandbox.run_with_tool(build, "ICEPACK", packer);
    caught.fails(1, "disagrees with the golden model on message");
    assert!(caught.stdout.contains("FAILED") && !caught.stdout.contains("iceprog"), "{caught:?}");
}

#[test]
fn a_bitstream_with_its_key_in_block_ram_passes() {
    let design = "-m 16 -r 1 -l 32 --selection independent --lanes 1 --role verifier";
    let report = run(&format!("build {design} --board icebreaker --out o --verify --json")).json();
    assert_eq!(report["verified"], true);
    assert!(report["rams"]["used"].as_u64().unwrap() > 0, "{report}");
}

#[test]
fn a_frame_bitstream_passes_on_a_part_whose_pins_have_their_own_table() {
    let sandbox = Sandbox::new();
    sandbox.write("pins.pcf", "set_io clk 49\nset_io uart_rx 62\nset_io uart_tx 61\n");
    let target = "--device hx4k --package tq144 --clock 12MHz --pins pins.pcf --baud 3000000";
    let build = format!("build --frames pads --max-bytes 2 -l 8 {target} --out o --verify --json");
    assert_eq!(sandbox.run(&build).json()["verified"], true);
}

#[test]
fn what_cannot_be_verified_is_refused_before_the_build() {
    let sandbox = Sandbox::new();
    sandbox.run("build --preset demo --board ulx3s --out o --verify").fails(2, "iCE40");
    sandbox.run("build --preset demo --device hx1k --out o --verify").fails(2, "--board");
    let mut build = sandbox.command("build --preset demo --board icestick --out o --verify");
    Run::of(build.env("ICEBOX_VLOG", "absent")).fails(3, "ICEBOX_VLOG");
    assert!(!sandbox.path("o").exists());
}
