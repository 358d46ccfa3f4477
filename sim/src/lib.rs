//! Simulates rmauth's cores and scores waveforms against the golden model.

mod machine;
mod plane;
mod stepper;

pub use stepper::Stepper;
