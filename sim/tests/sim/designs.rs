//! The designs that the tests run, and short ways to run them.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rmauth_golden::{SchemeSpec, Selection};
use rmauth_hdl::{Architecture, CoreSpec, Design, DesignSpec, KeyFormat, Role};
use rmauth_sim::{Engine, Options, Outcome, Simulation};

const SIMPLEX: [&str; 3] = ["1110100", "0111010", "0011101"];
const RAGGED: [&str; 5] =
    ["10000110101", "01000011010", "00100101100", "00010010110", "00001000110"];

/// From words such as `m=6 r=2 l=16 direct verifier`.
pub(crate) fn design(words: &str) -> Design {
    let mut spec = DesignSpec::default();
    let DesignSpec { scheme, core } = &mut spec;
    for word in words.split(' ') {
        let (key, value) = word.split_once('=').unwrap_or((word, ""));
        match key {
            "m" => scheme.m = value.parse().ok(),
            "r" => scheme.r = value.parse().ok(),
            "M" => scheme.source_bits = value.parse().ok(),
            "l" => scheme.tag_bits = value.parse().ok(),
            "independent" => scheme.selection = Some(Selection::Independent),
            "simplex" => scheme.generator = Some(SIMPLEX.map(String::from).into()),
            "ragged" => scheme.generator = Some(RAGGED.map(String::from).into()),
            "lanes" => core.lanes = value.parse().ok(),
            "name" => core.name = Some(value.into()),
            "direct" => core.arch = Some(Architecture::Direct),
            "verifier" => core.role = Some(Role::Verifier),
            "mask" => core.key_format = Some(KeyFormat::Mask),
            "codeword" => core.codeword = Some(true),
            _ => panic!("unknown word {word}"),
        }
    }
    spec.build().unwrap()
}

/// Each corner of the parameters and each option, in both architectures.
pub(crate) fn spread() -> Vec<Design> {
    let both = [
        "m=1 r=1 l=1",
        "m=2 r=1 l=1",
        "m=3 r=3 l=7",
        "m=4 r=4 l=1 verifier",
        "m=5 r=2 M=9 l=6",
        "m=6 r=2 l=16",
        "m=6 r=2 l=16 verifier lanes=3",
        "m=4 r=2 l=10 lanes=1",
        "m=4 r=1 l=3 mask",
        "m=4 r=2 l=5 mask lanes=2 verifier",
        "m=3 r=1 l=9 independent",
        "m=3 r=2 l=9 independent lanes=8 verifier",
        "simplex l=2",
        "simplex l=3 mask lanes=1",
        "ragged l=4 verifier",
        "ragged l=12 independent lanes=2",
    ];
    let one = [
        "m=3 r=2 l=4 codeword",
        "m=4 r=1 l=4 codeword verifier lanes=1",
        "ragged l=3 codeword mask",
        "m=9 r=1 l=2",
        "m=11 r=2 M=64 l=20 independent direct",
        "m=64 r=1 l=32 independent lanes=1",
        "m=70 r=2 M=80 l=5 verifier",
        "m=256 r=1 l=3",
    ];
    let direct = both.map(|words| design(&format!("{words} direct")));
    both.into_iter().chain(one).map(design).chain(direct).collect()
}

/// The same designs in every run.
pub(crate) fn random_designs(count: usize) -> Vec<Design> {
    let sizes = (1..=6usize, 1..=4usize, 1..=24usize, 1..=12usize, 1..=12usize);
    let valid = (sizes, any::<[bool; 6]>()).prop_filter_map("invalid", |(sizes, flags)| {
        let (m, r, source_bits, tag_bits, lanes) = sizes;
        let [independent, direct, folded, verifier, mask, codeword] = flags;
        let mut scheme = SchemeSpec::default();
        [scheme.m, scheme.r, scheme.source_bits, scheme.tag_bits] =
            [m, r, source_bits, tag_bits].map(Some);
        scheme.selection = independent.then_some(Selection::Independent);
        let mut core = CoreSpec::default();
        core.arch = direct.then_some(Architecture::Direct);
        core.lanes = folded.then_some(lanes);
        core.role = verifier.then_some(Role::Verifier);
        core.key_format = (mask && !independent).then_some(KeyFormat::Mask);
        core.codeword = Some(codeword && !direct);
        DesignSpec { scheme, core }.build().ok()
    });
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| valid.new_tree(&mut runner).unwrap().current()).collect()
}

pub(crate) fn options(cycles: u64, engine: Engine) -> Options {
    let mut options = Options::default();
    (options.cycles, options.engine, options.seed) = (cycles, engine, 7);
    options
}

pub(crate) fn run(simulation: &Simulation, options: &Options) -> Outcome {
    simulation.random(options, None, &|_, _| {}).unwrap()
}

#[track_caller]
pub(crate) fn assert_sum_of_runs(simulation: &Simulation, mut options: Options, runs: u64) {
    let mut rest: Vec<_> = run(simulation, &options).counts.named().collect();
    for number in 0..runs {
        options.only_lane = Some(number);
        let alone = run(simulation, &options).counts;
        rest.iter_mut().zip(alone.named()).for_each(|(total, (_, count))| total.1 -= count);
    }
    // The resets that open the later runs count too.
    rest.retain(|&(_, count)| count > 0);
    assert_eq!(rest, [("resets", runs - 1)]);
}

/// A passing random run and its VCD.
pub(crate) fn traced(design: &Design, options: &Options) -> (Outcome, String) {
    let mut vcd = Vec::new();
    let outcome = Simulation::new(design).unwrap().random(options, Some(&mut vcd), &|_, _| {});
    let outcome = outcome.unwrap();
    assert_eq!(outcome.violation, None, "{}", design.flags());
    (outcome, String::from_utf8(vcd).unwrap())
}
