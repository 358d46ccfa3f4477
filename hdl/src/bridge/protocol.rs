//! The bytes that have a meaning on the wire.

use crate::Role;
use crate::rtl::{Constant, Word};

pub(super) const END: u8 = 0xc0;
pub(super) const ESCAPE: u8 = 0xdb;
pub(super) const ESCAPED_END: u8 = 0xdc;
pub(super) const ESCAPED_ESCAPE: u8 = 0xdd;
pub(super) const CRC_BYTES: usize = 4;

// `KEY` acts before the CRC is known, so it is at least four bit flips from the other kinds.
pub(super) const IDENTIFY: u8 = b'?';
pub(super) const KEY: u8 = b'K';
const TAG: u8 = b'T';
const VERIFY: u8 = b'V';

pub(super) const READY: u8 = 0;
pub(super) const NO_KEY: u8 = 1;
pub(super) const MALFORMED_KEY: u8 = 2;
pub(super) const REPEATED: u8 = 3;

pub(super) fn byte(value: u8) -> Constant<Word> {
    Constant::word(Word::new(value, 8))
}

/// The kind of request that carries a message.
pub(super) fn message_kind(role: Role) -> u8 {
    if role == Role::Verifier { VERIFY } else { TAG }
}
