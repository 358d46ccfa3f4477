//! A run to try random traffic on. It finds most faults of control long before ABC's search would.

use crate::circuit::{Circuit, Run};

/// Cycles that a core may take to start on a key, and cycles of traffic after it.
const MAX_DELAY: usize = 40;
const TRAFFIC: usize = 500;

/// Loads one key and makes no reset. The nodes for that are fixed, and all others are left open.
pub(super) fn workout(circuit: &Circuit, key_bytes: usize) -> Option<(Run, Vec<bool>)> {
    let [reset, last, valid] =
        ["any_reset", "any_key_last", "any_key_valid"].map(|it| circuit.wire(it)[0].node());
    let mut fixed = vec![false; circuit.nodes.len()];
    [reset, last, valid].into_iter().for_each(|node| fixed[node] = true);
    let run = |delay: usize| {
        let mut cycles = vec![vec![valid]; delay + key_bytes];
        cycles.push(vec![last.min(valid), last.max(valid)]);
        cycles.resize(cycles.len() + TRAFFIC, Vec::new());
        Run(cycles)
    };
    let loads = |run: &Run| run.clone().until(circuit, circuit.wire("key_is_good")[0]).is_some();
    Some(((0..=MAX_DELAY).map(run).find(loads)?, fixed))
}
