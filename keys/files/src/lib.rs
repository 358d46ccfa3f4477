//! rmauth's output files. Each appears complete or not at all, and replaces nothing that the user
//! needs. This crate serves the other rmauth crates, and promises no stable interface.
//!
//! There are three ways to write: [`write_all`] for text that is at hand, a [`Draft`] for a long
//! or secret file, and a [`Folder`] for a run of outside tools. Each asks the one rule in `rule.rs`
//! before it replaces anything.

mod draft;
mod error;
mod folder;
mod named;
mod paths;
mod rule;

pub use draft::{Draft, abandon_drafts, write_all};
pub use error::{Error, Result};
pub use folder::{Folder, Job};
pub use named::{Named, is_input, set_named};
pub use paths::{head, resolve};
pub use rule::check_named;
