//! Reads SLIP packets (RFC 1055) that end in a CRC-32.

use super::crc::Crc;
use super::protocol::{END, ESCAPE, ESCAPED_END, ESCAPED_ESCAPE, byte};
use crate::rtl::*;

const COMMENT: &str = "\
Undoes SLIP's escapes and checks the CRC, whose bytes are passed on like any others.
Every END starts afresh, whatever came before it.";

#[derive(Default, LogicBlock)]
pub(super) struct PacketReader {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) raw: Signal<In, Word>,
    pub(super) raw_valid: Signal<In>,
    pub(super) data: Signal<Out, Word>,
    pub(super) valid: Signal<Out>,
    /// With `valid`: the packet's first byte.
    pub(super) first: Signal<Out>,
    /// A packet that was not empty is over.
    pub(super) ended: Signal<Out>,
    /// With `ended`.
    pub(super) intact: Signal<Out>,
    delimiter: Signal<Local>,
    plain: Signal<Local, Word>,
    plain_valid: Signal<Local>,
    started: Register,
    escaping: Register,
    spoiled: Register,
    crc: Crc,
    end: Constant<Word>,
    escape: Constant<Word>,
    escaped_end: Constant<Word>,
    escaped_escape: Constant<Word>,
}

impl PacketReader {
    pub(super) fn new() -> Self {
        Self {
            about: About::module("packet_reader", COMMENT),
            raw: Signal::word(8),
            data: Signal::word(8),
            plain: Signal::word(8),
            crc: Crc::new(),
            end: byte(END),
            escape: byte(ESCAPE),
            escaped_end: byte(ESCAPED_END),
            escaped_escape: byte(ESCAPED_ESCAPE),
            ..Self::default()
        }
    }
}

impl Logic for PacketReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, started, escaping, spoiled);
        clock!(self, clock, crc);
        self.delimiter.next = self.raw_valid.val() && (self.raw.val() == self.end.val());
        self.plain_valid.next = self.raw_valid.val()
            && (self.raw.val() != self.end.val())
            && (self.raw.val() != self.escape.val());
        if !self.escaping.q.val() {
            self.plain.next = self.raw.val();
        } else if self.raw.val() == self.escaped_end.val() {
            self.plain.next = self.end.val();
        } else {
            self.plain.next = self.escape.val();
        }

        if self.rst.val() || self.delimiter.val() {
            self.started.d.next = false;
            self.escaping.d.next = false;
            self.spoiled.d.next = false;
        } else if self.raw_valid.val() {
            self.started.d.next = self.started.q.val() || self.plain_valid.val();
            self.escaping.d.next = self.raw.val() == self.escape.val();
            self.spoiled.d.next = self.spoiled.q.val()
                || (self.escaping.q.val()
                    && (self.raw.val() != self.escaped_end.val())
                    && (self.raw.val() != self.escaped_escape.val()));
        }
        self.crc.restart.next = self.rst.val() || self.delimiter.val();
        self.crc.step.next = self.plain_valid.val();
        self.crc.data.next = self.plain.val();

        self.data.next = self.plain.val();
        self.valid.next = self.plain_valid.val();
        self.first.next = !self.started.q.val();
        self.ended.next = self.delimiter.val() && self.started.q.val();
        self.intact.next = self.crc.agrees.val() && !self.spoiled.q.val() && !self.escaping.q.val();
    }
}
