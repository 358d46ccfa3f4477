//! Decides whether a request is carried out, and sends the reply a byte at a time.

use super::pick::Pick;
use super::protocol::{IDENTIFY, KEY, MALFORMED_KEY, NO_KEY, READY, REPEATED, byte, message_kind};
use super::server::RequestFormat;
use crate::parts::Counter;
use crate::rtl::*;

/// The kind, the sequence number and the status.
const HEAD_BYTES: usize = 3;

const COMMENT: &str = "\
Has an accepted message served, and replies. A key counts only once its whole packet was
accepted. A frame moves the core's numbers on, so it is not served again under the
same sequence number. `reply_byte` lags `place` by a cycle, in which `fresh` is low.";

#[derive(Default, LogicBlock)]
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
    pub(super) working: Signal<Out>,
    pub(super) s_result: StreamIn,
    pub(super) m_reply: StreamOut,
    pub(super) busy: Signal<Out>,
    pub(super) ready: Signal<Out>,
    pub(super) malformed: Signal<Out>,
    keyed: Signal<Local>,
    repeats: Signal<Local>,
    computes: Signal<Local>,
    awaiting_key: Signal<Local>,
    in_result: Signal<Local>,
    at_last: Signal<Local>,
    key_intact: Register,
    serving: Register,
    status: Register<Word>,
    previous_number: Register<Word>,
    place: Counter,
    reply_byte: Register<Word>,
    fresh: Register,
    identity_byte: Pick,
    identity: Constant<Word>,
    refuses_repeats: Constant<bool>,
    key_takes_time: Constant<bool>,
    identify_kind: Constant<Word>,
    key_kind: Constant<Word>,
    message_kind: Constant<Word>,
    ready_status: Constant<Word>,
    no_key_status: Constant<Word>,
    malformed_status: Constant<Word>,
    repeated_status: Constant<Word>,
}

impl Responder {
    pub(super) fn new(format: &RequestFormat) -> Self {
        let places = HEAD_BYTES..HEAD_BYTES + format.identity.len();
        let identity = format.identity.iter().map(|&byte| Word::new(byte, 8));
        let status = |value: u8| Constant::word(Word::new(value, 2));
        Self {
            about: About::module("responder", COMMENT),
            number: Signal::word(8),
            s_result: StreamIn::new(8).with_last(),
            m_reply: StreamOut::new(8).with_last(),
            status: Register::word(2),
            previous_number: Register::word(8).only_if(format.carries_frames),
            place: Counter::new(places.end),
            reply_byte: Register::word(8),
            identity_byte: Pick::new(places, 8),
            identity: Constant::word(Word::concat(identity)),
            refuses_repeats: Constant::flag(format.carries_frames),
            key_takes_time: Constant::flag(format.key_takes_time),
            identify_kind: byte(IDENTIFY),
            key_kind: byte(KEY),
            message_kind: byte(message_kind(format.role)),
            ready_status: status(READY),
            no_key_status: status(NO_KEY),
            malformed_status: status(MALFORMED_KEY),
            repeated_status: status(REPEATED),
            ..Self::default()
        }
    }
}

impl Logic for Responder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key_intact, serving, status, previous_number);
        clock!(self, clock, place, reply_byte, fresh);
        self.keyed.next = self.key_intact.q.val() || self.is_key.val();
        self.repeats.next = false;
        if self.refuses_repeats.val() {
            self.repeats.next =
                self.is_message.val() && (self.number.val() == self.previous_number.q.val());
        }
        // Most cores have checked a key before the CRC behind it has arrived. For the others, the
        // reply pauses before its status.
        self.awaiting_key.next = false;
        if self.key_takes_time.val() {
            self.awaiting_key.next = self.serving.q.val()
                && self.is_key.val()
                && (self.place.value.val() == 2)
                && (self.status.q.val() == self.no_key_status.val());
        }
        if self.accepted.val() || self.awaiting_key.val() {
            self.previous_number.d.next = self.number.val();
            if self.keyed.val() && self.key_error.val() {
                self.status.d.next = self.malformed_status.val();
            } else if !self.keyed.val() || !self.key_loaded.val() {
                self.status.d.next = self.no_key_status.val();
            } else if self.repeats.val() {
                self.status.d.next = self.repeated_status.val();
            } else {
                self.status.d.next = self.ready_status.val();
            }
        }
        self.computes.next =
            self.is_message.val() && (self.status.q.val() == self.ready_status.val());
        self.in_result.next = self.is_message.val() && (self.place.value.val() == 3);
        if self.is_identify.val() {
            self.at_last.next = self.place.at_end.val();
        } else if self.computes.val() {
            self.at_last.next = self.in_result.val() && self.s_result.tlast.val();
        } else {
            self.at_last.next = self.place.value.val() == 2;
        }

        if self.rst.val() || self.key_begins.val() {
            self.key_intact.d.next = false;
        } else if self.accepted.val() {
            self.key_intact.d.next = self.keyed.val();
        }
        if self.rst.val() || (self.m_reply.tready.val() && self.at_last.val()) {
            self.serving.d.next = false;
        } else if self.accepted.val() {
            self.serving.d.next = true;
        }
        self.place.clear.next = !self.serving.q.val();
        self.place.step.next = self.m_reply.tready.val() && !self.in_result.val();

        self.identity_byte.place.next = self.place.value.val();
        self.identity_byte.word.next = self.identity.val();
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
            self.reply_byte.d.next = bit_cast(self.status.q.val(), 8);
        } else if self.is_identify.val() {
            self.reply_byte.d.next = self.identity_byte.picked.val();
        } else {
            self.reply_byte.d.next = self.s_result.tdata.val();
        }
        self.fresh.d.next = self.serving.q.val()
            && !self.m_reply.tready.val()
            && !self.awaiting_key.val()
            && (self.s_result.tvalid.val() || !self.in_result.val());

        self.m_reply.tdata.next = self.reply_byte.q.val();
        self.m_reply.tvalid.next = self.fresh.q.val();
        self.m_reply.tlast.next = self.at_last.val();
        self.s_result.tready.next = self.m_reply.tready.val() && self.in_result.val();
        self.working.next = self.serving.q.val() && self.computes.val();
        self.busy.next = self.serving.q.val();
        self.ready.next = self.key_intact.q.val() && self.key_loaded.val();
        self.malformed.next = self.key_intact.q.val() && self.key_error.val();
    }
}
