//! Takes a request apart.

use super::protocol::{CRC_BYTES, IDENTIFY, KEY, byte, message_kind};
use super::server::RequestFormat;
use crate::parts::Counter;
use crate::rtl::*;

const COMMENT: &str = "\
Walks through a request: kind -> sequence number -> head -> CRC -> complete.
A message's head waits in `gathered` until its packet is accepted. A key is too long for
that, so its beats go to the core as they arrive. Only the packet's end tells a frame from
the CRC behind it, so both are passed on as the tail.";

#[derive(Default, LogicBlock)]
pub(super) struct Parser {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// A packet that starts while this is high is ignored, so the outputs hold still.
    pub(super) busy: Signal<In>,
    pub(super) data: Signal<In, Word>,
    pub(super) valid: Signal<In>,
    pub(super) first: Signal<In>,
    pub(super) ended: Signal<In>,
    pub(super) intact: Signal<In>,
    /// A request of the right length and CRC has ended.
    pub(super) accepted: Signal<Out>,
    pub(super) is_identify: Signal<Out>,
    pub(super) is_key: Signal<Out>,
    pub(super) is_message: Signal<Out>,
    pub(super) number: Signal<Out, Word>,
    pub(super) key_begins: Signal<Out>,
    pub(super) m_key: StreamOut,
    pub(super) head: Signal<Out, Word>,
    pub(super) tail_begins: Signal<Out>,
    pub(super) tail_valid: Signal<Out>,
    pub(super) tail_fits: Signal<In>,
    opening: Signal<Local>,
    open_ended: Signal<Local>,
    beat_ends: Signal<Local>,
    head_ends: Signal<Local>,
    identifying: Register,
    keying: Register,
    messaging: Register,
    at_number: Register,
    in_head: Register,
    in_crc: Register,
    complete: Register,
    sequence_number: Register<Word>,
    gathered: Register<Word>,
    beat_valid: Register,
    head_place: Counter,
    beat_place: Counter,
    beats: Counter,
    crc_place: Counter,
    identify_kind: Constant<Word>,
    key_kind: Constant<Word>,
    message_kind: Constant<Word>,
    has_tail: Constant<bool>,
    /// Bytes enter `gathered` at the top, so these offsets count back from there.
    byte_offset: Constant<usize>,
    beat_offset: Constant<usize>,
    head_offset: Constant<usize>,
}

impl Parser {
    pub(super) fn new(format: &RequestFormat) -> Self {
        let (beat, head) = (format.key_beat_bits.div_ceil(8), format.head_bytes);
        let width = 8 * head.max(beat);
        let last = |bytes: usize| Constant::distance(width - 8 * bytes);
        Self {
            about: About::module("parser", COMMENT),
            data: Signal::word(8),
            number: Signal::word(8),
            m_key: StreamOut::new(format.key_beat_bits).with_last(),
            head: Signal::word(8 * head),
            tail_fits: Signal::bit().only_if(format.carries_frames),
            sequence_number: Register::word(8),
            gathered: Register::word(width),
            head_place: Counter::new(head),
            beat_place: Counter::new(beat),
            beats: Counter::new(format.key_beats),
            crc_place: Counter::new(CRC_BYTES),
            identify_kind: byte(IDENTIFY),
            key_kind: byte(KEY),
            message_kind: byte(message_kind(format.role)),
            has_tail: Constant::flag(format.carries_frames),
            byte_offset: last(1),
            beat_offset: last(beat),
            head_offset: last(head),
            ..Self::default()
        }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, identifying, keying, messaging, sequence_number, gathered);
        dff_setup!(self, clock, at_number, in_head, in_crc, complete);
        clock!(self, clock, beat_valid, head_place, beat_place, beats, crc_place);
        self.opening.next = self.valid.val() && self.first.val() && !self.busy.val();
        self.open_ended.next = self.has_tail.val() && self.messaging.q.val();
        self.beat_ends.next = self.valid.val()
            && self.in_head.q.val()
            && self.keying.q.val()
            && self.beat_place.at_end.val();
        self.head_ends.next = (self.messaging.q.val() && self.head_place.at_end.val())
            || (self.beat_ends.val() && self.beats.at_end.val());

        if self.opening.val() {
            self.identifying.d.next = self.data.val() == self.identify_kind.val();
            self.keying.d.next = self.data.val() == self.key_kind.val();
            self.messaging.d.next = self.data.val() == self.message_kind.val();
        }
        if self.rst.val() || self.ended.val() {
            self.at_number.d.next = false;
            self.in_head.d.next = false;
            self.in_crc.d.next = false;
            self.complete.d.next = false;
        } else if self.valid.val() {
            self.at_number.d.next = self.opening.val();
            self.in_head.d.next = (self.in_head.q.val() && !self.head_ends.val())
                || (self.at_number.q.val() && (self.keying.q.val() || self.messaging.q.val()));
            self.in_crc.d.next = (self.in_crc.q.val() && !self.crc_place.at_end.val())
                || (self.in_head.q.val() && self.head_ends.val())
                || (self.at_number.q.val() && self.identifying.q.val());
            self.complete.d.next = (self.in_crc.q.val() && self.crc_place.at_end.val())
                || (self.complete.q.val() && self.open_ended.val());
        }
        if self.valid.val() && self.at_number.q.val() {
            self.sequence_number.d.next = self.data.val();
        }
        if self.valid.val() && self.in_head.q.val() {
            self.gathered.d.next = (self.gathered.q.val() >> 8)
                | (bit_cast(self.data.val(), self.gathered.q.width()) << self.byte_offset.val());
        }
        self.beat_valid.d.next = !self.rst.val()
            && (self.beat_ends.val() || (self.beat_valid.q.val() && !self.m_key.tready.val()));

        self.head_place.clear.next = !self.in_head.q.val();
        self.head_place.step.next = self.valid.val();
        self.beat_place.clear.next = !self.in_head.q.val();
        self.beat_place.step.next = self.valid.val();
        self.beats.clear.next = !self.in_head.q.val();
        self.beats.step.next = self.beat_ends.val();
        self.crc_place.clear.next = !self.in_crc.q.val();
        self.crc_place.step.next = self.valid.val();

        self.accepted.next = self.ended.val()
            && self.intact.val()
            && self.complete.q.val()
            && (self.tail_fits.val() || !self.open_ended.val());
        self.is_identify.next = self.identifying.q.val();
        self.is_key.next = self.keying.q.val();
        self.is_message.next = self.messaging.q.val();
        self.number.next = self.sequence_number.q.val();
        self.key_begins.next = self.at_number.q.val() && self.keying.q.val();
        self.m_key.tvalid.next = self.beat_valid.q.val();
        self.m_key.tlast.next = !self.in_head.q.val();
        self.m_key.tdata.next =
            bit_cast(self.gathered.q.val() >> self.beat_offset.val(), self.m_key.tdata.width());
        self.head.next =
            bit_cast(self.gathered.q.val() >> self.head_offset.val(), self.head.width());
        self.tail_begins.next = self.in_head.q.val();
        self.tail_valid.next = self.valid.val() && (self.in_crc.q.val() || self.complete.q.val());
    }
}
