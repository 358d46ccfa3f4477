//! What a kind of core supplies to the prover.

use crate::Property;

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
    pub(crate) properties: Vec<Property>,
    /// The name and the summary of each. The checks have a wire `cover_NAME`.
    pub(crate) covers: &'static [(&'static str, &'static str)],
    /// Wires, by their paths, whose values are data for whatever stores them.
    pub(crate) stored: &'static [&'static str],
    /// Cycles to search where no proof is found.
    pub(crate) depth: usize,
}

pub(crate) fn defines(sizes: &[(&str, usize)], options: &[(&str, bool)]) -> String {
    let sizes = sizes.iter().map(|(name, size)| format!("`define {name} {size}\n"));
    let options = options.iter().filter(|(_, chosen)| *chosen);
    sizes.chain(options.map(|(name, _)| format!("`define {name}\n"))).collect()
}
