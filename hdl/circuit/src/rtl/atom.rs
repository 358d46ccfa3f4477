//! How signals and constants show themselves to rust-hdl's probes.

use num_bigint::BigUint;
use rust_hdl_core::ast::VerilogLiteral;
use rust_hdl_core::atom::{Atom, AtomKind};
use rust_hdl_core::constraint::PinConstraint;
use rust_hdl_core::synth::VCDValue;
use rust_hdl_core::type_descriptor::{TypeDescriptor, TypeKind};

use crate::Word;

/// The id of a field that was left at a `Default` which means nothing.
pub(super) const BLANK: usize = usize::MAX;

/// What a probe is shown. `Atom` has no room for a wide value, so it travels as text.
pub(super) struct View<'a> {
    pub(super) kind: AtomKind,
    pub(super) width: usize,
    pub(super) id: usize,
    pub(super) connected: bool,
    pub(super) text: &'a dyn Fn() -> String,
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

pub(super) fn is_blank(atom: &dyn Atom) -> bool {
    atom.id() == BLANK
}
