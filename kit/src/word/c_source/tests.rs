use std::collections::HashSet;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::process::Command;

use rmauth_golden::{Code, Key};

use super::*;
use crate::template::Templates;
use crate::word::TEMPLATES;

fn words() -> impl FnMut() -> u64 {
    let mut hasher = DefaultHasher::new();
    move || {
        hasher.write_u8(0);
        hasher.finish()
    }
}

/// A case's C initialiser, and the line that the golden model expects for it.
fn case(scheme: &Scheme, kind: usize, word: &mut impl FnMut() -> u64) -> (String, String) {
    let (code, l) = (scheme.code(), scheme.tag_bits());
    let mut positions = Key::random(scheme, word).positions().to_vec();
    let pad = Bits::from_words(l, word);
    let mut source = Bits::from_words(code.source_bits(), word);
    let place = word() as usize % l;
    let all_ones = |width: usize| Bits::from_fn(width, |_| true);
    match kind {
        0 => positions.swap(place, place.saturating_sub(1)),
        1 => positions[place] = positions[place.saturating_sub(1)].clone(),
        2 => positions[l - 1] = all_ones(code.position_bits()),
        3 => positions[l - 1] = all_ones(code.position_bits().next_multiple_of(8)),
        4 => source = all_ones(code.source_bits().next_multiple_of(8)),
        _ => {}
    }
    let key_bytes = positions.iter().map(byte_list).collect::<Vec<_>>().join(", ");
    let key = Key::from_positions(scheme, positions).ok();
    let tag = key.as_ref().and_then(|key| key.tag(&pad, &source).ok());
    let (tagged, tag) = (tag.is_some(), tag.unwrap_or(Bits::zeros(l)));
    let forged = kind == 5;
    let claimed = &tag ^ &Bits::from_fn(l, |i| forged && i == place);
    let [pad, source, claimed, tag] = [&pad, &source, &claimed, &tag].map(byte_list);
    let [valid, tagged, authentic] = [key.is_some(), tagged, tagged && !forged].map(u8::from);
    (
        format!("{{{{{key_bytes}}}, {{{pad}}}, {{{source}}}, {{{claimed}}}}},\n"),
        format!("key {valid} tagged {tagged} authentic {authentic} {tag}\n"),
    )
}

fn compile_and_run(scheme: &Scheme, cases: String) -> String {
    let folder = tempfile::tempdir().unwrap();
    let harness = [("main.c", include_str!("harness.c").into()), ("cases.inc", cases)];
    let templates = Templates::new(TEMPLATES, "link_1", facts(scheme));
    let c = [("link_1.h", templates.fill("header.h")), ("link_1.c", templates.fill("source.c"))];
    for (name, text) in c.into_iter().chain(harness) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let flags = "-std=c99 -O2 -Wall -Wextra -Wconversion -Wshadow -Werror -pedantic -o harness";
    let mut cc = Command::new("cc");
    cc.args(flags.split(' ')).args(["main.c", "link_1.c"]).current_dir(&folder);
    let built = cc.output().expect("this test needs a C compiler named cc");
    assert!(built.status.success(), "{scheme}: {}", String::from_utf8_lossy(&built.stderr));
    String::from_utf8(Command::new(folder.path().join("harness")).output().unwrap().stdout).unwrap()
}

#[test]
fn the_c_agrees_with_the_golden_model() {
    use Selection::{Independent, Subset};
    let mut word = words();
    let mut matrix = |rows, n| (0..rows).map(|_| Bits::from_words(n, &mut word)).collect();
    let schemes = [
        (Code::reed_muller(1, 1, None), 1, Subset),
        (Code::reed_muller(3, 2, Some(5)), 3, Subset),
        (Code::reed_muller(9, 9, None), 40, Subset),
        (Code::reed_muller(64, 1, Some(24)), 32, Independent),
        (Code::reed_muller(256, 2, Some(4096)), 512, Subset),
        (Code::from_rows(matrix(5, 23)), 4, Subset),
        (Code::from_rows(matrix(70, 300)), 33, Independent),
    ];
    let mut outcomes = HashSet::new();
    for (code, l, rule) in schemes {
        let scheme = Scheme::new(code.unwrap(), l, rule).unwrap();
        let count = if l == 512 { 8 } else { 64 };
        let (cases, expected): (String, String) =
            (0..count).map(|i| case(&scheme, i % 8, &mut word)).unzip();
        assert_eq!(compile_and_run(&scheme, cases), expected, "{scheme}");
        outcomes.extend(expected.lines().map(|line| line.split(" 0x").next().map(str::to_owned)));
    }
    assert_eq!(outcomes.len(), 4, "bad key, wide source, forged and authentic: {outcomes:?}");
}
