//! The rust-hdl description of rmauth's cores, and Verilog from it.
