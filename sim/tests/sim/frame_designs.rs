//! The frame cores that the tests run.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rmauth_hdl::{FrameDesign, FrameDesignSpec, Role};
use rmauth_sim::Simulation;

pub(crate) const ENDS: [&str; 3] = ["tagger", "verifier", "cut-through"];

/// From words such as `pads w=64 l=32 max=21 verifier` or `ascon ethernet registers`.
pub(crate) fn design(words: &str) -> FrameDesign {
    let mut spec = FrameDesignSpec::default();
    for word in words.split(' ') {
        match word.split_once('=').unwrap_or((word, "")) {
            ("w", value) => spec.core.width = value.parse().ok(),
            ("l", value) => spec.scheme.tag_bits = value.parse().ok(),
            ("max", value) => spec.scheme.max_bytes = value.parse().ok(),
            ("tagger", _) => {}
            ("ethernet", _) => spec.scheme.ethernet = Some(true),
            ("registers", _) => spec.core.registers = Some(true),
            ("verifier" | "cut-through", _) => {
                spec.core.role = Some(Role::Verifier);
                spec.core.cut_through = Some(word == "cut-through");
            }
            _ => spec.scheme.key_source = Some(word.parse().unwrap()),
        }
    }
    spec.build().unwrap()
}

pub(crate) fn simulation(design: &FrameDesign) -> Simulation {
    Simulation::of(&design.clone().into()).unwrap()
}

/// Each core that can stand alone, at each of its widths.
pub(crate) const DATAPATHS: [&str; 6] =
    ["pads w=8", "pads w=16", "pads w=32", "pads w=64", "grain w=8", "grain w=16"];

/// Each stage around a core, at each width and as each end.
const WRAPPED: [&str; 15] = [
    "ascon w=8 max=9",
    "ascon w=16 max=21 cut-through",
    "ascon w=32 max=40",
    "ascon w=64 max=33 verifier",
    "ascon ethernet w=8 max=61 verifier",
    "ascon ethernet w=16 max=60",
    "ascon ethernet w=64 max=90",
    "pads ethernet w=8 l=8 max=63",
    "pads ethernet w=32 l=24 max=70",
    "pads ethernet w=32 l=128 max=64 verifier",
    "pads registers w=64 l=8 max=9",
    "pads registers w=8 l=16 max=5 verifier",
    "grain registers w=16 max=20",
    "ascon ethernet registers w=8 max=60",
    "ascon ethernet registers w=64 max=70 verifier",
];

/// Every datapath as each end of a link, and each stage around it.
pub(crate) fn variants() -> impl Iterator<Item = FrameDesign> {
    random_designs().into_iter().chain(WRAPPED.map(design))
}

/// Their sizes are random, but the same in every run.
fn random_designs() -> Vec<FrameDesign> {
    let tag_bytes = prop_oneof![select(&[1, 8, 16][..]), 1..=16usize];
    let sizes = (tag_bytes, prop_oneof![1..=9usize, 1..=70usize]);
    let mut runner = TestRunner::deterministic();
    let kinds = DATAPATHS.iter().flat_map(|datapath| ENDS.map(|end| (datapath, end)));
    let sized = |(datapath, end): (&&str, &str)| {
        let (tag_bytes, max) = sizes.new_tree(&mut runner).unwrap().current();
        let l = if datapath.starts_with("pads") { 8 * tag_bytes } else { 64 };
        design(&format!("{datapath} {end} l={l} max={max}"))
    };
    kinds.map(sized).collect()
}
