use rmauth_golden::{Key, SchemeSpec, Structure, parse_matrix, parse_vectors, read_text};

use super::*;

#[test]
fn known_answers() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/vectors");
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|f| f.unwrap().path()).collect();
    assert_eq!(paths.len(), 8);
    for path in paths {
        let parts: Vec<&str> = path.file_stem().unwrap().to_str().unwrap().split('-').collect();
        let number = |i: usize| parts[i][1..].parse().unwrap();
        let rule = parts[4].parse().unwrap();
        let scheme = reed_muller(number(0), number(1), number(2), number(3), rule);
        let text = read_text(&path, 1 << 24).unwrap();
        let vectors = parse_vectors(&scheme, &text).unwrap();
        assert_eq!(vectors.len(), text.lines().count() - 1);
        for row in vectors {
            let tag = row.key.tag(&row.pad, &row.source).unwrap();
            assert_eq!(Some(tag), row.tag, "{} line {}", path.display(), row.line);
        }
    }
}

#[test]
fn the_worked_example() {
    let code = example().code().clone();
    let rows = parse_matrix("10100000\n11000000\n10101010\n11001100\n11110000").unwrap();
    assert_eq!(rows_of(&code), rows);
    assert_eq!(code.encode(&bits(0b10110, 5)).unwrap(), bits(0b1100_0110, 8));
}

#[test]
fn rows_go_by_degree_then_lexicographically() {
    for m in 1..=7 {
        let variables = |set: usize| (0..m).filter(|i| set >> i & 1 == 1).collect::<Vec<_>>();
        let mut sets: Vec<usize> = (1..1 << m).collect();
        sets.sort_by_key(|&set| (set.count_zeros(), variables(set)));
        let n = 1 << m;
        let row = |set: &usize| Bits::from_fn(n, |i| (n - 1 - i) & set == 0);
        for height in 1..n {
            let code = Code::reed_muller(m, m, Some(height)).unwrap();
            let used = &sets[sets.len() - height..];
            let degree = used[0].count_ones() as usize;
            let Structure::ReedMuller { m: variables, r, degree: top, .. } = code.structure()
            else {
                panic!("not a Reed-Muller code")
            };
            assert_eq!((variables, r, top), (m, m, degree));
            if m < 6 || height == n - 1 {
                assert_eq!(rows_of(&code), used.iter().map(row).collect::<Vec<_>>());
            }
        }
    }
}

#[test]
fn a_matrix_column_is_right_in_every_lane_and_zero_out_of_range() {
    let code = random_code(70, 90, 1);
    let Structure::Matrix(rows) = code.structure() else { panic!("not a matrix") };
    let lanes = |bit: &dyn Fn(usize) -> bool| (0..128).map(|j| u128::from(bit(j)) << j).sum();
    let positions: Vec<u128> = (0..7).map(|i| lanes(&|j| j >> i & 1 == 1)).collect();
    let mut column = vec![1; 70];
    code.column(&positions, u128::MAX, &mut column);
    for (row, found) in rows.iter().rev().zip(column) {
        assert_eq!(found, lanes(&|j| j < 90 && row.bit(89 - j)));
    }
}

#[test]
fn reed_muller_as_a_matrix_gives_the_same_tags_and_figures() {
    let mut word = seeded(2);
    for rule in [Selection::Subset, Selection::Independent] {
        let built_in = reed_muller(5, 2, 9, 6, rule);
        let mut rows = rows_of(built_in.code());
        rows.push(bits(u32::MAX.into(), 32));
        let matrix = Scheme::new(Code::from_rows_without_all_ones(rows).unwrap(), 6, rule).unwrap();
        let figure = |scheme: &Scheme| scheme.security().substitution.probability().cloned();
        assert_eq!(figure(&matrix), figure(&built_in));
        for _ in 0..200 {
            let key = Key::random(&built_in, &mut word);
            let twin = Key::from_positions(&matrix, key.positions().to_vec()).unwrap();
            let (pad, source) = (Bits::from_words(6, &mut word), Bits::from_words(9, &mut word));
            assert_eq!(twin.tag(&pad, &source).unwrap(), key.tag(&pad, &source).unwrap());
        }
    }
}

#[test]
fn codes_that_make_forgery_certain_are_refused() {
    let rows = |text| parse_matrix(text).unwrap();
    assert_refused(Code::from_rows(rows("1100;0110;1010")), "row 3 of the generator");
    assert_refused(Code::from_rows(rows("1100;0011;0110")), "--drop-all-ones");
    assert_refused(Code::from_rows_without_all_ones(rows("111")), "no rows left");
    let subcode = Code::from_rows_without_all_ones(rows("1100;0011;0110")).unwrap();
    assert_eq!(rows_of(&subcode), rows("1100;0110"));
}

#[test]
fn impossible_parameters_say_what_is_valid() {
    assert_refused(Code::reed_muller(257, 1, None), "1 to 256");
    assert_refused(Code::reed_muller(3, 4, None), "1 to 3");
    assert_refused(Code::reed_muller(3, 2, Some(7)), "1 to 6");
    assert_refused(Code::reed_muller(256, 256, Some(4097)), "1 to 4096");
    let code = Code::reed_muller(3, 2, None).unwrap();
    assert_refused(Scheme::new(code.clone(), 7, Selection::Subset), "1 to 6");
    assert_refused(Scheme::new(code, 513, Selection::Independent), "1 to 512");
    let (mut without_l, mut without_r) = (example().spec(), example().spec());
    (without_l.tag_bits, without_r.r) = (None, None);
    assert_refused(without_l.build(), "-l");
    assert_refused(without_r.build(), "-r");
}

#[test]
fn specs_round_trip_and_override() {
    let code = random_code(4, 11, 3).with_weights(1, 10).unwrap();
    let matrix = Scheme::new(code, 2, Selection::Independent).unwrap();
    for (scheme, other) in [(&matrix, &example()), (&example(), &matrix)] {
        let json = serde_json::to_string(&scheme.spec()).unwrap();
        assert_eq!(&serde_json::from_str::<SchemeSpec>(&json).unwrap().build().unwrap(), scheme);
        assert_eq!(&other.spec().overridden_by(scheme.spec()).build().unwrap(), scheme);
    }
    assert!(serde_json::from_str::<SchemeSpec>(r#"{"n": 3}"#).is_err());
}

#[test]
fn source_bits_alone_pick_the_least_degree_and_independent_positions() {
    let build = |source_bits| {
        let mut spec = rmauth_golden::SchemeSpec::default();
        (spec.source_bits, spec.tag_bits) = (Some(source_bits), Some(64));
        spec.build()
    };
    for (source_bits, m, r) in [(1, 1, 1), (256, 256, 1), (257, 23, 2), (512, 32, 2), (4096, 91, 2)]
    {
        let expected = reed_muller(m, r, source_bits, 64, Selection::Independent);
        assert_eq!(build(source_bits).unwrap(), expected);
    }
    assert_refused(build(4097), "1 to 4096. For longer messages, use --frames");
}
