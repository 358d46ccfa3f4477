//! A core's size and clock rate, reckoned from its structure without running a tool.

use rmauth_circuit::rtl::Memory;
use rmauth_constraints::{Family, Part};
use rmauth_golden::{Keying, Structure};
use rmauth_hdl::{Architecture, Design, FrameDesign, Result, Role, Storage};

/// A word core's handshakes, its key loader and their share of the harness.
const CONTROL_CELLS: usize = 80;
/// The width and depth of a block RAM at its widest, and its depth at its narrowest.
const ICE40_RAM: [usize; 3] = [16, 256, 2048];
const ECP5_RAM: [usize; 3] = [36, 512, 16384];
/// Ascon's rotations take long wires.
const ASCON_PACE: f64 = 0.9;
/// What each speed grade gains on the one before.
const GRADE_GAIN: f64 = 1.12;
const SLOWEST_GRADE: u8 = 6;

/// Of the core in its harness.
pub(crate) struct Estimate {
    /// The cells that no synthesis can save.
    pub(crate) datapath_cells: usize,
    pub(crate) cells: usize,
    /// The rows and the width of each.
    memories: Vec<(usize, usize)>,
    /// The clock rate, as a share of that of a core with two LUTs between registers.
    pace: f64,
}

impl Estimate {
    pub(crate) fn of(design: &Design) -> Self {
        let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
        let (source_bits, lanes, rows) =
            (code.source_bits(), design.lanes(), design.cycles_per_tag());
        // A short source leaves variables unused, and synthesis removes their logic.
        let variables = code.position_bits().min(source_bits);
        let (datapath_cells, depth) = match design.architecture() {
            Architecture::Pipeline => pipeline(variables, lanes, rows > 1),
            Architecture::Direct => {
                let degree = match code.structure() {
                    Structure::ReedMuller { degree, .. } => degree,
                    Structure::Matrix(_) => 1,
                };
                direct(source_bits, degree, lanes, rows > 1)
            }
        };

        let (key_cells, memories) = if design.has_key_in_ram() {
            (2 * lanes, vec![(rows, variables); lanes])
        } else {
            (rows * lanes * variables, Vec::new())
        };
        let masker = tag_bits + lanes * depth;
        // A tag is gathered, shown and taken by the harness, and at full rate has a skid buffer too.
        // A verifier takes one in, and compares it.
        let copies = match design.role() {
            Role::Tagger if rows == 1 => 5,
            Role::Tagger => 3,
            Role::Verifier => 2,
        };
        let ports = code.position_bits() + source_bits + (1 + copies) * tag_bits;
        let cells = CONTROL_CELLS + ports + key_cells + datapath_cells + masker;
        Self { datapath_cells, cells, memories, pace: 1.0 }
    }

    /// There are few enough frame cores to elaborate each. Most gates share a cell with the
    /// register that they feed.
    pub(crate) fn of_frames(design: &FrameDesign) -> Result<Self> {
        let Storage { flip_flops, memories, .. } = design.harness()?.storage();
        let (lone_gates_percent, mut pace) = match design.scheme().keying() {
            Keying::Pads => (15, 1.0),
            // Its feedback is a LUT deeper than anything in the other cores.
            Keying::Grain => (50, 0.7),
        };
        let cells = flip_flops * (100 + lone_gates_percent) / 100;
        if design.inside_ascon().is_some() {
            pace *= ASCON_PACE;
        }
        Ok(Self { datapath_cells: flip_flops, cells, memories, pace })
    }

    pub(crate) fn rams(&self, part: Part) -> usize {
        let family = part.device().family;
        self.memories.iter().map(|&(rows, width)| block_rams(rows, width, family)).sum()
    }

    /// A nominal figure for the device.
    pub(crate) fn mhz(&self, part: Part) -> f64 {
        let device = part.device();
        let at_slowest_grade = match (device.family, &device.name[..2]) {
            // An ECP5's block RAM is so slow to show a row that no logic is slower.
            (Family::Ecp5, _) if self.rams(part) > 0 => 135.0,
            (Family::Ecp5, _) => 230.0 * self.pace,
            (Family::Ice40, "hx") => 200.0 * self.pace,
            (Family::Ice40, "lp") => 135.0 * self.pace,
            (Family::Ice40, _) => 80.0 * self.pace,
        };
        let grades = part.speed_grade().map_or(0, |grade| grade - SLOWEST_GRADE);
        at_slowest_grade * GRADE_GAIN.powi(grades.into())
    }
}

/// A block RAM trades half its width for twice its depth.
fn block_rams(rows: usize, width: usize, family: Family) -> usize {
    let [widest, shallowest, deepest] = match family {
        Family::Ice40 => ICE40_RAM,
        // Its LUTs can be a small memory.
        Family::Ecp5 if rows <= Memory::MAX_SMALL_ROWS => return 0,
        Family::Ecp5 => ECP5_RAM,
    };
    let shapes = (0..=(deepest / shallowest).ilog2()).map(|it| (widest >> it, shallowest << it));
    shapes.map(|(bits, depth)| width.div_ceil(bits) * rows.div_ceil(depth)).min().unwrap_or(0)
}

/// Cells and pipeline stages of a butterfly and one multiplexer tree for each lane.
fn pipeline(variables: usize, lanes: usize, folded: bool) -> (usize, usize) {
    let (length, depth) = (1 << variables, 2 * variables.div_ceil(2));
    let travelling_position = if folded { variables * depth * 3 / 4 } else { 0 };
    (length * 3 / 2 + lanes * (length * 2 / 3 + travelling_position), depth)
}

/// Cells and pipeline stages of one tree of products for each lane.
fn direct(source_bits: usize, degree: usize, lanes: usize, folded: bool) -> (usize, usize) {
    // A LUT takes two linear terms, and only one of high degree.
    let products = source_bits * (degree + 1).min(4) / 4;
    let mut width = source_bits.div_ceil(if degree == 1 { 2 } else { 4 });
    let (mut lane, mut depth) = (products, 1);
    while width > 1 {
        width = width.div_ceil(4);
        (lane, depth) = (lane + width, depth + 1);
    }
    if folded { (lanes * lane, depth) } else { (source_bits + lanes * lane, depth + 1) }
}
