//! The frame cores that the tests run.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rmauth_hdl::{FrameDesign, FrameDesignSpec, Role};
use rmauth_sim::Simulation;

pub(crate) const ENDS: [&str; 3] = ["tagger", "verifier", "cut-through"];

/// From words such as `pads w=64 l=32 max=21 verifier`.
pub(crate) fn design(words: &str) -> FrameDesign {
    let mut spec = FrameDesignSpec::default();
    for word in words.split(' ') {
        match word.split_once('=').unwrap_or((word, "")) {
            ("w", value) => spec.core.width = value.parse().ok(),
            ("l", value) => spec.scheme.tag_bits = value.parse().ok(),
            ("max", value) => spec.scheme.max_bytes = value.parse().ok(),
            ("tagger", _) => {}
            ("verifier" | "cut-through", _) => {
                spec.core.role = Some(Role::Verifier);
                spec.core.cut_through = Some(word == "cut-through");
            }
            _ => spec.scheme.keying = Some(word.parse().unwrap()),
        }
    }
    spec.build().unwrap()
}

pub(crate) fn simulation(design: &FrameDesign) -> Simulation {
    Simulation::of(&design.clone().into()).unwrap()
}

/// Each keying at each of its widths.
pub(crate) const DATAPATHS: [&str; 6] =
    ["pads w=8", "pads w=16", "pads w=32", "pads w=64", "grain w=8", "grain w=16"];

/// Every datapath as each end of a link, with sizes that are random but the same in every run.
pub(crate) fn random_designs(rounds: usize) -> Vec<FrameDesign> {
    let tag_bytes = prop_oneof![select(&[1, 8, 16][..]), 1..=16usize];
    let sizes = (tag_bytes, prop_oneof![1..=9usize, 1..=70usize]);
    let mut runner = TestRunner::deterministic();
    let kinds = DATAPATHS.iter().flat_map(|datapath| ENDS.map(|end| (datapath, end)));
    let sized = |(datapath, end): (&&str, &str)| {
        let (tag_bytes, max) = sizes.new_tree(&mut runner).unwrap().current();
        let l = if datapath.starts_with("pads") { 8 * tag_bytes } else { 64 };
        design(&format!("{datapath} {end} l={l} max={max}"))
    };
    kinds.cycle().take(rounds * DATAPATHS.len() * ENDS.len()).map(sized).collect()
}
