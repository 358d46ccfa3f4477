//! The traffic reaches every part of a frame core, and the scoring notices when one is broken.

use std::collections::BTreeSet;

use rmauth_sim::Engine;

use crate::designs::{options, run};
use crate::frame_designs::{design, simulation};

/// Each fault that was tried, with what was wrong if it was caught.
struct Campaign(Vec<(String, Option<String>)>);

impl Campaign {
    /// Holds flip-flops whose names pass `is_chosen` at 0 and at 1: all of a narrow register, and
    /// some of a wide one.
    fn run(words: &str, cycles: u64, is_chosen: impl Fn(&str) -> bool) -> Self {
        let (sound, mut options) = (simulation(&design(words)), options(cycles, Engine::Compiled));
        options.threads = 1;
        assert_eq!(run(&sound, &options).violation, None);
        let names = sound.flip_flops().unwrap();
        let is_sampled = |name: &str| {
            let bit: usize = name.rsplit(['[', ']']).nth(1).unwrap().parse().unwrap();
            bit < 3 || bit % 20 == 3
        };
        let chosen = names.iter().enumerate().filter(|(_, it)| is_chosen(it) && is_sampled(it));
        let faults = chosen.flat_map(|(index, name)| [false, true].map(|it| (index, name, it)));
        let attempt = |(index, name, value)| {
            let outcome = run(&sound.with_stuck_flip_flop(index, value).unwrap(), &options);
            (format!("{name}={}", u8::from(value)), outcome.violation.map(|it| it.problem))
        };
        Self(faults.map(attempt).collect())
    }

    #[track_caller]
    fn assert_catches(&self, percent: usize) {
        let escapes: Vec<_> = self.0.iter().filter(|it| it.1.is_none()).map(|it| &it.0).collect();
        let tried = self.0.len();
        assert!(tried > 50, "only {tried} faults");
        assert!(100 * (tried - escapes.len()) >= percent * tried, "of {tried}: {escapes:?}");
    }

    #[track_caller]
    fn assert_shows(&self, symptoms: &[&str]) {
        let problems: BTreeSet<_> = self.0.iter().filter_map(|it| it.1.as_deref()).collect();
        let is_missing = |symptom: &&&str| !problems.iter().any(|it| it.contains(**symptom));
        let missing: Vec<_> = symptoms.iter().filter(is_missing).collect();
        assert!(missing.is_empty(), "{missing:?} are not among {problems:#?}");
    }
}

#[test]
fn the_traffic_catches_most_stuck_flip_flops() {
    Campaign::run("pads w=8 l=8 max=3 verifier", 40_000, |_| true).assert_catches(88);
}

#[test]
fn the_traffic_reaches_the_ascon_block() {
    let is_ascon = |name: &str| name.starts_with("ascon.");
    Campaign::run("ascon w=64 max=9 verifier", 100_000, is_ascon).assert_catches(90);
}

#[test]
fn each_rule_of_an_ethernet_core_catches_a_fault() {
    let is_stage = |name: &str| !name.starts_with("core.");
    let tagger = Campaign::run("pads ethernet w=32 l=8 max=60", 20_000, is_stage);
    tagger.assert_catches(85);
    tagger.assert_shows(&[
        "(its addresses and marker)",
        "(its number)",
        "falls in mid-frame",
        "ends without tuser",
    ]);
    let verifier = Campaign::run("pads ethernet w=8 l=8 max=60 verifier", 40_000, is_stage);
    verifier.assert_catches(85);
    verifier.assert_shows(&[
        "frame_dropped did not pulse",
        "frame_unsealed did not pulse",
        "which has its marker",
        "has a key and is empty",
        "cycles after one of its beats",
        "the core is stuck",
    ]);
}

#[test]
fn each_rule_of_the_registers_catches_a_fault() {
    let is_stage = |name: &str| !name.starts_with("core.");
    let tagger = Campaign::run("pads registers w=64 l=8 max=3", 20_000, is_stage);
    tagger.assert_catches(70);
    tagger.assert_shows(&[
        "s_axil_bvalid is still low",
        "s_axil_rvalid is still low",
        "s_axil_bvalid is high before",
        "s_axil_rvalid is high before",
        "s_axil_bresp is 0 and should be 2",
        "s_axil_bresp is 2 and should be 0",
        "of STATUS",
        "LIMIT's high half reads",
        "NUMBER's low half reads",
        "NUMBER's high half reads",
        "GOOD reads",
        "MALFORMED reads",
        "has taken the number",
        "irq is high",
        "irq is low",
    ]);
    let is_limit = |name: &str| name.starts_with("limit.");
    let verifier = Campaign::run("pads registers w=64 l=8 max=3 verifier", 20_000, is_limit);
    verifier.assert_catches(70);
    verifier.assert_shows(&["through at LIMIT", "irq is high", "irq is low"]);
}
