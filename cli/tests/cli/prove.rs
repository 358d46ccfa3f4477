//! `prove` on the cores as they are generated.

use crate::runner::{Run, Sandbox, run};

/// Nine columns, so that a position can be out of range.
const MATRIX: &str = "100110100\n010101100\n001011010\n";

/// ABC may still prove a small core where the engine gives up, but a real one would time out.
#[track_caller]
fn assert_proved(flags: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("code.txt", MATRIX);
    let report = sandbox.run(&format!("prove --json --timeout 300 {flags}")).json();
    assert_eq!(report["passed"], true);
    let properties = report["properties"].as_array().unwrap();
    assert!(!properties.is_empty());
    for property in properties {
        assert_eq!(property["status"], "proved", "{property}");
        assert_eq!(property["method"], "lemmas", "{property}");
    }
}

macro_rules! proved {
    ($($name:ident: $flags:literal,)*) => { $(#[test] fn $name() { assert_proved($flags); })* };
}

proved! {
    the_demo_pipeline: "--preset demo --property tag",
    a_verifier_of_real_size: "--preset source64-tag32 --role verifier --lanes 1 --property tag",
    a_tagger_of_real_size: "--preset source64-tag32 --property tag",
    the_smallest_core: "-m 1 -r 1 -l 1",
    a_pipeline_verifier_with_a_mask_key_and_a_codeword:
        "-m 2 -r 2 -l 2 --role verifier --key-format mask --codeword",
    a_folded_pipeline_with_a_short_last_beat: "-m 3 -r 3 -l 3 --lanes 2 --codeword",
    a_folded_pipeline_verifier: "-m 3 -r 1 -l 4 --lanes 2 --role verifier --selection independent",
    a_direct_core_of_one_lane: "-m 4 -r 2 -l 4 --arch direct --lanes 1 --selection independent",
    a_folded_direct_verifier_with_a_mask_key:
        "-m 3 -r 2 -l 3 --arch direct --lanes 2 --role verifier --key-format mask",
    a_matrix_code_in_the_pipeline: "--generator code.txt -l 2 --selection independent --codeword",
    a_matrix_code_in_a_direct_verifier: "--generator code.txt -l 3 --arch direct --role verifier",
    a_matrix_code_folded_with_a_mask_key:
        "--generator code.txt -l 2 --arch direct --lanes 1 --key-format mask",
}

#[test]
fn a_saved_core_is_proved_and_a_log_shows_the_progress() {
    let sandbox = Sandbox::new();
    // The name is also that of a module of the checks.
    sandbox.run("generate -m 3 -r 2 -M 5 -l 3 --name ports --out core").ok();
    let proof = sandbox.run("prove --config core/ports.toml --verilog core/ports.v --out proofs");
    insta::assert_snapshot!(proof.ok());
    for news in ["0 of 11 done, reading the Verilog", "done, checking", "tag"] {
        assert!(proof.stderr.contains(news), "{}", proof.stderr);
    }
}

#[test]
fn a_file_that_is_not_this_core_is_bad_input() {
    let sandbox = Sandbox::new();
    sandbox.run("generate -m 3 -r 1 -l 2 --out .").ok();
    let core = sandbox.read("rmauth_core.v");
    sandbox.write("falling.v", core.replacen("posedge", "negedge", 1));
    sandbox.write("garbled.v", format!("module a;\n  wire wire;\n{core}"));
    let prove = |flags: &str| sandbox.run(&format!("prove -m 3 -r 1 {flags}"));

    prove("-l 3 --verilog rmauth_core.v").fails(2, "do the flags");
    prove("-l 2 --verilog rmauth_core.v --role verifier").fails(2, "do the flags");
    prove("-l 2 --verilog rmauth_core.v --name other").fails(2, "other");
    prove("-l 2 --verilog falling.v").fails(2, "rising edge");
    prove("-l 2 --verilog garbled.v").fails(2, "line 2");
    prove("-l 2 --verilog absent.v").fails(2, "absent.v");
    prove("-l 2 --verilog rmauth-proofs/work/core.v").fails(2, "would be overwritten");
    prove("-l 2 --property replay").fails(2, "this core has no property `replay`");
    prove("-l 2 --property speed").fails(2, "use one of handshake");
    run("prove -m 3 -r 1 -l 2 --timeout 0").fails(2, "--timeout");
}

#[test]
fn a_folder_of_the_users_is_left_alone() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("work")).unwrap();
    sandbox.write("work/notes.txt", "mine");
    sandbox.run("prove -m 3 -r 1 -l 2 --out .").fails(2, "would be overwritten");
    assert_eq!(sandbox.read("work/notes.txt"), "mine");

    std::fs::create_dir(sandbox.path("out")).unwrap();
    sandbox.write("out/tag-counterexample.vcd", "mine");
    sandbox.run("prove -m 3 -r 1 -l 2 --out out").fails(2, "would be overwritten");
    assert_eq!(sandbox.read("out/tag-counterexample.vcd"), "mine");
}

#[test]
fn a_missing_or_silent_tool_proves_nothing() {
    let sandbox = Sandbox::new();
    let with = |variable: &str, value: &str| {
        let mut command = sandbox.command("prove -m 2 -r 1 -l 1 --property idle");
        Run::of(command.env(variable, value))
    };
    with("YOSYS", "true").fails(3, "no netlist");
    with("YOSYS_ABC", "absent-program").fails(3, "YOSYS_ABC");
}
