//! `--generator`, and the codes in examples/codes.

use std::fs;

use insta::assert_snapshot;
use rmauth_golden::{Bits, parse_matrix};

use crate::runner::{Run, Sandbox, repository};

/// The worked example's five rows of RM(3, 2).
const ROWS: [&str; 5] = ["10100000", "11000000", "10101010", "11001100", "11110000"];

fn joined(entry: impl Fn(char) -> &'static str, between: &str, between_rows: &str) -> String {
    ROWS.map(|row| row.chars().map(&entry).collect::<Vec<_>>().join(between)).join(between_rows)
}

fn example(name: &str) -> String {
    fs::read_to_string(repository(&format!("examples/codes/{name}.txt"))).unwrap()
}

fn with_matrix(text: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("G", text);
    sandbox
}

#[test]
fn reed_muller_as_a_matrix_equals_the_built_in_code_however_it_was_saved() {
    let spelled = |zero, one| move |c| if c == '1' { one } else { zero };
    let plain = spelled("0", "1");
    let figure = |sandbox: &Sandbox, code: &str, rule: &str| {
        let report = sandbox.run(&format!("analyze {code} -l 3 --selection {rule} --json"));
        report.json()["p_substitution"]["exact"].take()
    };
    let built_in = ["subset", "independent"]
        .map(|rule| (rule, figure(&Sandbox::new(), "-m 3 -r 2 -M 5", rule)));
    for text in [
        ROWS.join("\n"),
        joined(plain, ";", "\r\n"),
        joined(spelled("0.000000000000000000e+00", "1.000000000000000000e+00"), " ", "\n"),
        format!("[[{}]]", joined(plain, " ", "]\n [")),
        format!("array([[{}]], dtype=uint8)", joined(plain, ", ", "],\n       [")),
        format!("G = [{}];", joined(plain, " ", "; ")),
        format!("[{}]", joined(plain, " ", "]\n[")),
        format!("[ [ {} ] ]", joined(spelled("0*Z(2)", "Z(2)^0"), ", ", " ],\n  [ ")),
    ] {
        let sandbox = with_matrix(&text);
        let tag = sandbox.run("tag --generator G -l 3 --mask 0x4a --pad 0x3 --source 0x16");
        assert_eq!(tag.ok(), "0x6\n", "{text}");
        for (rule, expected) in &built_in {
            assert_eq!(&figure(&sandbox, "--generator G", rule), expected, "{text}");
        }
    }
}

#[test]
fn bad_matrices_are_refused_with_the_cause() {
    let messages =
        ["1100\n011\n", "1100\n0120\n", "1100\n0110\n1010\n", "1100\n0011\n"].map(|text| {
            with_matrix(text).run("analyze --generator G -l 1").fails(2, "G").stderr.clone()
        });
    assert_snapshot!(messages.concat());
    with_matrix(ROWS.join("\n")).run("analyze --generator G -m 3 -l 1").fails(2, "takes the place");
}

#[test]
fn a_key_file_carries_its_matrix() {
    let sandbox = with_matrix(example("golay-24"));
    let keygen = "keygen --generator G -l 110 --selection independent --pads 2 --out tx";
    sandbox.run(keygen).fails(2, "--drop-all-ones");
    sandbox.run(&format!("{keygen} --drop-all-ones --verifier-out rx")).ok();
    fs::remove_file(sandbox.path("G")).unwrap();
    let sent = sandbox.run("tag --key tx --source 0x7ff");
    sandbox
        .run_with_input("verify --key rx", sent.ok().replace(" 0x7ff ", " 0x7fe "))
        .fails(1, "refused 1 of 1");
    sandbox.run_with_input("verify --key rx", sent.ok()).ok();
    sandbox.run("tag --key tx --source 0x800").fails(2, "11 bits");
}

