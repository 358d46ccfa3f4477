//! `analyze` on Reed-Muller codes and on Ethernet.

use insta::assert_snapshot;
use serde_json::json;

use crate::runner::{Sandbox, repository, run};

#[test]
fn the_papers_tables() {
    assert_snapshot!(run("analyze --paper").ok());
    assert_eq!(run("analyze --paper --json").json()["table_2"][1]["m"], 5);
    run("analyze --paper -m 3").fails(2, "its own schemes");
}

#[test]
fn a_weak_scheme_is_reported_with_one_warning() {
    let weak = run("analyze -m 64 -r 1 -l 32");
    assert_snapshot!(format!("{}{}", weak.ok(), weak.stderr));
}

#[test]
fn a_strong_scheme_is_reported_without_a_warning() {
    let strong = run("analyze -m 64 -r 1 -l 32 --selection independent");
    assert_snapshot!(format!("{}{}", strong.ok(), strong.stderr));
}

#[test]
fn json_has_exact_fractions_and_sizes() {
    let report = run("analyze -m 5 -r 3 -M 4 -l 3 --json").json();
    assert_eq!(report["p_impersonation"], json!({"exact": "1/8", "log2": -3.0}));
    assert_eq!(report["p_substitution"]["exact"], "12/31");
    assert!((report["p_substitution"]["log2"].as_f64().unwrap() + 1.3692).abs() < 1e-4);
    assert_eq!(report["key_bits"], json!({"positions": 15, "mask": 32, "rank": 13}));
    assert_eq!((&report["effective_degree"], &report["pad_bits"]), (&json!(1), &json!(3)));
}

#[test]
fn a_count_agrees_with_the_formula_and_says_that_it_is_one() {
    for rule in ["subset", "independent"] {
        let command = format!("analyze -m 5 -r 2 -M 9 -l 6 --selection {rule} --json");
        let figure = |command: &str| run(command).json()["p_substitution"].take();
        let (formula, count) = (figure(&command), figure(&format!("{command} --exact")));
        assert_eq!((&formula["method"], &count["method"]), (&json!("formula"), &json!("count")));
        assert_eq!(formula["exact"], count["exact"]);
    }
}

#[test]
fn what_is_out_of_reach_is_refused() {
    run("analyze -m 64 -r 1 -l 32 --exact").fails(2, "out of reach");
    run("analyze -m 11 -r 2 -l 32 --exact").fails(2, "Drop --exact");
    run("analyze -m 6 -r 2 -l 16 --matrix").fails(2, "Try -m 2");
    run("analyze -m 257 -r 1 -l 1").fails(2, "1 to 256");
}

#[test]
fn the_matrix_holds_the_worked_example() {
    let scheme = "-m 3 -r 2 -M 5 -l 3";
    let matrix = run(&format!("analyze {scheme} --matrix --json")).json()["matrix"].take();
    let rows = matrix["rows"].as_array().unwrap();
    assert_eq!(rows.len(), 56 * 8);
    let row = rows.iter().find(|r| r["positions"] == json!(["1", "4", "6"]) && r["pad"] == "0b011");
    assert_eq!(matrix["sources"][0b10110], "0b10110");
    assert_eq!(row.unwrap()["tags"][0b10110], "0b110");
}

#[test]
fn the_plot_has_a_point_for_each_length_that_a_rule_allows() {
    let sandbox = Sandbox::new();
    sandbox.run("analyze -m 8 -r 1 -l 20 --selection independent --plot out/p.svg").ok();
    assert_eq!(sandbox.read("out/p.svg").matches("<circle").count(), 8 + 20);
}

#[test]
fn the_documented_plot_is_the_one_that_analyze_draws() {
    let sandbox = Sandbox::new();
    sandbox.run("analyze -m 64 -r 1 -l 64 --plot p.svg").ok();
    let documented = std::fs::read_to_string(repository("docs/images/substitution.svg")).unwrap();
    assert!(sandbox.read("p.svg") == documented, "draw it again as docs/security.md says");
}

#[test]
fn a_message_length_alone_picks_a_code_and_says_which() {
    for command in ["analyze", "generate --lanes 1 --out core", "keygen --pads 1 --out my.key"] {
        let long = run(&format!("{command} -M 512 -l 64"));
        assert!(long.ok().contains("2^-26.56"), "{long:?}");
        assert!(long.stderr.contains("RM(32, 2)") && long.stderr.contains("--frames"), "{long:?}");
    }
    let short = run("analyze -M 100 -l 64");
    assert!(short.stderr.contains("RM(100, 1)") && !short.stderr.contains("--frames"), "{short:?}");
}

#[test]
fn an_ethernet_scheme_is_reported_with_what_it_adds_and_flags_override_its_preset() {
    assert_snapshot!(run("analyze --preset ethernet-1g").ok());
    for (flags, keying, key_bytes, added_bytes) in [
        ("--preset ethernet-10g --ethernet=false", "ascon", 28, 16),
        ("--preset ethernet-1g --frames pads -l 96", "pads", 8 + 8 + 1536 + 4 + 12, 24),
        ("--preset frames-1g --frames ASCON", "ascon", 28, 16),
    ] {
        let report = run(&format!("analyze {flags} --json")).json();
        let found = json!([report["keying"], report["key_bytes"], report["added_bytes"]]);
        assert_eq!(found, json!([keying, key_bytes, added_bytes]), "{flags}");
    }
    run("analyze -m 4 -r 1 -l 3 --ethernet").fails(2, "--ethernet is for frame cores");
    run("analyze --preset frames-1g --ethernet").fails(2, "needs --frames ascon");
    run("analyze --frames aes").fails(2, "use ascon, grain or pads");
}
