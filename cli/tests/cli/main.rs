//! The `rmauth` binary, run as a user runs it.

mod analyze;
mod bitstream;
mod boards;
mod build;
mod check_frames;
mod device;
mod engines;
mod examples;
mod explore;
mod frame_keys;
mod generate;
mod key_files;
mod linear_codes;
mod mock;
mod mutant;
mod pad_safety;
mod prove;
mod prove_broken;
mod prove_random;
mod readme;
mod runner;
mod sim;
mod stopping;
mod typed_keys;
mod usage;
mod users_files;
