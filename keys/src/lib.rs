//! Key files for rmauth that never hand out a pad twice.
