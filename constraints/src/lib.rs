//! FPGA devices, boards and pin files for rmauth.
