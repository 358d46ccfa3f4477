//! No command costs the user a file, or leaves a result that is not its own.

use std::fs;
use std::os::unix::fs::symlink;

use crate::runner::{Sandbox, run};

const TOY: &str = "--preset paper-toy";

#[test]
fn no_output_replaces_a_key_file_by_any_path() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("keygen {TOY} --pads 4 --out tx.key")).ok();
    let key = fs::read(sandbox.path("tx.key")).unwrap();
    for link in ["link", "rmauth_core.v", "yosys.log"] {
        symlink("tx.key", sandbox.path(link)).unwrap();
    }
    for command in [
        "sim --vcd tx.key",
        "sim --junit link",
        "sim --vcd absent/../tx.key",
        "analyze --plot tx.key",
        "generate --out .",
        "build --device hx1k --out .",
    ] {
        sandbox.run(&format!("{command} {TOY}")).fails(2, "it is a key file");
        assert_eq!(fs::read(sandbox.path("tx.key")).unwrap(), key, "{command}");
    }
}

#[test]
fn no_output_replaces_an_input() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("generate {TOY} --name a --out .")).ok();
    let design = sandbox.read("a.toml") + "# mine\n";
    sandbox.write("a.toml", &design);
    symlink("a.toml", sandbox.path("soft")).unwrap();
    fs::hard_link(sandbox.path("a.toml"), sandbox.path("a__harness.toml")).unwrap();
    for (command, message) in [
        ("sim --junit soft", "named for two files"),
        ("analyze --plot a__harness.toml", "named for two files"),
        ("generate --role verifier --out .", "this command reads it"),
        ("build --device hx1k --out .", "this command reads it"),
    ] {
        sandbox.run(&format!("{command} --config a.toml")).fails(2, message);
        assert_eq!(sandbox.read("soft"), design, "{command}");
    }
    fs::remove_file(sandbox.path("a.v")).unwrap();
    sandbox.run("generate --config a.toml --out .").ok();
    assert!(sandbox.path("a.v").exists());
    assert_eq!(sandbox.read("a.toml"), design);
}

#[test]
fn a_name_that_we_chose_is_taken_only_from_our_own_file() {
    let script = "#!/bin/sh\nrmauth build --out .\n";
    let build = "build --board icestick --out .";
    for (command, name) in [
        ("generate --out .", "rmauth_core.v"),
        ("generate --out .", "rmauth_core.toml"),
        (build, "build.sh"),
        (build, "netlist.json"),
        (build, ".lock"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(name, script);
        let refused = sandbox.run_with_tool(&format!("{command} {TOY}"), "YOSYS", "true");
        refused.fails(2, &format!("{name} would be overwritten"));
        assert_eq!(sandbox.read(name), script);
    }
    let sandbox = Sandbox::new();
    for design in [TOY, "--preset paper-m4 --role verifier"] {
        sandbox.run(&format!("generate {design} --out .")).ok();
        sandbox.run_with_tool(&format!("{build} {design}"), "YOSYS", "true").fails(3, "wrote no");
    }
    sandbox.write("synth.ys", sandbox.read("synth.ys") + "stat\n");
    sandbox.run_with_tool(&format!("{build} {TOY}"), "YOSYS", "true").fails(2, "synth.ys would");
}

#[test]
fn a_run_that_cannot_be_done_ends_an_earlier_pass() {
    let sandbox = Sandbox::new();
    let sim = format!("sim {TOY} --cycles 1000 --junit r.xml");
    sandbox.run(&sim).ok();
    sandbox.run(&format!("{sim} --vectors absent.csv")).fails(2, "absent.csv");
    assert!(sandbox.read("r.xml").contains("<error message=\"cannot read absent.csv"));
    sandbox.run(&sim).ok();
    sandbox.run(&format!("{sim} --no-such-flag")).fails(2, "--no-such-flag");
    assert!(!sandbox.path("r.xml").exists());

    sandbox.write("dump.vcd", "mine");
    sandbox.run(&format!("check {TOY} --junit dump.vcd")).fails(2, "<TRACE>");
    sandbox.run(&format!("check {TOY} --junit dump.vcd r.xml")).fails(2, "r.xml");
    assert_eq!(sandbox.read("dump.vcd"), "mine");
}

#[test]
fn a_verdict_outlives_a_report_that_cannot_be_written() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("r.xml")).unwrap();
    let passed = sandbox.run(&format!("sim {TOY} --cycles 1000 --junit r.xml"));
    assert!(passed.fails(2, "error: cannot write r.xml").stdout.contains("PASS"));
    let failed = sandbox.run(&format!("sim {TOY} --cycles 4 --junit r.xml"));
    assert!(failed.fails(1, "warning: cannot write r.xml").stdout.contains("FAIL"));
}

#[test]
fn a_failure_prints_one_json_object() {
    for (command, status, error) in [
        ("analyze -m 300 -r 1 -l 1", 2, Some("300")),
        ("analyze -m many", 2, Some("invalid value 'many'")),
        ("nonsense", 2, Some("nonsense")),
        ("sim --preset paper-toy --cycles 4", 1, None),
    ] {
        let run = run(&format!("{command} --json"));
        let object: serde_json::Value =
            serde_json::from_str(&run.fails(status, "").stdout).unwrap();
        match error {
            Some(error) => {
                assert!(object["error"].as_str().unwrap().contains(error), "{object}");
                assert_eq!(object["status"], status);
            }
            None => assert_eq!(object["passed"], false),
        }
    }
}
