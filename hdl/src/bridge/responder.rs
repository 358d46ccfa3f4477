//! Carries out a request and spells the reply.

use super::Identity;
use super::pick::Pick;
use super::protocol::{IDENTIFY, KEY, MALFORMED_KEY, NO_KEY, READY, byte, message_kind};
use crate::parts::Counter;
use crate::rtl::*;
use crate::{Design, Role};

/// The kind, the sequence number and the status.
const HEAD_BYTES: usize = 3;

const COMMENT: &str = "\
Offers an accepted message to the core, and replies. The result stays on the core's
port until its last byte has gone. A key counts only once its whole frame was accepted.
`reply_byte` lags `place` by a cycle, while the line is still busy with the byte before.";

#[derive(LogicBlock)]
pub(super) struct Responder {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) accepted: Signal<In>,
    pub(super) is_identify: Signal<In>,
    pub(super) is_key: Signal<In>,
    pub(super) is_message: Signal<In>,
    pub(super) number: Signal<In, Word>,
    pub(super) key_begins: Signal<In>,
    pub(super) key_loaded: Signal<In>,
    pub(super) key_error: Signal<In>,
    pub(super) message_tvalid: Signal<Out>,
    pub(super) message_tready: Signal<In>,
    pub(super) s_result: StreamIn,
    pub(super) m_reply: StreamOut,
    pub(super) m_reply_tlast: Signal<Out>,
    pub(super) busy: Signal<Out>,
    pub(super) ready: Signal<Out>,
    pub(super) malformed: Signal<Out>,
    has_key: Signal<Local>,
    computes: Signal<Local>,
    speaking: Signal<Local>,
    at_last: Signal<Local>,
    finishing: Signal<Local>,
    key_intact: Register,
    serving: Register,
    offering: Register,
    place: Counter,
    reply_byte: Register<Word>,
    identity_byte: Pick,
    result_byte: Pick,
    identity: Constant<Word>,
    identity_end: Constant<Word>,
    result_end: Constant<Word>,
    identify_kind: Constant<Word>,
    key_kind: Constant<Word>,
    message_kind: Constant<Word>,
    ready_status: Constant<Word>,
    no_key_status: Constant<Word>,
    malformed_status: Constant<Word>,
}

impl Responder {
    pub(super) fn new(design: &Design) -> Self {
        let verifier = design.role() == Role::Verifier;
        let result_bits = if verifier { 1 } else { design.scheme().tag_bits() };
        let identity = Identity::of(design).to_bytes();
        let [identity_places, result_places] =
            [identity.len(), result_bits.div_ceil(8)].map(|bytes| HEAD_BYTES..HEAD_BYTES + bytes);
        let place_bits = index_bits(identity_places.end.max(result_places.end));
        let identity = Word::concat(identity.into_iter().map(|byte| Word::new(byte, 8)));
        Self {
            about: About::module("responder", COMMENT),
            clock: Signal::bit(),
            rst: Signal::bit(),
            accepted: Signal::bit(),
            is_identify: Signal::bit(),
            is_key: Signal::bit(),
            is_message: Signal::bit(),
            number: Signal::word(8),
            key_begins: Signal::bit(),
            key_loaded: Signal::bit(),
            key_error: Signal::bit(),
            message_tvalid: Signal::bit(),
            message_tready: Signal::bit(),
            s_result: StreamIn::new(result_bits),
            m_reply: StreamOut::new(8),
            m_reply_tlast: Signal::bit(),
            busy: Signal::bit(),
            ready: Signal::bit(),
            malformed: Signal::bit(),
            has_key: Signal::bit(),
            computes: Signal::bit(),
            speaking: Signal::bit(),
            at_last: Signal::bit(),
            finishing: Signal::bit(),
            key_intact: Register::bit(),
            serving: Register::bit(),
            offering: Register::bit(),
            place: Counter::new(1 << place_bits),
            reply_byte: Register::word(8),
            identity: Constant::word(identity),
            identity_end: Constant::word(Word::new(identity_places.end - 1, place_bits)),
            result_end: Constant::word(Word::new(result_places.end - 1, place_bits)),
            identity_byte: Pick::new(identity_places, place_bits),
            result_byte: Pick::new(result_places, place_bits),
            identify_kind: byte(IDENTIFY),
            key_kind: byte(KEY),
            message_kind: byte(message_kind(verifier)),
            ready_status: byte(READY),
            no_key_status: byte(NO_KEY),
            malformed_status: byte(MALFORMED_KEY),
        }
    }
}

impl Logic for Responder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key_intact, serving, offering);
        clock!(self, clock, place, reply_byte);
        // The core has judged a key long before the CRC behind it has arrived.
        self.has_key.next = self.key_intact.q.val() && self.key_loaded.val();
        self.computes.next = self.is_message.val() && self.has_key.val();
        self.speaking.next =
            self.serving.q.val() && (!self.computes.val() || self.s_result.tvalid.val());
        if self.is_identify.val() {
            self.at_last.next = self.place.value.val() == self.identity_end.val();
        } else if self.computes.val() {
            self.at_last.next = self.place.value.val() == self.result_end.val();
        } else {
            self.at_last.next = self.place.value.val() == 2;
        }
        self.finishing.next = self.m_reply.tready.val() && self.at_last.val();

        if self.rst.val() || self.key_begins.val() {
            self.key_intact.d.next = false;
        } else if self.accepted.val() && self.is_key.val() {
            self.key_intact.d.next = true;
        }
        if self.rst.val() || self.finishing.val() {
            self.serving.d.next = false;
        } else if self.accepted.val() {
            self.serving.d.next = true;
        }
        if self.rst.val() {
            self.offering.d.next = false;
        } else if self.accepted.val() {
            self.offering.d.next = self.computes.val();
        } else if self.message_tready.val() {
            self.offering.d.next = false;
        }
        self.place.clear.next = !self.serving.q.val();
        self.place.step.next = self.m_reply.tready.val();

        self.identity_byte.place.next = self.place.value.val();
        self.identity_byte.word.next = self.identity.val();
        self.result_byte.place.next = self.place.value.val();
        self.result_byte.word.next =
            bit_cast(self.s_result.tdata.val(), self.result_byte.word.width());
        if self.place.value.val() == 0 {
            if self.is_identify.val() {
                self.reply_byte.d.next = self.identify_kind.val();
            } else if self.is_key.val() {
                self.reply_byte.d.next = self.key_kind.val();
            } else {
                self.reply_byte.d.next = self.message_kind.val();
            }
        } else if self.place.value.val() == 1 {
            self.reply_byte.d.next = self.number.val();
        } else if self.place.value.val() == 2 {
            if self.has_key.val() {
                self.reply_byte.d.next = self.ready_status.val();
            } else if self.key_intact.q.val() && self.key_error.val() {
                self.reply_byte.d.next = self.malformed_status.val();
            } else {
                self.reply_byte.d.next = self.no_key_status.val();
            }
        } else if self.is_identify.val() {
            self.reply_byte.d.next = self.identity_byte.picked.val();
        } else {
            self.reply_byte.d.next = self.result_byte.picked.val();
        }

        self.m_reply.tdata.next = self.reply_byte.q.val();
        self.m_reply.tvalid.next = self.speaking.val();
        self.m_reply_tlast.next = self.at_last.val();
        self.message_tvalid.next = self.offering.q.val();
        self.s_result.tready.next = self.finishing.val();
        self.busy.next = self.serving.q.val();
        self.ready.next = self.has_key.val();
        self.malformed.next = self.key_intact.q.val() && self.key_error.val();
    }
}
