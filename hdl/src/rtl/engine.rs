//! Runs a block in rust-hdl's own engine.

use std::collections::HashMap;

use rust_hdl_core::atom::Atom;
use rust_hdl_core::check_error::check_all;
use rust_hdl_core::probe::Probe;
use rust_hdl_core::simulate::simulate;

use super::signal::value_of;
use super::{Block, Word};
use crate::Error;

/// Far more delta cycles than the deepest combinational path takes.
const MAX_DELTAS: usize = 1000;

/// rust-hdl's checks for open signals, loops and driven inputs.
pub(crate) fn check(top: &mut impl Block) -> Result<(), Error> {
    top.connect_all();
    check_all(top).map_err(|fault| Error::Lowering(format!("{fault:?}")))
}

pub(crate) fn settle(top: &mut impl Block) -> Result<(), Error> {
    if simulate(top, MAX_DELTAS) {
        return Ok(());
    }
    Err(Error::Lowering("the logic does not settle".into()))
}

/// Reads signals anywhere in the hierarchy by their `$`-separated paths.
pub(crate) struct Sampler {
    slots: HashMap<String, usize>,
    values: Vec<Word>,
    path: Vec<String>,
}

impl Sampler {
    pub(crate) fn new(paths: impl IntoIterator<Item = String>) -> Self {
        let slots: HashMap<_, _> = paths.into_iter().zip(0..).collect();
        Self { values: vec![Word::default(); slots.len()], slots, path: Vec::new() }
    }

    /// The values, in the order of the paths.
    pub(crate) fn sample(&mut self, top: &impl Block) -> &[Word] {
        top.accept("", self);
        &self.values
    }
}

impl Probe for Sampler {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        let prefix = self.path.last().map_or(String::new(), |parent| match name {
            "io" => parent.clone(),
            _ => format!("{parent}{name}$"),
        });
        self.path.push(prefix);
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let prefix = self.path.last().map_or("", String::as_str);
        if let Some(&slot) = self.slots.get(&format!("{prefix}{name}")) {
            self.values[slot] = value_of(atom);
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.path.pop();
    }
}
