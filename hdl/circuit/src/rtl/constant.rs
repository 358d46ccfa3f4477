//! Values that are fixed when a design is built.

use rust_hdl_core::atom::AtomKind;
use rust_hdl_core::prelude::{Block, Logic};
use rust_hdl_core::probe::Probe;

use super::atom::{BLANK, View};
use crate::Word;

/// A value fixed when the design is built: a flag, a shift distance or a word.
pub struct Constant<T> {
    value: T,
    width: usize,
    pub(super) text: String,
    is_blank: bool,
}

impl<T: Clone> Constant<T> {
    pub(super) fn showing(value: T, word: &Word) -> Self {
        Self { value, width: word.bits(), text: word.value().to_str_radix(16), is_blank: false }
    }

    /// The value.
    pub fn val(&self) -> T {
        self.value.clone()
    }
}

impl Constant<bool> {
    /// An `if` on it keeps one branch alone.
    pub fn flag(value: bool) -> Self {
        Self::showing(value, &value.into())
    }
}

impl Constant<usize> {
    /// For shifts and `get_bit`.
    pub fn distance(value: usize) -> Self {
        Self::showing(value, &Word::new(value, 32))
    }
}

impl Constant<Word> {
    /// A word of any width.
    pub fn word(value: Word) -> Self {
        Self::showing(value.clone(), &value)
    }
}

/// A blank, to be replaced: it does not elaborate.
impl<T: Default> Default for Constant<T> {
    fn default() -> Self {
        Self { value: T::default(), width: 0, text: String::new(), is_blank: true }
    }
}

impl<T> Logic for Constant<T> {
    fn update(&mut self) {}
}

impl<T> Block for Constant<T> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        let (kind, width, text) = (AtomKind::Constant, self.width, &|| self.text.clone());
        let id = if self.is_blank { BLANK } else { 0 };
        probe.visit_atom(name, &View { kind, width, id, connected: true, text });
    }
}
