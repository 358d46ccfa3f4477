//! Signals that rust-hdl accepts as atoms.

use std::marker::PhantomData;

use rust_hdl_core::atom::AtomKind;
use rust_hdl_core::direction::Direction;
use rust_hdl_core::prelude::{Block, Logic};
use rust_hdl_core::probe::Probe;
use rust_hdl_core::signal::get_signal_id;

use super::atom::{BLANK, View};
use crate::word::{Word, bit_cast};

/// What a signal can carry.
pub trait Value: Clone + PartialEq {
    /// The width, where the type fixes it.
    const WIDTH: Option<usize>;
    fn to_word(&self) -> Word;
    fn from_word(word: Word) -> Self;
}

impl Value for Word {
    const WIDTH: Option<usize> = None;

    fn to_word(&self) -> Word {
        self.clone()
    }

    fn from_word(word: Word) -> Self {
        word
    }
}

impl Value for bool {
    const WIDTH: Option<usize> = Some(1);

    fn to_word(&self) -> Word {
        Word::from(*self)
    }

    fn from_word(word: Word) -> Self {
        word.any()
    }
}

/// A wire or a port: assign `next`, read `val()`.
pub struct Signal<D: Direction, T: Value = bool> {
    /// What the signal is assigned.
    pub next: T,
    value: T,
    width: usize,
    changed: bool,
    connected: bool,
    id: usize,
    direction: PhantomData<D>,
}

impl<D: Direction, T: Value> Signal<D, T> {
    pub(super) fn of_width(width: usize) -> Self {
        let value = T::from_word(Word::zeros(width));
        Self {
            next: value.clone(),
            value,
            width,
            changed: false,
            // A signal that does not exist needs no driver.
            connected: width == 0,
            id: get_signal_id(),
            direction: PhantomData,
        }
    }

    /// Removes the signal from the design unless `present`.
    #[must_use]
    pub fn only_if(self, present: bool) -> Self {
        if present { self } else { Self::of_width(0) }
    }

    /// What the signal carries.
    pub fn val(&self) -> T {
        self.value.clone()
    }

    /// Zero if the signal does not exist.
    pub fn width(&self) -> usize {
        self.width
    }
}

impl<D: Direction> Signal<D> {
    /// One bit.
    pub fn bit() -> Self {
        Self::of_width(1)
    }

    pub(super) fn rose(&self) -> bool {
        self.changed && self.value
    }
}

impl<D: Direction> Signal<D, Word> {
    /// `width` bits.
    pub fn word(width: usize) -> Self {
        Self::of_width(width)
    }
}

/// One bit, or for a word a blank that must be replaced: it does not elaborate.
impl<D: Direction, T: Value> Default for Signal<D, T> {
    fn default() -> Self {
        T::WIDTH.map_or_else(|| Self { id: BLANK, ..Self::of_width(0) }, Self::of_width)
    }
}

/// A top-level signal as a test bench sees it.
pub trait Pin {
    /// Assigns it.
    fn drive(&mut self, value: Word);
    /// What it carries.
    fn read(&self) -> Word;
    /// Zero if it does not exist.
    fn width(&self) -> usize;
    /// Otherwise it is an output.
    fn is_input(&self) -> bool;
}

impl<D: Direction, T: Value> Pin for Signal<D, T> {
    fn width(&self) -> usize {
        self.width
    }

    fn is_input(&self) -> bool {
        D::KIND == AtomKind::InputParameter
    }

    fn drive(&mut self, value: Word) {
        (self.next, self.connected) = (T::from_word(value), true);
    }

    fn read(&self) -> Word {
        self.value.to_word()
    }
}

impl<D: Direction, T: Value> Logic for Signal<D, T> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.connected = true;
    }
}

impl<D: Direction, T: Value> Block for Signal<D, T> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.changed = false;
        if self.next != self.value {
            let fitted = T::from_word(bit_cast(self.next.to_word(), self.width));
            self.changed = fitted != self.value;
            self.next = fitted.clone();
            self.value = fitted;
        }
    }

    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        let value = || self.read().value().to_str_radix(16);
        let (width, id, connected) = (self.width, self.id, self.connected);
        probe.visit_atom(name, &View { kind: D::KIND, width, id, connected, text: &value });
    }
}
