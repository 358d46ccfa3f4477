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
mod error;
mod faults;
mod machine;
mod pins;
mod plane;
mod report;
mod run;
mod score;
mod sliced;
mod stepper;
mod wave;

pub use check::Trace;
pub use error::{Error, Result};
pub use faults::{Coverage, Escape, Fault};
pub use report::{Counts, Mismatch, Outcome, Violation};
pub use run::{Engine, Options, Progress, Simulation};
pub use stepper::Stepper;
