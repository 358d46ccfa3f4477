//! `--registers`: an AXI4-Lite port, counters and a limit around any frame core.

mod map;

pub use map::{BusField, BusRegister, registers};
