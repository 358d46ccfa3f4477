use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rmauth_golden::{Key, decode_text, parse_matrix, parse_vectors};

use super::*;

/// Text glued from the pieces that a parser treats specially.
fn text_of(pieces: &'static str) -> impl Strategy<Value = String> {
    vec(select(pieces.split('~').collect::<Vec<_>>()), 0..14).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn bits_that_parse_print_back(text in text_of("0~1~9~f~0x~0b~'~’~h~d~s~_~ ~é~+"), width in 0..70usize) {
        if let Ok(value) = Bits::parse(&text, width) {
            prop_assert_eq!(value.width(), width);
            prop_assert_eq!(Bits::parse(&value.to_string(), width).unwrap(), value);
        }
    }

    #[test]
    fn keys_that_parse_are_valid(text in text_of("0~1 ~4,~6~7;~9~[~]~_~é~-~0x")) {
        for parse in [Key::parse_positions, Key::parse_mask, Key::parse_rank] {
            if let Ok(key) = parse(&example(), &text) {
                prop_assert!(key.rank().unwrap() < bits(56, 6));
            }
        }
    }

    #[test]
    fn vectors_that_parse_can_be_tagged(body in text_of("1 4 6,0,1\n~1 4 6~,~,0x3~;~\"~\n~\r~#~é~=~tag")) {
        let text = format!("positions,pad,source,tag\n{body}");
        for row in parse_vectors(&example(), &text).unwrap_or_default() {
            prop_assert!(row.key.tag(&row.pad, &row.source).is_ok());
            prop_assert!((2..=text.lines().count()).contains(&row.line));
        }
    }

    #[test]
    fn matrices_that_parse_are_rectangular(
        text in text_of("0~1~10~ ~,~;~\n~[~]~(~)~.~...~G =~é~#~_~0b~Z(2)^0~\\~'~--~e"),
    ) {
        if let Ok(rows) = parse_matrix(&text) {
            prop_assert!(rows.iter().all(|row| row.width() == rows[0].width() && row.width() > 0));
            if let Ok(code) = Code::from_rows_without_all_ones(rows) {
                let scheme = Scheme::new(code, 1, Selection::Subset).unwrap();
                prop_assert!(scheme.security().substitution.log2().unwrap() < 0.0);
            }
        }
    }

    #[test]
    fn a_slip_in_a_matrix_is_never_skipped(
        row in vec(select(&["0", "1"][..]), 2..9),
        slip in select(&["2", "x", "-1", "0.5", "O"][..]),
        place in any::<prop::sample::Index>(),
        gap in select(&["", " ", ", "][..]),
        (open, close) in select(&[("", ""), ("[", "]")][..]),
    ) {
        let mut bad = row.clone();
        bad.insert(place.index(bad.len() + 1), slip);
        let text = format!("{open}{}{close}\n{open}{}{close}", bad.join(gap), row.join(gap));
        prop_assert!(parse_matrix(&text).is_err(), "{}", text);
    }

    #[test]
    fn any_bytes_decode(bytes in vec(select(&[0u8, 10, 13, 48, 0xd8, 0xfe, 0xff][..]), 0..20)) {
        let leftovers = ['\r', '\u{feff}'];
        prop_assert!(!decode_text(&bytes).contains(leftovers));
    }
}
