//! Drives yosys, nextpnr and the bitstream packers, and reads their reports.

mod build;
mod estimate;
mod explore;
mod tool;

pub use build::{
    Build, BuildError, BuildOptions, BuildReport, CriticalPath, Programmer, Target, ToolUsed,
    Usage, build,
};
pub use explore::{
    Closest, Effort, Exploration, ForgeryBound, FrameGoal, Goal, Point, explore, explore_frames,
};
pub use tool::{Tool, ToolError};
