use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// What a build measured.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BuildReport {
    /// The top module. The files in the folder are named after it.
    pub top: String,
    /// The placer's seed.
    pub seed: u32,
    /// Logic cells, the wrapper's included. On an ECP5, LUTs or flip-flops, whichever are more.
    pub cells: Usage,
    /// Block RAMs.
    pub rams: Usage,
    /// The highest clock rate, by nextpnr's timing analysis.
    pub mhz: f64,
    /// The rate that had to be reached.
    pub required_mhz: Option<f64>,
    /// The path that limits the clock rate.
    pub critical_path: CriticalPath,
    /// The tools, in the order in which they run.
    pub tools: Vec<ToolUsed>,
    /// The file to load into a board.
    #[serde(skip)]
    pub bitstream: Option<PathBuf>,
}

/// How much of one resource a design takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Usage {
    /// By the design.
    pub used: usize,
    /// In the device.
    pub available: usize,
}

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { used, available } = *self;
        write!(f, "{used} of {available} ({}%)", (100 * used).div_ceil(available.max(1)))
    }
}

/// The slowest path from one register to another.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CriticalPath {
    /// The register or RAM where it starts.
    pub from: String,
    /// The register or RAM where it ends.
    pub to: String,
    /// Nanoseconds in cells.
    pub logic_ns: f64,
    /// Nanoseconds on wires.
    pub routing_ns: f64,
}

/// One external program of a build.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ToolUsed {
    /// Its usual name.
    pub name: String,
    /// Where it was found.
    pub path: String,
    /// What it says of its version, if it can.
    pub version: Option<String>,
}

impl fmt::Display for ToolUsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_number = |word: &&str| word.contains('.') && word.contains(char::is_numeric);
        let mut words = self.version.iter().flat_map(|line| line.split([' ', '(', ')']));
        match words.find(is_number) {
            Some(number) => write!(f, "{} {}", self.name, number.trim_start_matches("nextpnr-")),
            None => f.write_str(&self.name),
        }
    }
}
