//! Tests of boards, devices and pin files.

mod boards;
mod pins;
