//! Runs a block in rust-hdl's own engine.

use std::collections::HashMap;

use rust_hdl_core::atom::Atom;
use rust_hdl_core::check_error::check_all;
use rust_hdl_core::probe::Probe;

use super::atom::value_of;
use super::{Block, Pin, Top, Word};
use crate::{Error, Result, Tap};

/// Far more delta cycles than the deepest combinational path takes.
const MAX_DELTAS: usize = 1000;

/// A slow simulation that runs the blocks' `update` methods as Rust, and so owes nothing to
/// elaboration.
pub struct Interpreter {
    top: Box<dyn Top>,
    sampler: Sampler,
    /// Walking the hierarchy is slow, so it is done only for signals that are not ports.
    has_inner_taps: bool,
}

impl Interpreter {
    /// Runs rust-hdl's checks for open signals, loops and driven inputs. Registers start at zero.
    /// `taps` come from the block's netlist.
    pub fn new(mut top: Box<dyn Top>, taps: &[Tap]) -> Result<Self> {
        top.each_pin(&mut String::new(), &mut |_, pin| {
            if pin.is_input() {
                pin.drive(Word::default());
            }
        });
        top.connect_all();
        check_all(&*top).map_err(|fault| Error(format!("{fault:?}")))?;
        let sampler = Sampler::new(taps.iter().map(|tap| tap.origin.clone()));
        Ok(Self { top, sampler, has_inner_taps: taps.iter().any(|tap| tap.block.is_some()) })
    }

    /// Drives each input from `input`, by its tap's index. Returns every tap's value just before
    /// the clock edge, and then clocks.
    pub fn cycle(&mut self, mut input: impl FnMut(usize) -> Word) -> Result<&[Word]> {
        self.each_port(|pin, tap, _| {
            if pin.is_input() {
                pin.drive(input(tap));
            }
        });
        self.settle(false)?;
        if self.has_inner_taps {
            self.top.accept("", &mut self.sampler);
        } else {
            self.each_port(|pin, _, value| *value = pin.read());
        }
        self.settle(true)?;
        Ok(&self.sampler.values)
    }

    fn each_port(&mut self, mut visit: impl FnMut(&mut dyn Pin, usize, &mut Word)) {
        let Sampler { slots, values, .. } = &mut self.sampler;
        self.top.each_pin(&mut String::new(), &mut |path, pin| {
            if let Some(&tap) = slots.get(path) {
                visit(pin, tap, &mut values[tap]);
            }
        });
    }

    fn settle(&mut self, clock: bool) -> Result<()> {
        self.top.each_pin(&mut String::new(), &mut |path, pin| {
            if path == "clock" {
                pin.drive(clock.into());
            }
        });
        let is_settled = (0..MAX_DELTAS).any(|_| {
            self.top.update_all();
            !self.top.has_changed()
        });
        is_settled.then_some(()).ok_or_else(|| Error("the logic does not settle".into()))
    }
}

/// Reads signals anywhere in the hierarchy by their `$`-separated paths.
struct Sampler {
    slots: HashMap<String, usize>,
    values: Vec<Word>,
    path: Vec<String>,
}

impl Sampler {
    fn new(paths: impl IntoIterator<Item = String>) -> Self {
        let slots: HashMap<_, _> = paths.into_iter().zip(0..).collect();
        Self { values: vec![Word::default(); slots.len()], slots, path: Vec::new() }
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
