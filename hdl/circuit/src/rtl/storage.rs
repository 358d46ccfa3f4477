//! The two blocks that hold state. Neither has a reset of its own.

use super::signal::Value;
use super::*;

pub(super) const REGISTER: &str = "register";
pub(super) const MEMORY: &str = "memory";

/// Flip-flops on the rising clock edge.
#[derive(LogicBlock)]
pub struct Register<T: Value = bool> {
    about: About,
    starts_at_zero: Constant<bool>,
    /// The clock.
    pub clock: Signal<In>,
    /// The value after the next edge.
    pub d: Signal<In, T>,
    /// The value now.
    pub q: Signal<Out, T>,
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
    pub fn initially_zero(self) -> Self {
        Self { starts_at_zero: Constant::flag(true), ..self }
    }

    /// Removes the register from the design unless `present`.
    pub fn only_if(self, present: bool) -> Self {
        if present { self } else { Self::of_width(0) }
    }
}

/// One bit, or for a word a blank that must be replaced: it does not elaborate.
impl<T: Value> Default for Register<T> {
    fn default() -> Self {
        Self { d: Signal::default(), q: Signal::default(), ..Self::of_width(0) }
    }
}

impl Register {
    /// One flip-flop.
    pub fn bit() -> Self {
        Self::of_width(1)
    }
}

impl Register<Word> {
    /// `width` flip-flops.
    pub fn word(width: usize) -> Self {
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

/// A memory with one port to write and one to read. What a read gives is not defined while
/// its row is being written.
#[derive(Default, LogicBlock)]
pub struct Memory {
    about: About,
    rows: Constant<usize>,
    /// The clock of both ports.
    pub clock: Signal<In>,
    /// Stores `d` in the row `write_address`.
    pub write: Signal<In>,
    /// The row to write.
    pub write_address: Signal<In, Word>,
    /// What to write.
    pub d: Signal<In, Word>,
    /// Loads `q` from the row `read_address`.
    pub read: Signal<In>,
    /// The row to read.
    pub read_address: Signal<In, Word>,
    /// The row that was last read.
    pub q: Signal<Out, Word>,
    _contents: Vec<Word>,
}

impl Memory {
    /// A memory of more rows is a block RAM, which is slow to show a row. Synthesis places a
    /// smaller one as it sees fit.
    pub const MAX_SMALL_ROWS: usize = 64;

    /// `rows` words of `width` bits.
    pub fn new(rows: usize, width: usize) -> Self {
        Self {
            about: About::module(MEMORY, ""),
            rows: Constant::distance(rows),
            write_address: Signal::word(index_bits(rows)),
            d: Signal::word(width),
            read_address: Signal::word(index_bits(rows)),
            q: Signal::word(width),
            _contents: vec![Word::zeros(width); rows],
            ..Self::default()
        }
    }
}

impl Logic for Memory {
    fn update(&mut self) {
        if !self.clock.rose() {
            return;
        }
        let row = |address: Word| usize::try_from(address.value()).unwrap_or(usize::MAX);
        if self.read.val() {
            self.q.next =
                self._contents.get(row(self.read_address.val())).cloned().unwrap_or_default();
        }
        if self.write.val()
            && let Some(row) = self._contents.get_mut(row(self.write_address.val()))
        {
            *row = self.d.val();
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }
}
