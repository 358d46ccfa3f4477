use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

// Users keep such files, so they must open for ever. Between them they use every field.
const FORMAT_1: &str = include_str!("format-1.toml");
const FORMAT_1_MATRIX: &str = include_str!("format-1-matrix.toml");
const FORMAT_2: &str = include_str!("format-2.toml");
const FORMAT_3: &str = include_str!("format-3.toml");

fn design(text: &str) -> AnyDesign {
    parse(text).unwrap().build().unwrap()
}

#[test]
fn format_1_always_opens() {
    assert_eq!(
        design(FORMAT_1).flags(),
        "-m 6 -r 2 -M 21 -l 16 --selection subset --arch pipeline --lanes 5 --role verifier \
         --key-format mask --codeword --name link_verifier"
    );
    let AnyDesign::Word(matrix) = design(FORMAT_1_MATRIX) else { panic!("not a word core") };
    assert_eq!(matrix.flags(), "--generator FILE -l 4 --selection independent --arch direct");
    let scheme = matrix.spec().scheme;
    assert_eq!(scheme.generator.unwrap(), ["1101000", "0110100", "0011010"]);
    assert_eq!((scheme.min_weight, scheme.max_weight), (Some(3), Some(4)));
}

#[test]
fn format_2_always_opens() {
    assert_eq!(
        design(FORMAT_2).flags(),
        "--frames pads --max-bytes 300 -l 96 --width 32 --role verifier --cut-through \
         --name link_verifier"
    );
}

#[test]
fn format_3_always_opens() {
    assert_eq!(
        design(FORMAT_3).flags(),
        "--frames ascon --max-bytes 1518 -l 64 --width 64 --ethernet --role verifier --registers \
         --name link_verifier"
    );
}

#[test]
fn a_file_has_format_3_only_if_it_needs_it() {
    assert_eq!(design(FORMAT_2).to_toml(), FORMAT_2);
    assert_eq!(design(FORMAT_3).to_toml(), FORMAT_3);
    for (fields, format) in [
        ("keying = 'ascon'", 3),
        ("keying = 'pads'\nethernet = true", 3),
        ("keying = 'grain'\n[core]\nregisters = true", 3),
        ("keying = 'grain'\nethernet = false\n[core]\nregisters = false", 2),
    ] {
        let saved = design(&format!("[frames]\n{fields}")).to_toml();
        assert!(saved.contains(&format!("format = {format}")), "{saved}");
        assert!(format == 3 || !saved.contains("ethernet") && !saved.contains("registers"));
    }
}

#[test]
fn options_that_cannot_go_together_are_refused() {
    for (text, cause) in [
        (FORMAT_3.replace("cut_through = false", "cut_through = true"), "or --ethernet"),
        (format!("{FORMAT_2}registers = true"), "or --registers"),
        (FORMAT_3.replace("ascon", "grain"), "cannot keep up"),
        (FORMAT_3.replace("width = 64", "width = 24"), "8, 16, 32 or 64"),
    ] {
        let message = parse(&text).unwrap().build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_large_file_of_another_kind_is_refused_by_its_first_line() {
    assert_eq!(check_opening("# a note\n\n$version\n").unwrap_err().0, Some(10));
    assert_eq!(check_opening(FORMAT_1_MATRIX), Ok(()));
}

#[test]
fn letter_case_and_the_papers_names_are_understood() {
    let typed = FORMAT_1.replace("source_bits", "M").replace("tag_bits", "l");
    let typed = typed.replace("[core]", "[Core]").replace("key_format", "Key-Format");
    assert_eq!(design(&typed.replace("subset", "SUBSET")), design(FORMAT_1));
}

#[test]
fn refusals_name_the_cause_in_few_words() {
    let long_name = format!("{} = 1", "x".repeat(100_000));
    let deep = format!("{}b = 1", "a.".repeat(100_000));
    for (text, cause) in [
        ("# nothing\n", "holds no design"),
        ("format = 4\nnovelty = 1", "use a newer one"),
        ("format = 2\n[scheme]\nm = 6", "unknown field `scheme`"),
        ("[scheme]\nselection = independent", "write \"independent\""),
        ("[core]\nrole = tagger # this end", "write \"tagger\""),
        ("[core]\ncodeword = True", "write true in lower case"),
        ("[scheme]\nm = \"6\"", "a whole number from 0 up, without quotes"),
        ("[scheme]\nm = -6", "a whole number from 0 up"),
        ("[scheme]\nM = 6\nsource_bits = 6", "`source_bits` is given twice"),
        ("scheme = 6", "expected a table"),
        (&long_name, "unknown field"),
        (&deep, "recursion"),
    ] {
        let (_, message) = parse(text).unwrap_err();
        assert!(message.contains(cause) && message.len() < 300, "{message}");
    }
}

const PIECES: &str = "~\n~ ~=~\"~'~[~]~{~}~,~.~#~\\~-~0~1~9~99999999999999999999~0x~1e3~é~\0~true~\
    M~l~lanes = 1\n~format = ~[scheme]\n~[[core]]\n~generator = [\"\"]\n~1979-05-27";

/// A good file in which a few stretches are replaced by pieces that mean something in TOML.
fn damaged_file() -> impl Strategy<Value = String> {
    let edit = (any::<Index>(), 0..4usize, select(PIECES.split('~').collect::<Vec<_>>()));
    (select(&[FORMAT_1, FORMAT_1_MATRIX, FORMAT_2, FORMAT_3]), vec(edit, 1..4)).prop_map(
        |(text, edits)| {
            let mut text: Vec<char> = text.chars().collect();
            for (place, length, piece) in edits {
                let start = place.index(text.len());
                text.splice(start..text.len().min(start + length), piece.chars());
            }
            text.into_iter().collect()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 10_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_is_refused_at_a_place_or_saves_back_the_same(text in damaged_file()) {
        match parse(&text).map(|spec| spec.build()) {
            Ok(Ok(read)) => prop_assert_eq!(design(&read.to_toml()), read),
            Ok(Err(_)) => {}
            Err((offset, cause)) => {
                prop_assert!(offset.is_some_and(|it| text.is_char_boundary(it)), "{}", cause);
            }
        }
    }
}
