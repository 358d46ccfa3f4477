//! The stages that an option puts around a core. Each is proved with that core cut away.

mod ascon;
mod ethernet;
mod ethernet_runs;
mod registers;

use rmauth_hdl::FrameDesign;

use super::{filters, ports};
use crate::Property;
use crate::plan::{CoverSpec, Lemma, Plan, Runs, Sources, Wires, defines, verilog};
use crate::tour::Tour;
use crate::yosys::Part;

/// What a stage supplies. Its `sources` have the module `checks`.
struct Stage {
    name: &'static str,
    sources: Vec<(&'static str, &'static str)>,
    premises: &'static [Property],
    /// The cycles after which it is stuck.
    patience: usize,
    /// Their properties are the stage's.
    lemmas: Vec<Lemma>,
    covers: &'static [CoverSpec],
    /// For `payload`, if it moves the bytes of frames.
    runs: Option<Runs>,
}

const TOUR_TRAFFIC: usize = 2000;
/// Without the rules for the core, a stage's two sides part.
const RULES: Wires = &["impossible"];

const SHARED: Sources = verilog![
    "." / "streams.v",
    "." / "key_status.v",
    "frame" / "ports.v",
    "frame" / "traffic.vh",
    "frame" / "key_rules.v",
    "frame" / "fifo.v",
    "stage" / "cut.vh",
];

/// The plan for the design's outermost stage, if it has any, and the design inside that.
pub(super) fn outermost(design: &FrameDesign, depth: usize) -> Option<(Plan, FrameDesign)> {
    let (stage, inside) = (design.inside_registers().map(|it| (registers::stage(design), it)))
        .or_else(|| design.inside_ethernet().map(|it| (ethernet::stage(design), it)))
        .or_else(|| design.inside_ascon().map(|it| (ascon::stage(), it)))?;
    let sizes = [
        ("PATIENCE", stage.patience),
        ("CORE_KEY_BYTES", inside.scheme().key_bytes()),
        ("MOST_FRAMES", design.most_frames()),
    ];
    let options = [("CORE_PADS", inside.scheme().needs_pads()), ("CORE_FILTERS", filters(&inside))];
    let mut properties: Vec<Property> = stage.lemmas.iter().map(|it| it.property).collect();
    properties.dedup();
    // Two keys, each of which takes a few cycles a byte, and traffic under each.
    let tour_cycles = 2 * (4 * inside.scheme().key_bytes() + TOUR_TRAFFIC);
    let plan = Plan {
        name: stage.name,
        part: Part { depth, is_stage: true },
        header: ports(design) + &defines(&sizes, &options),
        sources: [SHARED, &stage.sources].concat(),
        properties,
        bounded: stage.runs.iter().map(|_| Property::Payload).collect(),
        runs: stage.runs,
        premises: stage.premises,
        assumptions: &[],
        lemmas: stage.lemmas,
        covers: stage.covers,
        stored: &[],
        workout: None,
        tour: Some(Box::new(move |checks| Tour::steered(checks, tour_cycles))),
        depth: 4 * stage.patience,
    };
    Some((plan, inside))
}
