//! Tests of boards, devices and pin files.

mod catalogue;
mod pins;
