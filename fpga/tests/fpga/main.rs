//! Tests of the tool flow.

mod tool;
