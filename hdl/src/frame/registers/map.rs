//! The one description of the register map. The hardware, the datasheet and the C header all
//! come from it.

/// One 32-bit register of a core with `--registers`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusRegister {
    /// Such as `LIMIT_LOW`.
    pub name: &'static str,
    /// In bytes.
    pub address: u8,
    /// Otherwise it reads as zero.
    pub is_readable: bool,
    /// Otherwise a write gets SLVERR.
    pub is_writable: bool,
    /// It reads as zero in a core without `--ethernet`.
    pub needs_ethernet: bool,
    /// What it holds or does, in whole sentences.
    pub meaning: &'static str,
    /// Empty if the register is one number.
    pub fields: &'static [BusField],
}

/// Some bits of a [`BusRegister`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusField {
    /// Such as `KEY_LOADED`.
    pub name: &'static str,
    /// Its lowest bit.
    pub bit: u8,
    /// In bits.
    pub width: u8,
    /// What it holds or does, in whole sentences.
    pub meaning: &'static str,
}

/// The registers of a core with `--registers`, by address. Every other address reads as zero.
pub fn registers() -> &'static [BusRegister] {
    &MAP
}

const MAP: [BusRegister; 12] = [
    STATUS,
    KEY,
    LIMIT_LOW,
    LIMIT_HIGH,
    NUMBER_LOW,
    NUMBER_HIGH,
    GOOD,
    FORGED,
    REPLAYED,
    MALFORMED,
    UNSEALED,
    DROPPED,
];

const fn read_only(name: &'static str, address: u8, meaning: &'static str) -> BusRegister {
    let (is_readable, is_writable, needs_ethernet) = (true, false, false);
    BusRegister { name, address, is_readable, is_writable, needs_ethernet, meaning, fields: &[] }
}

const fn flag(name: &'static str, bit: u8, meaning: &'static str) -> BusField {
    BusField { name, bit, width: 1, meaning }
}

pub(super) const KEY_LOADED: BusField = flag("KEY_LOADED", 0, "A good key is in place.");
pub(super) const KEY_ERROR: BusField = flag("KEY_ERROR", 1, "The last key was malformed.");
pub(super) const WAITING: BusField = flag("WAITING", 2, "A frame waits at the limit.");
pub(super) const KEY_BUSY: BusField = flag("KEY_BUSY", 3, "KEY has yet to pass on its last byte.");
pub(super) const STATUS: BusRegister = BusRegister {
    fields: &[KEY_LOADED, KEY_ERROR, WAITING, KEY_BUSY],
    ..read_only(
        "STATUS",
        0x00,
        "KEY_LOADED and KEY_ERROR are zero from the write of a key's first byte until that key \
         has been checked.",
    )
};

const KEY_BYTE: BusField = BusField { width: 8, ..flag("BYTE", 0, "The next byte.") };
pub(super) const KEY_LAST: BusField = flag("LAST", 8, "It is the key's last.");
pub(super) const KEY: BusRegister = BusRegister {
    is_readable: false,
    is_writable: true,
    fields: &[KEY_BYTE, KEY_LAST],
    ..read_only(
        "KEY",
        0x04,
        "Takes the key a byte at a time, unless it is busy. A key's first byte sets the limit to \
         zero, and discards every frame that a verifier has not begun to deliver.",
    )
};

pub(super) const LIMIT_LOW: BusRegister = BusRegister {
    is_writable: true,
    ..read_only(
        "LIMIT_LOW",
        0x08,
        "A frame whose number is the limit or more waits. A read gives the limit in force, which \
         is zero after reset.",
    )
};
pub(super) const LIMIT_HIGH: BusRegister = BusRegister {
    is_writable: true,
    ..read_only("LIMIT_HIGH", 0x0c, "A write puts both halves of the limit in force.")
};

pub(super) const NUMBER_LOW: BusRegister = read_only(
    "NUMBER_LOW",
    0x10,
    "The highest number that has been sealed or accepted under this key, or that waits. Before \
     any frame it is the key's first. A read holds the high half.",
);
pub(super) const NUMBER_HIGH: BusRegister =
    read_only("NUMBER_HIGH", 0x14, "The high half, as it was when NUMBER_LOW was last read.");

pub(super) const GOOD: BusRegister =
    read_only("GOOD", 0x20, "Counts the frames that were sealed, or authentic.");
pub(super) const FORGED: BusRegister = read_only("FORGED", 0x24, "Counts forged frames.");
pub(super) const REPLAYED: BusRegister = read_only("REPLAYED", 0x28, "Counts replayed frames.");
pub(super) const MALFORMED: BusRegister =
    read_only("MALFORMED", 0x2c, "Counts malformed frames, or a tagger's bad ones.");
pub(super) const UNSEALED: BusRegister = BusRegister {
    needs_ethernet: true,
    ..read_only("UNSEALED", 0x30, "Counts the frames that had no sealed header.")
};
pub(super) const DROPPED: BusRegister = BusRegister {
    needs_ethernet: true,
    ..read_only("DROPPED", 0x34, "Counts the frames for which there was no key or no room.")
};
