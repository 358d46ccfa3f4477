//! The simulator, the checker and the emitted Verilog, held against one another and other tools.

mod check;
mod check_dumps;
mod designs;
mod engines;
mod ethernet;
mod faults;
mod frame_answers;
mod frame_designs;
mod frame_faults;
mod frame_rates;
mod frame_rules;
mod frame_secrecy;
mod frame_traffic;
mod replay;
mod rules;
mod timing;
mod verilog;
