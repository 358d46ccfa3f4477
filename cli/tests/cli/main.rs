//! The `rmauth` binary, run as a user runs it.

mod analyze;
mod bitstream;
mod device;
mod key_files;
mod linear_codes;
mod pad_safety;
mod runner;
mod typed_keys;
mod usage;
