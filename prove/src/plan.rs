//! What a kind of core supplies to the prover.

use std::time::Instant;

use crate::Property;
use crate::circuit::{Circuit, Run};
use crate::engine::Engine;

/// Files of `verilog/`, by name and content.
macro_rules! verilog {
    ($($folder:literal / $name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/verilog/", $folder, "/", $name)))),*]
    };
}
pub(crate) use verilog;

/// Checks in Verilog, whose top module `checks` holds the module `core` amid all legal traffic.
pub(crate) struct Plan {
    /// Fits the checks to one design.
    pub(crate) header: String,
    pub(crate) sources: &'static [(&'static str, &'static str)],
    /// The checks have a wire `broken_NAME` for each.
    pub(crate) properties: Vec<Property>,
    /// What together implies each property. With none, it is proved as it stands.
    pub(crate) lemmas: Vec<Lemma>,
    /// The name and the summary of each. The checks have a wire `cover_NAME`.
    pub(crate) covers: &'static [(&'static str, &'static str)],
    /// Wires, by their paths, whose values are data for whatever stores them.
    pub(crate) stored: &'static [&'static str],
    pub(crate) workout: Workout,
    /// Cycles to search where no proof is found.
    pub(crate) depth: usize,
}

/// Makes a run to try random values on, and says which nodes must stay as they are in it.
pub(crate) type Workout =
    Box<dyn Fn(&Circuit, &Engine, Instant) -> Option<(Run, Vec<bool>)> + Sync>;

impl Plan {
    pub(crate) fn probes(&self, properties: &[Property]) -> Vec<(&'static str, &'static str)> {
        let lemmas = self.lemmas.iter().filter(|lemma| properties.contains(&lemma.property));
        lemmas.flat_map(|lemma| lemma.probes).copied().collect()
    }
}

pub(crate) struct Lemma {
    pub(crate) property: Property,
    /// The wire of the checks that must stay low.
    pub(crate) wire: &'static str,
    /// Wires inside the core to leave to the solver. One that is not there only costs time.
    pub(crate) loose: Vec<&'static str>,
    /// Wires of the checks to treat as data, though no input's data need reach them.
    pub(crate) wide: &'static [&'static str],
    /// Wires of the checks, each with the wire inside the core that it shows.
    pub(crate) probes: &'static [(&'static str, &'static str)],
    /// Whether it is proved by induction over a few cycles, and not by the engine alone.
    pub(crate) inductive: bool,
}

pub(crate) fn defines(sizes: &[(&str, usize)], options: &[(&str, bool)]) -> String {
    let sizes = sizes.iter().map(|(name, size)| format!("`define {name} {size}\n"));
    let options = options.iter().filter(|(_, chosen)| *chosen);
    sizes.chain(options.map(|(name, _)| format!("`define {name}\n"))).collect()
}
