//! `rmauth sim` and `rmauth check`.

use std::fs;

use crate::runner::{Sandbox, repository, run};

const TOY: &str = "-m 3 -r 2 -M 5 -l 3";
const FAULT: &str = "--inject 34=1";

#[test]
fn reports() {
    insta::assert_snapshot!(run("sim --preset demo --role verifier --cycles 1e5").ok());
    insta::assert_snapshot!("json", run("sim --preset paper-toy --cycles 2_000 --json").ok());
}

#[test]
fn every_known_answer_passes_in_every_architecture() {
    let sandbox = Sandbox::new();
    let files = fs::read_dir(repository("golden/tests/vectors")).unwrap();
    let files: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 8);
    for file in files {
        fs::copy(&file, sandbox.path("v.csv")).unwrap();
        let words: Vec<&str> = file.file_stem().unwrap().to_str().unwrap().split('-').collect();
        let sizes: String =
            words[..4].iter().map(|it| format!("-{} {} ", &it[..1], &it[1..])).collect();
        let small = words[0][1..].parse::<usize>().unwrap() <= 8;
        let cores = ["--arch direct", "--arch direct --lanes 1 --role verifier", "--arch pipeline"];
        for core in &cores[..if small { 3 } else { 2 }] {
            let command =
                format!("sim {sizes} --selection {} {core} --vectors v.csv --json", words[4]);
            let rows = sandbox.read("v.csv").lines().count() - 1;
            assert_eq!(sandbox.run(&command).json()["counts"]["messages"], rows, "{command}");
        }
    }
}

#[test]
fn a_wrong_tag_in_a_vector_file_fails_with_its_line() {
    let sandbox = Sandbox::new();
    sandbox.write("v.csv", "positions,pad,source,tag\n1 4 6,0x3,0x16,0x6\n1 4 6,0x3,0x16,0x7\n");
    for role in ["tagger", "verifier"] {
        let failed = sandbox.run(&format!("sim {TOY} --role {role} --vectors v.csv"));
        failed.fails(1, "line 3").fails(1, "expected  0x7\n  actual    0x6");
    }
    sandbox.write("v.csv", "positions,pad,source\n1 4 6,0x3,0x16\n1 4,0x3,0x16\n");
    sandbox.run(&format!("sim {TOY} --vectors v.csv --vcd w.vcd")).fails(2, "v.csv: line 3");
    sandbox.run(&format!("sim {TOY} --vectors v.csv --vcd v.csv")).fails(2, "two files");
    sandbox.run(&format!("sim {TOY} --vcd w.vcd --junit w.gtkw")).fails(2, "two files");
    assert!(!sandbox.path("w.vcd").exists() && sandbox.read("v.csv").starts_with("positions"));
}

#[test]
fn a_mismatch_is_named_marked_and_repeatable() {
    let sandbox = Sandbox::new();
    let failed = sandbox.run(&format!("sim {TOY} {FAULT} --junit report.xml"));
    let complaint = failed.fails(1, "error: ").stderr.split_once("error: ").unwrap().1;
    insta::assert_snapshot!(complaint);
    let command = complaint.split_once("To repeat it: rmauth ").unwrap().1.replace('\'', "");
    assert_eq!(sandbox.run(&command).stderr, failed.stderr);

    let cycle: u64 = complaint.split([' ', ':']).nth(3).unwrap().parse().unwrap();
    let marker = format!(" {} -1", 10 * cycle + 5);
    assert!(sandbox.read("rmauth-failure.gtkw").contains(&marker));
    assert!(sandbox.read("report.xml").contains("failures=\"1\""));
    let checked = sandbox.run(&format!("check rmauth-failure.vcd {TOY}"));
    checked.fails(1, &format!("cycle {cycle}: m_axis_tag_tdata differs"));
}

#[test]
fn junit_has_the_counts_and_keeps_names_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("<a&b>.csv", "positions,pad,source\n1 4 6,0x3,0x16\n");
    sandbox.run(&format!("sim {TOY} --vectors <a&b>.csv --junit report.xml")).ok();
    insta::assert_snapshot!(sandbox.read("report.xml"));
}

