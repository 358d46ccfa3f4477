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
use std::time::Duration;

pub use error::BuildError;
pub(crate) use plan::Plan;
pub use programmer::Programmer;
pub use report::{BuildReport, CriticalPath, ToolUsed, Usage};
use rmauth_constraints::{Frequency, Part};
use rmauth_hdl::{AnyDesign, Design};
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
    /// How long each tool may run.
    pub time_limit: Option<Duration>,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self { seed: 1, frequency: None, time_limit: None }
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
    Build::new(&design.clone().into(), target, options)?.run(folder, progress)
}

/// A build of any design, with its tools found and nothing yet written.
pub struct Build(Plan);

impl Build {
    /// Plans what [`build`] does.
    pub fn new(
        design: &AnyDesign,
        target: &Target,
        options: BuildOptions,
    ) -> Result<Self, BuildError> {
        if let AnyDesign::Word(design) = design {
            refuse_if_hopeless(design, target.part())?;
        }
        let tools = Toolchain::find(target, options.time_limit)?;
        Plan::new(design, target, options, &tools).map(Self)
    }

    /// Claims a name in the folder for a file or folder that the caller makes afterwards.
    pub fn reserve(&mut self, name: &str) {
        self.0.reserved.push(name.into());
    }

    /// The name of each file that the build replaces, and its text unless a tool makes it.
    pub fn files(&self) -> Vec<(String, Option<String>)> {
        self.0.entries()
    }

    /// Runs the tools in `folder`. It replaces no file there that a build did not write.
    pub fn run(&self, folder: &Path, progress: &dyn Fn(&str)) -> Result<BuildReport, BuildError> {
        self.0.run(folder, progress)
    }
}

fn refuse_if_hopeless(design: &Design, part: Part) -> Result<(), BuildError> {
    let (cells, available) = (Estimate::of(design).datapath_cells, part.device().cells);
    if cells > HOPELESS_FILL * available {
        let reason = format!("it needs an estimated {cells} logic cells and there are {available}");
        return Err(BuildError::DoesNotFit { part, reason });
    }
    Ok(())
}
