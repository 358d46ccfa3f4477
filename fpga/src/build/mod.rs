//! From a design to a placed and routed FPGA.

mod error;
mod netlist;
mod nextpnr;
mod plan;
mod programmer;
mod report;
mod target;
mod toolchain;

use std::path::Path;

pub use error::BuildError;
pub(crate) use plan::Plan;
pub use programmer::Programmer;
pub use report::{BuildReport, CriticalPath, ToolUsed, Usage};
use rmauth_constraints::Frequency;
use rmauth_hdl::Design;
pub use target::Target;
pub(crate) use toolchain::Toolchain;

use crate::estimate::Estimate;

/// A datapath this many times the device is refused unbuilt: yosys would take hours to agree.
const HOPELESS_FILL: usize = 4;

/// How to place and route.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BuildOptions {
    /// The placer's seed. The same seed and tools give the same result.
    pub seed: u32,
    /// The least clock rate that passes. A board must reach its own clock's rate too.
    pub frequency: Option<Frequency>,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self { seed: 1, frequency: None }
    }
}

/// Synthesises, places and routes `design` in `folder`, and for a board packs a bitstream.
///
/// The sources, the logs and a `build.sh` that repeats the flow stay in `folder`. `progress` is
/// told each tool's name as it starts. A build that fails leaves no bitstream.
pub fn build(
    design: &Design,
    target: &Target,
    options: BuildOptions,
    folder: &Path,
    progress: &dyn Fn(&str),
) -> Result<BuildReport, BuildError> {
    let (part, cells) = (target.part(), Estimate::of(design).datapath_cells);
    let available = part.device().cells;
    if cells > HOPELESS_FILL * available {
        let reason = format!("it needs an estimated {cells} logic cells and there are {available}");
        return Err(BuildError::DoesNotFit { part, reason });
    }
    let tools = Toolchain::find(target)?;
    Plan::new(design, target, options, &tools)?.run(folder, progress)
}
