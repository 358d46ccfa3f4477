//! Drives yosys, nextpnr and the bitstream packers, and reads their reports.

mod build;
mod tool;

pub use build::{
    BuildError, BuildOptions, BuildReport, CriticalPath, Programmer, Target, ToolUsed, Usage, build,
};
pub use tool::{Tool, ToolError};
