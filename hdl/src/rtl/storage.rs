//! The two blocks that hold state. Neither has a reset of its own.

use super::signal::Value;
use super::*;

pub(super) const REGISTER: &str = "register";
pub(super) const MEMORY: &str = "memory";

/// Flip-flops on the rising clock edge.
#[derive(LogicBlock)]
pub(crate) struct Register<T: Value = bool> {
    about: About,
    starts_at_zero: Constant<bool>,
    pub(crate) clock: Signal<In>,
    pub(crate) d: Signal<In, T>,
    pub(crate) q: Signal<Out, T>,
}

impl<T: Value> Register<T> {
    fn of_width(width: usize) -> Self {
        Self {
            about: About::module(REGISTER, ""),
            starts_at_zero: Constant::flag(false),
            clock: Signal::bit(),
            d: Signal::of_width(width),
            q: Signal::of_width(width),
        }
    }

    /// Gives it an initial value. That is for making a reset, never for a core.
    pub(crate) fn initially_zero(self) -> Self {
        Self { starts_at_zero: Constant::flag(true), ..self }
    }

    /// Removes the register from the design unless `present`.
    pub(crate) fn only_if(self, present: bool) -> Self {
        if present { self } else { Self::of_width(0) }
    }
}

impl Register {
    pub(crate) fn bit() -> Self {
        Self::of_width(1)
    }
}

impl Register<Word> {
    pub(crate) fn word(width: usize) -> Self {
        Self::of_width(width)
    }
}

impl<T: Value> Logic for Register<T> {
    fn update(&mut self) {
        if self.clock.rose() {
            self.q.next = self.d.val();
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }
}

/// A single-port block RAM with a registered output. Never read and write in the same cycle.
#[derive(LogicBlock)]
pub(crate) struct Memory {
    about: About,
    rows: Constant<usize>,

    pub(crate) clock: Signal<In>,
    pub(crate) address: Signal<In, Word>,
    pub(crate) write: Signal<In>,
    pub(crate) read: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    _contents: Vec<Word>,
}

impl Memory {
    pub(crate) fn new(rows: usize, width: usize) -> Self {
        Self {
            about: About::module(MEMORY, ""),
            rows: Constant::distance(rows),

            clock: Signal::bit(),
            address: Signal::word(index_bits(rows)),
            write: Signal::bit(),
            read: Signal::bit(),
            d: Signal::word(width),
            q: Signal::word(width),
            _contents: vec![Word::zeros(width); rows],
        }
    }
}

impl Logic for Memory {
    fn update(&mut self) {
        let address = usize::try_from(self.address.val().value()).unwrap_or(usize::MAX);
        if let Some(row) = self._contents.get_mut(address).filter(|_| self.clock.rose()) {
            if self.read.val() {
                self.q.next = row.clone();
            }
            if self.write.val() {
                *row = self.d.val();
            }
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }
}
