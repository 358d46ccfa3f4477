//! What a kind of core supplies to the prover.

use std::time::Instant;

use crate::Property;
use crate::circuit::{Circuit, Run};
use crate::engine::Engine;
use crate::symbolic::Trial;
use crate::tour::Tour;
use crate::yosys::Part;

/// Files of `verilog/`, by name and content.
macro_rules! verilog {
    ($($folder:literal / $name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/verilog/", $folder, "/", $name)))),*]
    };
}
pub(crate) use verilog;

pub(crate) type Sources = &'static [(&'static str, &'static str)];
pub(crate) type Wires = &'static [&'static str];
/// Wires of the checks, each with the wire inside the core that it shows.
pub(crate) type Probes = &'static [(&'static str, &'static str)];

/// Checks in Verilog, whose top module `checks` holds the module `core` amid all legal traffic.
/// A core with stages has one plan for each, and a property is proved once all that list it are.
pub(crate) struct Plan {
    /// Begins the names of its files.
    pub(crate) name: &'static str,
    pub(crate) part: Part,
    /// Fits the checks to one design.
    pub(crate) header: String,
    pub(crate) sources: Vec<(&'static str, &'static str)>,
    /// The checks have a wire `broken_NAME` for each.
    pub(crate) properties: Vec<Property>,
    /// What is only shown in runs of fixed lengths and timing, and what plays those on the bare part.
    pub(crate) bounded: Vec<Property>,
    pub(crate) runs: Option<Runs>,
    /// The properties on which a stage's proofs and its core's rest.
    pub(crate) premises: &'static [Property],
    /// Each property that is proved on the assumption of one of this plan's, with that one.
    pub(crate) assumptions: &'static [(Property, Property)],
    /// What together implies each property. With none, it is proved as it stands.
    pub(crate) lemmas: Vec<Lemma>,
    pub(crate) covers: &'static [CoverSpec],
    /// Wires, by their paths, whose values are data for whatever stores them.
    pub(crate) stored: Wires,
    pub(crate) workout: Option<Workout>,
    /// If there is one, the covers are looked for in it alone: no search would find a right tag.
    pub(crate) tour: Option<Guide>,
    /// Cycles to search where no proof is found.
    pub(crate) depth: usize,
}

/// A cover. The checks have a wire `cover_NAME`.
pub(crate) struct CoverSpec {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    /// The properties that say nothing of a core in which it is never reached.
    pub(crate) guards: &'static [Property],
}

pub(crate) type Runs = Box<dyn Fn(&Circuit, Property, Instant) -> Trial + Sync>;

pub(crate) type Guide = Box<dyn Fn(&Circuit) -> Tour + Sync>;

/// Makes a run to try random values on, and says which nodes must stay as they are in it.
pub(crate) type Workout =
    Box<dyn Fn(&Circuit, &Engine, Instant) -> Option<(Run, Vec<bool>)> + Sync>;

impl Plan {
    /// The covers that guard one of its properties, or none.
    pub(crate) fn goals(&self) -> impl Iterator<Item = &'static CoverSpec> {
        let guards_one =
            |goal: &CoverSpec| goal.guards.iter().any(|it| self.properties.contains(it));
        self.covers.iter().filter(move |goal| goal.guards.is_empty() || guards_one(goal))
    }

    pub(crate) fn probes(&self) -> Vec<(&'static str, &'static str)> {
        let lemmas = self.lemmas.iter().filter(|lemma| self.properties.contains(&lemma.property));
        let mut probes: Vec<_> = lemmas.flat_map(|lemma| lemma.probes).copied().collect();
        probes.sort_unstable();
        probes.dedup();
        probes
    }
}

pub(crate) struct Lemma {
    pub(crate) property: Property,
    /// The wire of the checks that must stay low.
    pub(crate) wire: &'static str,
    /// Wires inside the core, or of the checks, to leave to the solver. One that is not there only costs time.
    pub(crate) loose: Vec<&'static str>,
    /// Wires of the checks to treat as data, though no input's data need reach them.
    pub(crate) wide: Wires,
    pub(crate) probes: Probes,
    /// Whether it is proved by induction over a few cycles, and not by the engine alone.
    pub(crate) inductive: bool,
    /// The cycles that such an induction assumes in its step, and searches for its base.
    pub(crate) cycles: usize,
}

impl Lemma {
    pub(crate) fn new(property: Property, wire: &'static str, loose: &[Wires]) -> Self {
        // Pipelines flush within 16 cycles, and a count that is worked out byte by byte comes round.
        let (loose, cycles) = (loose.concat(), 16);
        Self { property, wire, loose, wide: &[], probes: &[], inductive: false, cycles }
    }

    /// For data that must stay as it was a cycle ago.
    pub(crate) fn steady(property: Property, wire: &'static str, loose: &[Wires]) -> Self {
        Self {
            inductive: true,
            cycles: 2,
            wide: &["any_keep", "any_core_keep", "any_pad"],
            ..Self::new(property, wire, loose)
        }
    }
}

pub(crate) fn defines(sizes: &[(&str, usize)], options: &[(&str, bool)]) -> String {
    let sizes = sizes.iter().map(|(name, size)| format!("`define {name} {size}\n"));
    let options = options.iter().filter(|(_, chosen)| *chosen);
    sizes.chain(options.map(|(name, _)| format!("`define {name}\n"))).collect()
}
