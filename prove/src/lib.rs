//! Proves a core's Verilog against the port rules and the golden model, with yosys and its ABC.
//!
//! The properties are in `verilog/`. Each is first tried as a few small lemmas, which look inside
//! the core at the wires that `probes.rs` names. If that fails, the core is judged by its ports
//! alone, so a wrong guess about its inside costs time and never gives a wrong answer.

mod abc;
mod error;
mod folder;
mod header;
mod model;
mod probes;
mod property;
mod prover;
mod report;
mod shape;
mod waveform;

pub use error::Error;
pub use property::Property;
pub use prover::{Options, prove};
pub use report::{Cover, Finding, Method, Outcome, Report};
