//! `rmauth sim` on each engine, beside `check`, and with waveforms that cannot be written.

use std::fs;

use crate::runner::{Sandbox, run};

const TOY: &str = "-m 3 -r 2 -M 5 -l 3";

#[test]
fn every_engine_reports_the_same() {
    let report = |engine| run(&format!("sim {TOY} --cycles 400 --json --engine {engine}")).json();
    assert_eq!(report("compiled"), report("netlist"));
    assert_eq!(report("compiled"), report("rust-hdl"));
}

#[test]
fn check_counts_what_sim_counted() {
    let sandbox = Sandbox::new();
    let simulated = sandbox.run(&format!("sim {TOY} --cycles 3000 --vcd a.vcd --json")).json();
    assert_eq!(
        sandbox.run(&format!("check a.vcd {TOY} --json")).json()["counts"],
        simulated["counts"]
    );
}

#[test]
fn a_waveform_goes_under_no_other_format_s_name() {
    let sandbox = Sandbox::new();
    for name in ["run.fst", "run.FST", "run.ghw", "run.gtkw"] {
        sandbox.run(&format!("sim {TOY} --vcd {name}")).fails(2, "should be run.vcd");
        assert!(!sandbox.path(name).exists());
    }
}

#[test]
fn a_verdict_outlives_a_waveform_that_cannot_be_written() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("rmauth-failure.vcd")).unwrap();
    let failed = sandbox.run(&format!("sim {TOY} --inject 3=0"));
    failed.fails(1, "To repeat it").fails(1, "cannot write rmauth-failure.vcd");
    let passed = sandbox.run(&format!("sim {TOY} --vcd rmauth-failure.vcd"));
    assert!(passed.fails(2, "cannot write").stdout.contains("PASS"));
}
