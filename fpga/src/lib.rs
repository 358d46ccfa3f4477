//! Drives yosys, nextpnr and the bitstream packers, and reads their reports.

mod build;
mod estimate;
mod explore;
mod tool;

pub use build::{
    Build, BuildError, BuildOptions, BuildReport, CriticalPath, Programmer, Target, ToolUsed,
    Usage, build,
};
pub use explore::{Closest, Effort, Exploration, ForgeryBound, Goal, Point, explore};
pub use tool::{Tool, ToolError};
