//! The `rmauth` command.

fn main() {}
