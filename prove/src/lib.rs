//! Proves a core's Verilog against the port rules and the golden model.
//!
//! The properties are in `verilog/`. yosys parses them and the core, and `engine` decides them.
//! What it leaves open goes to ABC. A frame core's data is checked by `symbolic` runs instead.
//! A failure is reported only once its run has been simulated.

mod abc;
mod agenda;
mod bdd;
mod circuit;
mod engine;
mod error;
mod folder;
mod frame;
mod induction;
mod options;
mod plan;
mod property;
mod prover;
mod report;
mod solver;
mod stages;
mod symbolic;
mod tour;
mod waveform;
mod word;
mod yosys;

pub use agenda::Status;
pub use error::Error;
pub use options::Options;
pub use property::Property;
pub use prover::{prove, prove_any};
pub use report::{Cover, Extent, Finding, Method, Outcome, Partial, Report};
