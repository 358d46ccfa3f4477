use std::collections::HashMap;

use rmauth_golden::Key;

use super::*;

#[test]
fn the_three_spellings_of_the_example_agree() {
    let key = Key::parse_positions(&example(), "[1, 4, 6]").unwrap();
    assert_eq!(key.mask().unwrap(), bits(0b0100_1010, 8));
    assert_eq!(key.rank().unwrap(), bits(27, 6));
    assert_eq!(Key::parse_mask(&example(), "0x4a").unwrap(), key);
    assert_eq!(Key::parse_rank(&example(), "27").unwrap(), key);
}

#[test]
fn every_rank_is_a_key_with_that_rank() {
    for (l, count) in [(1, 16), (4, 1820), (9, 11_440), (15, 16)] {
        let scheme = reed_muller(4, 4, 15, l, Selection::Subset);
        for rank in (0..count).map(|rank| bits(rank, scheme.rank_bits().unwrap())) {
            assert_eq!(Key::from_rank(&scheme, &rank).unwrap().rank().unwrap(), rank);
        }
        assert_refused(Key::parse_rank(&scheme, &count.to_string()), "out of range");
    }
}

#[test]
fn spellings_convert_at_the_limits() {
    for (m, r, l) in [(10, 10, 512), (12, 12, 512), (64, 1, 32), (256, 2, 512)] {
        let scheme = Scheme::new(Code::reed_muller(m, r, None).unwrap(), l, Selection::Subset);
        let scheme = scheme.unwrap();
        let key = Key::random(&scheme, &mut seeded(4));
        assert_eq!(Key::from_rank(&scheme, &key.rank().unwrap()).unwrap(), key);
        match key.mask() {
            Ok(mask) => assert_eq!(Key::from_mask(&scheme, &mask).unwrap(), key),
            Err(_) => assert!(m > 16),
        }
    }
}

#[test]
fn malformed_keys_are_refused() {
    let parse = |text| Key::parse_positions(&example(), text);
    assert_refused(parse("1 4"), "2 positions, but l = 3");
    assert_refused(parse("1 4 4"), "ascending");
    assert_refused(parse("1 4 8"), "0 to 7");
    assert_refused(parse("1 4 0x6"), "decimal");
    assert_refused(Key::parse_mask(&example(), "0x4b"), "4 positions");
    let short = Scheme::new(random_code(2, 5, 0), 2, Selection::Independent).unwrap();
    assert_refused(Key::parse_positions(&short, "5 0"), "0 to 4");
    assert_refused(Key::parse_rank(&short, "0"), "only subset keys");
}

#[test]
fn random_keys_are_uniform() {
    // n = 5 is no power of two, so reducing a draw in place of rejecting it would show.
    for (rule, keys) in [(Selection::Subset, 10), (Selection::Independent, 25)] {
        let scheme = Scheme::new(random_code(2, 5, 0), 2, rule).unwrap();
        let (mut word, mut counts) = (seeded(5), HashMap::new());
        for _ in 0..keys * 2000 {
            *counts.entry(Key::random(&scheme, &mut word).positions().to_vec()).or_insert(0) += 1;
        }
        assert_eq!(counts.len(), keys);
        assert!(counts.values().all(|count| (1820..2180).contains(count)), "{counts:?}");
    }
}

#[test]
fn a_prepared_key_gives_the_same_tags() {
    let mut word = seeded(6);
    for (m, r, source_bits, l) in [(3, 2, 5, 3), (64, 1, 64, 64), (65, 1, 65, 7), (20, 2, 200, 130)]
    {
        let scheme = reed_muller(m, r, source_bits, l, Selection::Independent);
        let key = Key::random(&scheme, &mut word);
        let prepared = key.prepare();
        for _ in 0..100 {
            let pad = Bits::from_words(l, &mut word);
            let source = Bits::from_words(source_bits, &mut word);
            let tag = key.tag(&pad, &source).unwrap();
            let mut words = pad.words().to_vec();
            prepared.tag_in_place(&mut words, source.words()).unwrap();
            assert_eq!(words, tag.words());
            let short = prepared.tag_u64(pad.words()[0], source.words()[0]).ok();
            assert_eq!(short, tag.to_u64().filter(|_| source_bits <= 64));

            let flipped = word() as usize % l;
            let forged = &tag ^ &Bits::from_fn(l, |i| i == flipped);
            assert!(key.verify(&pad, &source, &tag).unwrap());
            assert!(!key.verify(&pad, &source, &forged).unwrap());
        }
    }
    let prepared = Key::random(&example(), &mut word).prepare();
    assert_refused(prepared.tag_u64(0, 32), "the source has 6 bits");
}

#[test]
fn debug_output_hides_the_positions() {
    let shown = |text| format!("{:?}", Key::parse_positions(&example(), text).unwrap());
    assert_eq!(shown("1 4 6"), shown("0 2 7"));
}
