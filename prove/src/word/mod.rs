//! What is proved of a word core.

mod header;

use rmauth_hdl::Design;

use crate::Property;
use crate::plan::{Plan, verilog};

/// Cycles that a core's control may add to any wait.
const CONTROL_SLACK: usize = 8;

pub(crate) fn plan(design: &Design) -> Plan {
    Plan {
        header: header::header(design),
        sources: verilog![
            "." / "streams.v",
            "." / "key_status.v",
            "word" / "ports.v",
            "word" / "definition.v",
            "word" / "key_rules.v",
            "word" / "output_rules.v",
            "word" / "covers.v",
            "word" / "checks.v",
        ],
        properties: Property::OF_WORDS.into(),
        lemmas: Vec::new(),
        covers: &[
            ("stall", "a result waits for tready and is then taken"),
            ("full_rate", "three results come at the core's full rate"),
            ("key_change", "a key is offered with a message in flight, and then used"),
            ("recovery", "a result follows a malformed key and a good one"),
            ("both_results", "one result is zero and another is not"),
        ],
        // A mask's positions come from a counter, which is control.
        stored: &["ports.core.key_store.entry", "key_rules.entry"],
        workout: Box::new(|circuit, engine, deadline| {
            engine.steer(circuit.wire("workout")[0], deadline)
        }),
        // Two keys, and a few messages under each.
        depth: 2 * (design.key_beat_count() + patience(design) + CONTROL_SLACK)
            + design.cycles_per_tag(),
    }
}

/// Cycles after which a core that owes something is stuck.
fn patience(design: &Design) -> usize {
    design.cycles_per_tag() + design.latency() + CONTROL_SLACK
}
