//! Writes SLIP packets (RFC 1055) that end in a CRC-32.

use super::crc::Crc;
use super::protocol::{CRC_BYTES, END, ESCAPE, ESCAPED_END, ESCAPED_ESCAPE, byte};
use crate::parts::Counter;
use crate::rtl::*;

const COMMENT: &str = "\
Sends END, the body, its CRC and END again, with SLIP's escapes. The line idles while
the body pauses.";

#[derive(Default, LogicBlock)]
pub(super) struct PacketWriter {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_body: StreamIn,
    pub(super) m_raw: StreamOut,
    in_packet: Signal<Local>,
    plain: Signal<Local, Word>,
    needs_escape: Signal<Local>,
    offering: Signal<Local>,
    consumed: Signal<Local>,
    in_body: Register,
    in_crc: Register,
    closing: Register,
    escaping: Register,
    crc_place: Counter,
    crc: Crc,
    end: Constant<Word>,
    escape: Constant<Word>,
    escaped_end: Constant<Word>,
    escaped_escape: Constant<Word>,
}

impl PacketWriter {
    pub(super) fn new() -> Self {
        Self {
            about: About::module("packet_writer", COMMENT),
            s_body: StreamIn::new(8).with_last(),
            m_raw: StreamOut::new(8),
            plain: Signal::word(8),
            crc_place: Counter::new(CRC_BYTES),
            crc: Crc::new(),
            end: byte(END),
            escape: byte(ESCAPE),
            escaped_end: byte(ESCAPED_END),
            escaped_escape: byte(ESCAPED_ESCAPE),
            ..Self::default()
        }
    }
}

impl Logic for PacketWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_body, in_crc, closing, escaping);
        clock!(self, clock, crc_place, crc);
        self.in_packet.next = self.in_body.q.val() || self.in_crc.q.val();
        if self.in_crc.q.val() {
            self.plain.next = !self.crc.low_byte.val();
            self.crc.data.next = self.crc.low_byte.val();
        } else {
            self.plain.next = self.s_body.tdata.val();
            self.crc.data.next = self.s_body.tdata.val();
        }
        self.needs_escape.next = self.in_packet.val()
            && !self.escaping.q.val()
            && ((self.plain.val() == self.end.val()) || (self.plain.val() == self.escape.val()));
        self.offering.next =
            self.s_body.tvalid.val() || self.in_crc.q.val() || self.closing.q.val();
        self.consumed.next =
            self.offering.val() && self.m_raw.tready.val() && !self.needs_escape.val();

        if self.rst.val() {
            self.in_body.d.next = false;
            self.in_crc.d.next = false;
            self.closing.d.next = false;
        } else if self.consumed.val() {
            self.in_body.d.next = (self.in_body.q.val() && !self.s_body.tlast.val())
                || (!self.in_packet.val() && !self.closing.q.val());
            self.in_crc.d.next = (self.in_body.q.val() && self.s_body.tlast.val())
                || (self.in_crc.q.val() && !self.crc_place.at_end.val());
            self.closing.d.next = self.in_crc.q.val() && self.crc_place.at_end.val();
        }
        if self.rst.val() || (self.offering.val() && self.m_raw.tready.val()) {
            self.escaping.d.next = self.needs_escape.val() && !self.rst.val();
        }
        self.crc_place.clear.next = !self.in_crc.q.val();
        self.crc_place.step.next = self.consumed.val();
        self.crc.restart.next = !self.in_packet.val();
        self.crc.step.next = self.consumed.val();

        if !self.in_packet.val() {
            self.m_raw.tdata.next = self.end.val();
        } else if self.needs_escape.val() {
            self.m_raw.tdata.next = self.escape.val();
        } else if !self.escaping.q.val() {
            self.m_raw.tdata.next = self.plain.val();
        } else if self.plain.val() == self.end.val() {
            self.m_raw.tdata.next = self.escaped_end.val();
        } else {
            self.m_raw.tdata.next = self.escaped_escape.val();
        }
        self.m_raw.tvalid.next = self.offering.val();
        self.s_body.tready.next = self.in_body.q.val() && self.consumed.val();
    }
}
