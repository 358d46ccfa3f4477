//! The register map, as the templates and the rig take it.

use minijinja::{Value, context};
use rmauth_hdl::{BusField, BusRegister, FrameDesign, registers};

pub(super) fn named(name: &str) -> &'static BusRegister {
    registers().iter().find(|it| it.name == name).expect("the map has this register")
}

/// What to write to KEY.
pub(super) fn key_word(byte: u8, is_last: bool) -> u64 {
    let bit = |name| named("KEY").fields.iter().find(|it| it.name == name).map(|it| it.bit);
    let (byte_at, last_at) = bit("BYTE").zip(bit("LAST")).expect("KEY has these fields");
    u64::from(byte) << byte_at | u64::from(is_last) << last_at
}

/// The registers that this core has, if any.
pub(super) fn facts(design: &FrameDesign) -> Value {
    let field = |&BusField { name, bit, width, meaning, .. }: &BusField| {
        let bits = if width == 1 { bit.to_string() } else { format!("{}:{bit}", bit + width - 1) };
        context! { name, bits, meaning, mask => format!("{:03x}", ((1_u64 << width) - 1) << bit) }
    };
    let register = |it: &BusRegister| {
        context! {
            name => it.name,
            address => format!("{:02x}", it.address),
            access => match (it.is_readable, it.is_writable) {
                (true, true) => "both",
                (true, false) => "read",
                (false, _) => "write",
            },
            meaning => it.meaning,
            fields => Value::from_iter(it.fields.iter().map(field)),
        }
    };
    let is_present = |it: &&BusRegister| {
        design.has_registers() && (design.scheme().is_ethernet() || !it.needs_ethernet)
    };
    Value::from_iter(registers().iter().filter(is_present).map(register))
}
