//! Writes SLIP frames (RFC 1055) that end in a CRC-32.

use super::crc::Crc;
use super::protocol::{CRC_BYTES, END, ESCAPE, ESCAPED_END, ESCAPED_ESCAPE, byte};
use crate::parts::Counter;
use crate::rtl::*;

const COMMENT: &str = "\
Sends END, the body, its CRC and END again, with SLIP's escapes. The body must stay
valid from its first byte to its last.";

#[derive(LogicBlock)]
pub(super) struct Framer {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_body: StreamIn,
    pub(super) s_body_tlast: Signal<In>,
    pub(super) m_raw: StreamOut,
    in_frame: Signal<Local>,
    plain: Signal<Local, Word>,
    needs_escape: Signal<Local>,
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

impl Framer {
    pub(super) fn new() -> Self {
        Self {
            about: About::module("framer", COMMENT),
            clock: Signal::bit(),
            rst: Signal::bit(),
            s_body: StreamIn::new(8),
            s_body_tlast: Signal::bit(),
            m_raw: StreamOut::new(8),
            in_frame: Signal::bit(),
            plain: Signal::word(8),
            needs_escape: Signal::bit(),
            consumed: Signal::bit(),
            in_body: Register::bit(),
            in_crc: Register::bit(),
            closing: Register::bit(),
            escaping: Register::bit(),
            crc_place: Counter::new(CRC_BYTES),
            crc: Crc::new(),
            end: byte(END),
            escape: byte(ESCAPE),
            escaped_end: byte(ESCAPED_END),
            escaped_escape: byte(ESCAPED_ESCAPE),
        }
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_body, in_crc, closing, escaping);
        clock!(self, clock, crc_place, crc);
        self.in_frame.next = self.in_body.q.val() || self.in_crc.q.val();
        if self.in_crc.q.val() {
            self.plain.next = !self.crc.low_byte.val();
            self.crc.data.next = self.crc.low_byte.val();
        } else {
            self.plain.next = self.s_body.tdata.val();
            self.crc.data.next = self.s_body.tdata.val();
        }
        self.needs_escape.next = self.in_frame.val()
            && !self.escaping.q.val()
            && ((self.plain.val() == self.end.val()) || (self.plain.val() == self.escape.val()));
        self.consumed.next = self.m_raw.tready.val() && !self.needs_escape.val();

        if self.rst.val() {
            self.in_body.d.next = false;
            self.in_crc.d.next = false;
            self.closing.d.next = false;
        } else if self.consumed.val() {
            self.in_body.d.next = (self.in_body.q.val() && !self.s_body_tlast.val())
                || (self.s_body.tvalid.val() && !self.in_frame.val() && !self.closing.q.val());
            self.in_crc.d.next = (self.in_body.q.val() && self.s_body_tlast.val())
                || (self.in_crc.q.val() && !self.crc_place.at_end.val());
            self.closing.d.next = self.in_crc.q.val() && self.crc_place.at_end.val();
        }
        if self.m_raw.tready.val() {
            self.escaping.d.next = self.needs_escape.val();
        }
        self.crc_place.clear.next = !self.in_crc.q.val();
        self.crc_place.step.next = self.consumed.val();
        self.crc.restart.next = !self.in_frame.val();
        self.crc.step.next = self.consumed.val();

        if !self.in_frame.val() {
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
        self.m_raw.tvalid.next =
            self.s_body.tvalid.val() || self.in_frame.val() || self.closing.q.val();
        self.s_body.tready.next = self.in_body.q.val() && self.consumed.val();
    }
}
