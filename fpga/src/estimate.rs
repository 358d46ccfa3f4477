//! A core's size on an iCE40, counted from its structure without running a tool.

use rmauth_golden::Structure;
use rmauth_hdl::{Architecture, Design, Role};

/// The handshakes, the key loader and their share of the harness.
const CONTROL_CELLS: usize = 80;
const RAM_WIDTH: usize = 16;
/// The key store's rule: a key with fewer rows, or one that needs more RAMs, stays in flip-flops.
const MIN_RAM_ROWS: usize = 4;
const MAX_RAMS: usize = 30;

/// Of the core in its harness.
pub(crate) struct Estimate {
    /// The cells that compute the selected bits.
    pub(crate) datapath_cells: usize,
    pub(crate) cells: usize,
    pub(crate) rams: usize,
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

        let rams = lanes * variables.div_ceil(RAM_WIDTH);
        let (key_cells, rams) = if rows >= MIN_RAM_ROWS && rams <= MAX_RAMS {
            (2 * lanes, rams)
        } else {
            (rows * lanes * variables, 0)
        };
        let masker = tag_bits + lanes * depth;
        // A tagger gathers its tag, and the harness registers and sums it. A verifier takes one in.
        let result = if design.role() == Role::Tagger { tag_bits * 7 / 3 } else { 2 * tag_bits };
        let inputs = code.position_bits() + source_bits + tag_bits;
        let cells = CONTROL_CELLS + inputs + key_cells + datapath_cells + masker + result;
        Self { datapath_cells, cells, rams }
    }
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
