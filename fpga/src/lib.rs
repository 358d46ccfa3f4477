//! Drives yosys, nextpnr and the bitstream packers for rmauth.
