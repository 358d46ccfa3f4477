use std::collections::HashMap;

use rmauth_golden::Substitution;

use super::*;

const RULES: [Selection; 2] = [Selection::Subset, Selection::Independent];

fn fraction(scheme: &Scheme) -> String {
    scheme.security().substitution.probability().unwrap().fraction()
}

/// P_I and P_S as defined: the best message, and the best second message given a first.
fn by_definition(scheme: &Scheme) -> Option<(f64, f64)> {
    let matrix = scheme.authentication_matrix().ok()?;
    let (mut single, mut pairs) = (HashMap::new(), HashMap::new());
    for (_, _, tags) in &matrix.rows {
        let messages: Vec<_> = tags.iter().map(|tag| tag.to_u64()).enumerate().collect();
        for &seen in &messages {
            *single.entry(seen).or_insert(0.0) += 1.0;
            for &forged in messages.iter().filter(|forged| forged.0 != seen.0) {
                *pairs.entry((seen, forged)).or_insert(0.0) += 1.0;
            }
        }
    }
    let impersonation = single.values().copied().fold(0.0, f64::max) / matrix.rows.len() as f64;
    let chances = pairs.iter().map(|((seen, _), keys)| keys / single[seen]);
    Some((impersonation, chances.fold(0.0, f64::max)))
}

#[test]
fn figures_match_the_definition_over_keys_and_pairs_of_messages() {
    let sizes = [(1, 1), (2, 2), (2, 3), (3, 2), (3, 3), (3, 4), (3, 5), (4, 3), (4, 5)];
    let built_in = sizes.map(|(m, rows)| Code::reed_muller(m, m, Some(rows)).unwrap());
    let matrices = (0..6).map(|seed| random_code(3 + seed as usize % 3, 7 + seed as usize, seed));
    let mut checked = 0;
    for code in built_in.into_iter().chain(matrices) {
        for (l, rule) in (1..=4).flat_map(|l| RULES.map(|rule| (l, rule))) {
            let Ok(scheme) = Scheme::new(code.clone(), l, rule) else { continue };
            let Some((impersonation, substitution)) = by_definition(&scheme) else { continue };
            let security = scheme.security();
            assert_eq!(security.impersonation.log2(), impersonation.log2(), "{scheme}");
            let error = security.substitution.log2().unwrap() - substitution.log2();
            assert!(error.abs() < 1e-12, "{scheme}");
            checked += 1;
        }
    }
    assert!(checked > 70, "only {checked} schemes were small enough");
}

#[test]
fn the_formula_matches_a_count_over_all_codewords() {
    for m in 1..=5 {
        for rows in 1..(1usize << m).min(14) {
            for (l, rule) in (1..=rows.min(10)).flat_map(|l| RULES.map(|rule| (l, rule))) {
                let scheme = reed_muller(m, m, rows, l, rule);
                let counted = scheme.counted_security(&mut |_, _| ()).unwrap().substitution;
                assert_eq!(counted.method(), "count");
                assert_eq!(
                    counted.probability().unwrap().fraction(),
                    fraction(&scheme),
                    "{scheme}"
                );
            }
        }
    }
}

#[test]
fn the_weight_count_matches_plain_encoding() {
    for (rows, n) in [(4, 9), (5, 6), (9, 23), (12, 40), (11, 300)] {
        let code = random_code(rows, n, 7);
        let ones = |source| format!("{:b}", code.encode(&bits(source, rows)).unwrap());
        let weights = (1..1 << rows).map(|source| ones(source).matches('1').count());
        let worst = weights.map(|w| w.max(n - w)).max().unwrap() as f64 / n as f64;
        let scheme = Scheme::new(code, 1, Selection::Independent).unwrap();
        assert!((scheme.security().substitution.log2().unwrap() - worst.log2()).abs() < 1e-12);
    }
}

#[test]
fn the_papers_second_table() {
    let row = (4..=8).map(|m| fraction(&reed_muller(m, 1, 4, 3, Selection::Subset)));
    assert_eq!(row.collect::<Vec<_>>(), ["2/5", "12/31", "8/21", "48/127", "32/85"]);
}

#[test]
fn figures_at_the_limits_are_right_and_short() {
    let figure = |m, r, rows, rule| reed_muller(m, r, rows, 512, rule).security().substitution;
    assert_eq!(figure(256, 1, 256, Selection::Independent).to_string(), "2^-512");
    assert_eq!(figure(256, 2, 4096, Selection::Independent).to_string(), "2^-212.50");
    // The mode of Binomial(512, 1/4), and the chance of missing one position in 4,096.
    assert_eq!(figure(256, 2, 4096, Selection::Subset).to_string(), "0.0407 = 2^-4.62");
    assert_eq!(figure(12, 12, 4095, Selection::Subset).to_string(), "7/8 = 2^-0.19");
}

#[test]
fn a_code_too_large_to_count_gets_a_bound_or_nothing() {
    let built_in = reed_muller(8, 2, 36, 20, Selection::Independent);
    let code = Code::from_rows(rows_of(built_in.code())).unwrap();
    let scheme = |code| Scheme::new(code, 20, Selection::Independent).unwrap();
    assert_eq!(scheme(code.clone()).security().substitution, Substitution::Unknown);
    assert!(scheme(code.clone()).weakness().unwrap().contains("unknown"));
    assert_refused(scheme(code.clone()).counted_security(&mut |_, _| ()), "out of reach");

    let bound = scheme(code.with_weights(64, 192).unwrap()).security().substitution;
    assert_eq!(bound.probability(), built_in.security().substitution.probability());
    let json = serde_json::to_value(&bound).unwrap();
    assert!(json["exact"].is_null() && json["method"] == "bound");
    assert_refused(code.with_weights(65, 192), "a codeword has weight 64");
}

#[test]
fn the_subset_bound_is_never_below_the_formula() {
    let built_in = reed_muller(8, 2, 36, 20, Selection::Subset);
    let code = Code::from_rows(rows_of(built_in.code())).unwrap().with_weights(64, 192).unwrap();
    let bound = Scheme::new(code, 20, Selection::Subset).unwrap().security().substitution;
    assert_eq!(bound.method(), "bound");
    assert!(bound.probability() >= built_in.security().substitution.probability());
}

#[test]
fn the_warning_names_parameters_that_do_better() {
    let warning = reed_muller(6, 2, 21, 16, Selection::Subset).weakness().unwrap();
    let advice = "--selection independent -l 78 or -m 21 -r 1 -M 21 --selection independent -l 32";
    assert!(warning.ends_with(advice), "{warning}");
    let log2 = |l| reed_muller(6, 2, 21, l, Selection::Independent).security().substitution.log2();
    assert!(log2(78) <= Some(-32.0) && log2(77) > Some(-32.0));
    assert!(reed_muller(8, 1, 8, 15, Selection::Independent).weakness().is_some());
    assert_eq!(reed_muller(8, 1, 8, 16, Selection::Independent).weakness(), None);
}

#[test]
fn a_curve_holds_the_figure_of_each_tag_length() {
    for code in [Code::reed_muller(4, 2, Some(6)).unwrap(), random_code(6, 19, 5)] {
        for (rule, points) in RULES.into_iter().zip([6, 9]) {
            let figure = |l| Scheme::new(code.clone(), l, rule).unwrap().security().substitution;
            let curve = code.substitution_by_tag_bits(rule, 9, &mut |_, _| ());
            assert_eq!(curve, (1..=points).map(figure).collect::<Vec<_>>());
        }
    }
}
