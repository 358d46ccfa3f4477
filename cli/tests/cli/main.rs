//! The `rmauth` binary, run as a user runs it.

mod analyze;
mod runner;
mod usage;
