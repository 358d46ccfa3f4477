//! The hardware. [`core`] shows how the blocks connect.

mod comparator;
mod core;
mod datapath;
mod encoder;
mod evaluator;
mod harness;
mod intake;
mod key_checker;
mod key_loader;
mod key_store;
mod masker;
mod outlet;
mod selector;
mod shape;

pub(crate) use core::{CORE, Core};
pub(crate) use harness::Harness;
pub(crate) use shape::Shape;