#[test]
fn a_code_too_large_to_count_is_bounded_or_unknown_and_never_exact() {
    let sandbox = with_matrix(example("dual-bch-1023-40"));
    let analyze = "analyze --generator G -l 48 --selection independent";
    let bounded = format!("{analyze} --min-weight 416 --max-weight 608");
    let (unknown, bound) = (sandbox.run(analyze), sandbox.run(&bounded));
    assert_snapshot!(format!("{}{}\n{}", unknown.ok(), unknown.stderr, bound.ok()));
    for command in [analyze, &bounded] {
        assert!(
            sandbox.run(&format!("{command} --json")).json()["p_substitution"]["exact"].is_null()
        );
        sandbox.run(&format!("{command} --exact")).fails(2, "out of reach");
    }
    sandbox.run(&format!("{analyze} --min-weight 512 --max-weight 608")).fails(2, "has weight");
    sandbox.run(&format!("{analyze} --plot p.svg")).fails(2, "nothing to plot");
}

#[test]
fn the_golay_example_has_the_golay_codes_weights() {
    let rows = parse_matrix(&example("golay-24")).unwrap();
    let rows: Vec<u64> = rows.iter().filter_map(Bits::to_u64).collect();
    let mut tally = std::collections::BTreeMap::new();
    for source in 0..1 << rows.len() {
        let chosen = rows.iter().enumerate().filter(|(i, _)| source >> i & 1 == 1);
        *tally.entry(chosen.fold(0, |sum, (_, row)| sum ^ row).count_ones()).or_insert(0) += 1;
    }
    assert_eq!(Vec::from_iter(tally), [(0, 1), (8, 759), (12, 2576), (16, 759), (24, 1)]);
}

#[test]
fn the_dual_bch_examples_are_parity_checks_of_bch_codes() {
    for (m, errors, polynomial) in [(6, 2, 0x43), (8, 3, 0x11d), (10, 4, 0x409)] {
        let n = (1 << m) - 1;
        let times_a = |x: &usize| Some((x << 1) ^ ((x >> (m - 1)) * polynomial));
        let powers: Vec<usize> = std::iter::successors(Some(1), times_a).take(n).collect();
        assert!(!powers[1..].contains(&1), "the polynomial is not primitive");
        let row = |row: usize| {
            Bits::from_fn(n, |i| {
                powers[(2 * (row / m) + 1) * (n - 1 - i) % n] >> (row % m) & 1 == 1
            })
        };
        let found = parse_matrix(&example(&format!("dual-bch-{n}-{}", m * errors))).unwrap();
        assert_eq!(found, (0..m * errors).map(row).collect::<Vec<_>>());
    }
}

#[test]
fn the_documented_table_of_examples_is_what_analyze_says() {
    let page = fs::read_to_string(repository("docs/scheme.md")).unwrap();
    let section = page.split_once("### The examples beside").unwrap().1;
    let rows: Vec<&str> = section.lines().filter(|line| line.starts_with("| `")).collect();
    assert_eq!(rows.len(), 12);
    for row in rows {
        let cells: Vec<&str> = row.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect();
        let [_, code, source_bits, _, subset, independent, key_bits, _] = cells[..] else {
            panic!("{row}")
        };
        let check = |flags: String, stated: &str| {
            let mut analyze = Sandbox::new().command(&format!("analyze {code} {flags} --json"));
            let report = Run::of(analyze.current_dir(repository("examples/codes"))).json();
            let (sign, log2) = stated.split_once("2^").unwrap();
            let found = &report["p_substitution"];
            assert!((found["log2"].as_f64().unwrap() - log2.parse::<f64>().unwrap()).abs() < 0.005);
            assert_eq!(found["method"] == "bound", sign == "≤ ", "{row}");
            assert_eq!(report["source_bits"].to_string(), source_bits);
            report["key_bits"]["positions"].to_string()
        };
        check(format!("-l {source_bits}"), subset);
        assert_eq!(check("-l 32 --selection independent".into(), independent), key_bits);
    }
}
