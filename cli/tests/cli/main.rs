//! The `rmauth` binary, run as a user runs it.

mod runner;
mod usage;
