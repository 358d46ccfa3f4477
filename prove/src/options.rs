use std::path::PathBuf;
use std::time::Duration;

use crate::Property;

/// What to prove, and how hard to try.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// A file to prove in place of the Verilog that the design generates.
    pub verilog: Option<PathBuf>,
    /// The properties to prove.
    pub properties: Vec<Property>,
    /// Whether to look for the covers too.
    pub covers: bool,
    /// The solver's time for each property and each cover.
    pub timeout: Duration,
    /// The cycles to search where no proof is found. By default, enough for two keys.
    pub depth: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            verilog: None,
            properties: Property::ALL.into(),
            covers: true,
            timeout: Duration::from_secs(600),
            depth: None,
        }
    }
}
