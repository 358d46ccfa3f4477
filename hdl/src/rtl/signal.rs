//! Signals and constants that rust-hdl accepts as atoms.

use std::marker::PhantomData;

use num_bigint::BigUint;
use rust_hdl_core::ast::VerilogLiteral;
use rust_hdl_core::atom::{Atom, AtomKind};
use rust_hdl_core::constraint::PinConstraint;
use rust_hdl_core::direction::Direction;
use rust_hdl_core::probe::Probe;
use rust_hdl_core::signal::get_signal_id;
use rust_hdl_core::synth::VCDValue;
use rust_hdl_core::type_descriptor::{TypeDescriptor, TypeKind};

use super::{Block, Logic, Word, bit_cast};

/// What a signal can carry.
pub(crate) trait Value: Clone + PartialEq {
    fn to_word(&self) -> Word;
    fn from_word(word: Word) -> Self;
}

impl Value for Word {
    fn to_word(&self) -> Word {
        self.clone()
    }

    fn from_word(word: Word) -> Self {
        word
    }
}

impl Value for bool {
    fn to_word(&self) -> Word {
        Word::from(*self)
    }

    fn from_word(word: Word) -> Self {
        word.any()
    }
}

/// A wire or a port: assign `next`, read `val()`.
pub(crate) struct Signal<D: Direction, T: Value = bool> {
    pub(crate) next: T,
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
            connected: false,
            id: get_signal_id(),
            direction: PhantomData,
        }
    }

    /// Removes the signal from the design unless `present`.
    pub(crate) fn only_if(self, present: bool) -> Self {
        if present { self } else { Self::of_width(0) }
    }

    pub(crate) fn val(&self) -> T {
        self.value.clone()
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }
}

impl<D: Direction> Signal<D> {
    pub(crate) fn bit() -> Self {
        Self::of_width(1)
    }

    pub(super) fn rose(&self) -> bool {
        self.changed && self.value
    }
}

impl<D: Direction> Signal<D, Word> {
    pub(crate) fn word(width: usize) -> Self {
        Self::of_width(width)
    }
}

/// A top-level signal as a test bench sees it.
pub(crate) trait Port {
    fn drive(&mut self, value: Word);
    fn read(&self) -> Word;
}

impl<D: Direction, T: Value> Port for Signal<D, T> {
    fn drive(&mut self, value: Word) {
        self.next = T::from_word(value);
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

/// What a probe is shown. `Atom` has no room for a wide value, so it travels as text.
struct View<'a> {
    kind: AtomKind,
    width: usize,
    id: usize,
    connected: bool,
    text: &'a dyn Fn() -> String,
}

impl Atom for View<'_> {
    fn bits(&self) -> usize {
        self.width
    }

    fn connected(&self) -> bool {
        self.connected
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        self.kind
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor { name: "Word".into(), kind: TypeKind::Bits(self.width) }
    }

    fn vcd(&self) -> VCDValue {
        VCDValue::String((self.text)())
    }

    fn id(&self) -> usize {
        self.id
    }

    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}

pub(super) fn text_of(atom: &dyn Atom) -> String {
    match atom.vcd() {
        VCDValue::String(text) => text,
        _ => String::new(),
    }
}

pub(super) fn value_of(atom: &dyn Atom) -> Word {
    Word::new(BigUint::parse_bytes(text_of(atom).as_bytes(), 16).unwrap_or_default(), atom.bits())
}

/// A value fixed when the design is built: a flag, a shift distance or a word.
pub(crate) struct Constant<T> {
    value: T,
    width: usize,
    text: String,
}

impl<T: Clone> Constant<T> {
    fn showing(value: T, word: &Word) -> Self {
        Self { value, width: word.bits(), text: word.value().to_str_radix(16) }
    }

    pub(crate) fn val(&self) -> T {
        self.value.clone()
    }
}

impl Constant<bool> {
    pub(crate) fn flag(value: bool) -> Self {
        Self::showing(value, &value.into())
    }
}

impl Constant<usize> {
    pub(crate) fn distance(value: usize) -> Self {
        Self::showing(value, &Word::new(value, 32))
    }
}

impl Constant<Word> {
    pub(crate) fn word(value: Word) -> Self {
        Self::showing(value.clone(), &value)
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
        probe.visit_atom(name, &View { kind, width, id: 0, connected: true, text });
    }
}

/// In a field named `about`, makes its block a Verilog module.
pub(crate) type About = Constant<()>;

impl About {
    /// `comment` goes above the module.
    pub(crate) fn module(name: &str, comment: &str) -> Self {
        Self { value: (), width: 0, text: format!("{name}\n{comment}") }
    }
}
