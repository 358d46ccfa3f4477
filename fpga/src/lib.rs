//! Drives yosys, nextpnr and the bitstream packers, and reads their reports.

mod tool;

pub use tool::{Tool, ToolError};
