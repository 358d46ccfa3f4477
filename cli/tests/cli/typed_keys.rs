//! `tag`, `verify` and `key` with a key on the command line.

use insta::assert_snapshot;

use crate::runner::{repository, run};

const EXAMPLE: &str = "-m 3 -r 2 -M 5 -l 3";

#[test]
fn every_spelling_gives_the_worked_examples_tag() {
    for key in ["--positions 1,4,6", "--mask 0x4a", "--mask 8'b0100_1010", "--rank 27"] {
        let tag = run(&format!("tag {EXAMPLE} {key} --pad 0x3 --source 0x16"));
        assert_eq!((tag.ok(), tag.stderr.as_str()), ("0x6\n", ""));
        let spellings = run(&format!("key {EXAMPLE} {key}"));
        assert_eq!(spellings.ok(), "Positions  1,4,6\nMask       0x4a\nRank       27\n");
    }
    let json = run(&format!("tag {EXAMPLE} --rank 27 --pad 0x3 --source 0x16 --json")).json();
    assert_eq!(json["tag"], "0x6");
}

#[test]
fn wide_known_answers() {
    let path = repository("golden/tests/vectors/m11-r2-M64-l80-independent.csv");
    let text = std::fs::read_to_string(path).unwrap();
    let row: Vec<&str> = text.lines().last().unwrap().split(',').collect();
    let [positions, pad, source, tag] = row[..] else { panic!("{row:?}") };
    let flags = format!(
        "-m 11 -r 2 -M 64 -l 80 --selection independent --positions {} --pad {pad} --source {source}",
        positions.replace(' ', ",")
    );
    assert_eq!(run(&format!("tag {flags}")).ok().trim(), tag);
    assert_eq!(run(&format!("verify {flags} --tag {tag}")).ok(), "authentic\n");
}

#[test]
fn a_wrong_tag_is_a_failed_check_that_does_not_show_the_right_one() {
    let forged = run(&format!("verify {EXAMPLE} --rank 27 --pad 0x3 --source 0x16 --tag 0x7"));
    assert_eq!(forged.fails(1, "forged").stdout, "forged\n");
    assert!(!forged.stderr.contains('6'));
}

#[test]
fn a_rank_of_thousands_of_digits_converts_both_ways() {
    let (scheme, rank) = ("key -m 256 -r 1 -l 64 --json", "7".repeat(4000));
    let spelled = run(&format!("{scheme} --rank {rank}")).json();
    assert!(spelled["mask"].is_null());
    let positions = spelled["positions"].as_array().unwrap().iter().map(|p| p.as_str().unwrap());
    let positions = positions.collect::<Vec<_>>().join(",");
    assert_eq!(run(&format!("{scheme} --positions {positions}")).json()["rank"], rank);
}

#[test]
fn bad_values_name_their_flag_and_cause() {
    let messages = [
        "--rank 27 --pad 0x8 --source 0x16",
        "--rank 27 --pad 0x3 --source 22",
        "--rank 56 --pad 0 --source 0",
        "--mask 0x4b --pad 0 --source 0",
        "--positions 4,1,6 --pad 0 --source 0",
        "--positions 1,4,8 --pad 0 --source 0",
        "--selection independent --rank 27 --pad 0 --source 0",
    ]
    .map(|flags| run(&format!("tag {EXAMPLE} {flags}")).fails(2, "--").stderr.clone());
    assert_snapshot!(messages.concat());
    run(&format!("tag {EXAMPLE} --rank 27 --source 0")).fails(2, "--pad");
    run(&format!("tag {EXAMPLE} --rank 27 --mask 0x4a --pad 0 --source 0")).fails(2, "--mask");
    run(&format!("tag {EXAMPLE} --pad 0 --source 0")).fails(2, "--positions");
}
