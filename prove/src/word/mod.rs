//! What is proved of a word core.

mod header;

use rmauth_hdl::Design;

use crate::Property;
use crate::plan::{CoverSpec, Plan, verilog};
use crate::yosys::Part;

/// Cycles that a core's control may add to any wait.
const CONTROL_SLACK: usize = 8;

#[rustfmt::skip]
const COVERS: &[CoverSpec] = &[
    CoverSpec { name: "stall", summary: "a result waits for tready and is then taken", guards: &Property::OF_WORDS },
    CoverSpec { name: "full_rate", summary: "three results come at the core's full rate", guards: &[] },
    CoverSpec { name: "key_change", summary: "a key is offered with a message in flight, and then used", guards: &[] },
    CoverSpec { name: "recovery", summary: "a result follows a malformed key and a good one", guards: &[] },
    CoverSpec { name: "both_results", summary: "one result is zero and another is not", guards: &[] },
];

pub(crate) fn plan(design: &Design) -> Plan {
    Plan {
        name: "checks",
        part: Part::default(),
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
        ]
        .into(),
        properties: Property::OF_WORDS.into(),
        bounded: Vec::new(),
        runs: None,
        premises: &[],
        assumptions: &[],
        lemmas: Vec::new(),
        covers: COVERS,
        // A mask's positions come from a counter, which is control.
        stored: &["ports.core.key_store.entry", "key_rules.entry"],
        workout: Some(Box::new(|circuit, engine, deadline| {
            engine.steer(circuit.wire("workout")[0], deadline)
        })),
        tour: None,
        // Two keys, and a few messages under each.
        depth: 2 * (design.key_beat_count() + patience(design) + CONTROL_SLACK)
            + design.cycles_per_tag(),
    }
}

/// Cycles after which a core that owes something is stuck.
fn patience(design: &Design) -> usize {
    design.cycles_per_tag() + design.latency() + CONTROL_SLACK
}