#[test]
fn the_save_file_groups_signals_that_the_waveform_has() {
    let sandbox = Sandbox::new();
    sandbox.run("sim --preset demo --vcd waves/run.vcd").ok();
    let (vcd, gtkw) = (sandbox.read("waves/run.vcd"), sandbox.read("waves/run.gtkw"));
    for group in ["Key", "Message", "Result", "encoder", "selector", "masker"] {
        assert!(gtkw.contains(&format!("@800200\n-{group}\n")), "{group}");
    }
    let traces: Vec<&str> = gtkw.lines().filter(|line| line.starts_with("rmauth_core.")).collect();
    assert_eq!(traces.len(), vcd.matches("$var").count());
    for name in traces.iter().map(|trace| trace.rsplit('.').next().unwrap().replace('[', " [")) {
        assert!(vcd.contains(&format!(" {name} $end")), "{name}");
    }
}

#[test]
fn the_view_of_a_short_run_ends_within_its_waveform() {
    let sandbox = Sandbox::new();
    sandbox.write("one.txt", "00".repeat(14));
    sandbox.run("sim --preset ethernet-1g --capture one.txt --vcd run.vcd").ok();
    let (vcd, gtkw) = (sandbox.read("run.vcd"), sandbox.read("run.gtkw"));
    let after = |text: &str, mark| -> f64 {
        text.rsplit(mark).next().unwrap().split_whitespace().next().unwrap().parse().unwrap()
    };
    // In GTKWave 3.3 the waves have 1,206 pixels, and zoom z makes 200 of them 2^-z ns.
    let (start, span) = (after(&gtkw, "[timestart]"), 6.03 * (-after(&gtkw, "\n*")).exp2());
    assert!(start > 30_000.0 && start + span < after(&vcd, "\n#"), "{start} and {span}");
}

#[test]
fn runs_that_show_nothing_or_cannot_be_made_fail() {
    run(&format!("sim {TOY} --cycles 4")).fails(1, "no message was checked");
    run(&format!("sim {TOY} --cycles many")).fails(2, "whole number");
    run(&format!("sim {TOY} --cycles 1e18")).fails(2, "too many");
    run(&format!("sim {TOY} --cycles 2000 --replay 2")).fails(2, "runs 0 to 1");
    run(&format!("sim {TOY} --inject 999999=0")).fails(2, "no net");
    run(&format!("sim {TOY} {FAULT} --engine rust-hdl")).fails(2, "netlist engine");
}

#[test]
fn the_fault_campaign_accounts_for_every_fault() {
    let coverage = run("sim --preset paper-toy --faults --json").json();
    let escaped = ["invisible", "lawful"].map(|it| coverage[it].as_array().unwrap().len() as u64);
    assert_eq!(coverage["caught"].as_u64().unwrap() + escaped[0] + escaped[1], coverage["faults"]);
    insta::assert_snapshot!(run("sim --preset paper-toy --faults").ok());
}

#[test]
fn check_reads_the_role_and_key_format_off_the_ports() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&format!("sim {TOY} --role verifier --key-format mask --codeword --vcd a.vcd"))
        .ok();
    insta::assert_snapshot!(sandbox.run(&format!("check a.vcd {TOY}")).ok());
    sandbox
        .run(&format!("check a.vcd {TOY} --role tagger"))
        .fails(2, "m_axis_tag_tdata is missing");
    sandbox.run(&format!("check b.vcd {TOY}")).fails(2, "b.vcd");

    sandbox.write("b.vcd", sandbox.read("a.vcd").replace("\nb0", "\nbq"));
    let damaged = sandbox.run(&format!("check b.vcd {TOY}"));
    assert!(!damaged.fails(2, "damaged").stderr.contains("panicked"));
}

#[test]
fn a_matrix_code_is_simulated_and_checked() {
    let sandbox = Sandbox::new();
    fs::copy(repository("examples/codes/golay-24.txt"), sandbox.path("g.txt")).unwrap();
    for options in ["-l 8", "-l 40 --selection independent --arch direct --lanes 4"] {
        let design = format!("--generator g.txt --drop-all-ones {options} --json");
        let simulated = sandbox.run(&format!("sim {design} --vcd a.vcd")).json();
        let checked = sandbox.run(&format!("check a.vcd {design}")).json();
        assert_eq!(checked["counts"]["messages"], simulated["counts"]["messages"]);
    }
}
