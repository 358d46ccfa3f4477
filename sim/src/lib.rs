//! Simulates rmauth's cores and scores waveforms against the golden model.
//!
//! ```
//! use rmauth_hdl::DesignSpec;
//! use rmauth_sim::{Options, Simulation};
//!
//! let simulation = Simulation::new(&DesignSpec::preset("demo")?.build()?)?;
//! let mut options = Options::default();
//! options.cycles = 10_000;
//! let outcome = simulation.random(&options, None, &|_, _| {})?;
//! assert_eq!(outcome.violation, None);
//! # Ok::<(), rmauth_sim::Error>(())
//! ```

mod check;
mod counts;
mod engine;
mod error;
mod faults;
mod frame;
mod kind;
mod plane;
mod ports;
mod random;
mod report;
mod run;
mod scorer;
mod simulation;
mod stepper;
mod wave;
mod word;

pub use check::Trace;
pub use counts::{AsconCounts, Counts, EthernetCounts, FrameCounts, RegisterCounts};
pub use engine::{Engine, Fault};
pub use error::{Error, Result};
pub use faults::{Coverage, Escape};
pub use frame::Exchange;
pub use report::{Mismatch, Outcome, Violation};
pub use run::{Options, Progress};
pub use simulation::Simulation;
pub use stepper::Stepper;
