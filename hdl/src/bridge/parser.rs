//! Takes a request apart.

use super::protocol::{CRC_BYTES, IDENTIFY, KEY, byte, message_kind};
use crate::Design;
use crate::parts::Counter;
use crate::rtl::*;
use crate::word::Shape;

const COMMENT: &str = "\
Walks through a request: kind -> sequence number -> payload -> CRC -> complete.
A message waits in `payload` until its frame is accepted. A key is too long for that,
so its beats go to the core as they arrive.";

#[derive(LogicBlock)]
pub(super) struct Parser {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// A frame that starts while this is high is ignored, so the outputs hold still.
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
    pub(super) m_key_tlast: Signal<Out>,
    pub(super) source: Signal<Out, Word>,
    pub(super) pad: Signal<Out, Word>,
    pub(super) tag: Signal<Out, Word>,
    opening: Signal<Local>,
    beat_ends: Signal<Local>,
    payload_ends: Signal<Local>,
    identifying: Register,
    keying: Register,
    messaging: Register,
    at_number: Register,
    in_payload: Register,
    in_crc: Register,
    complete: Register,
    sequence_number: Register<Word>,
    payload: Register<Word>,
    beat_valid: Register,
    message_place: Counter,
    beat_place: Counter,
    beats: Counter,
    crc_place: Counter,
    identify_kind: Constant<Word>,
    key_kind: Constant<Word>,
    message_kind: Constant<Word>,
    /// Bytes enter `payload` at the top, so these offsets count back from there.
    byte_offset: Constant<usize>,
    beat_offset: Constant<usize>,
    source_offset: Constant<usize>,
    pad_offset: Constant<usize>,
    tag_offset: Constant<usize>,
}

impl Parser {
    pub(super) fn new(design: &Design) -> Self {
        let shape = Shape::of(design);
        let [beat, source, pad, tag] =
            [shape.key_beat_bits(), shape.source_bits, shape.tag_bits, shape.claimed_bits()]
                .map(|bits| bits.div_ceil(8));
        let message = source + pad + tag;
        let beats = design.key_beat_count();
        let width = 8 * message.max(beat);
        let last = |bytes: usize| Constant::distance(width - 8 * bytes);
        Self {
            about: About::module("parser", COMMENT),
            clock: Signal::bit(),
            rst: Signal::bit(),
            busy: Signal::bit(),
            data: Signal::word(8),
            valid: Signal::bit(),
            first: Signal::bit(),
            ended: Signal::bit(),
            intact: Signal::bit(),
            accepted: Signal::bit(),
            is_identify: Signal::bit(),
            is_key: Signal::bit(),
            is_message: Signal::bit(),
            number: Signal::word(8),
            key_begins: Signal::bit(),
            m_key: StreamOut::new(shape.key_beat_bits()),
            m_key_tlast: Signal::bit(),
            source: Signal::word(shape.source_bits),
            pad: Signal::word(shape.tag_bits),
            tag: Signal::word(shape.claimed_bits()),
            opening: Signal::bit(),
            beat_ends: Signal::bit(),
            payload_ends: Signal::bit(),
            identifying: Register::bit(),
            keying: Register::bit(),
            messaging: Register::bit(),
            at_number: Register::bit(),
            in_payload: Register::bit(),
            in_crc: Register::bit(),
            complete: Register::bit(),
            sequence_number: Register::word(8),
            payload: Register::word(width),
            beat_valid: Register::bit(),
            message_place: Counter::new(message),
            beat_place: Counter::new(beat),
            beats: Counter::new(beats),
            crc_place: Counter::new(CRC_BYTES),
            identify_kind: byte(IDENTIFY),
            key_kind: byte(KEY),
            message_kind: byte(message_kind(shape.verifier)),
            byte_offset: last(1),
            beat_offset: last(beat),
            source_offset: last(message),
            pad_offset: last(pad + tag),
            tag_offset: last(tag),
        }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, identifying, keying, messaging, sequence_number, payload);
        dff_setup!(self, clock, at_number, in_payload, in_crc, complete);
        clock!(self, clock, beat_valid, message_place, beat_place, beats, crc_place);
        self.opening.next = self.valid.val() && self.first.val() && !self.busy.val();
        self.beat_ends.next = self.valid.val()
            && self.in_payload.q.val()
            && self.keying.q.val()
            && self.beat_place.at_end.val();
        self.payload_ends.next = (self.messaging.q.val() && self.message_place.at_end.val())
            || (self.beat_ends.val() && self.beats.at_end.val());

        if self.opening.val() {
            self.identifying.d.next = self.data.val() == self.identify_kind.val();
            self.keying.d.next = self.data.val() == self.key_kind.val();
            self.messaging.d.next = self.data.val() == self.message_kind.val();
        }
        if self.rst.val() || self.ended.val() {
            self.at_number.d.next = false;
            self.in_payload.d.next = false;
            self.in_crc.d.next = false;
            self.complete.d.next = false;
        } else if self.valid.val() {
            self.at_number.d.next = self.opening.val();
            self.in_payload.d.next = (self.in_payload.q.val() && !self.payload_ends.val())
                || (self.at_number.q.val() && (self.keying.q.val() || self.messaging.q.val()));
            self.in_crc.d.next = (self.in_crc.q.val() && !self.crc_place.at_end.val())
                || (self.in_payload.q.val() && self.payload_ends.val())
                || (self.at_number.q.val() && self.identifying.q.val());
            self.complete.d.next = self.in_crc.q.val() && self.crc_place.at_end.val();
        }
        if self.valid.val() && self.at_number.q.val() {
            self.sequence_number.d.next = self.data.val();
        }
        if self.valid.val() && self.in_payload.q.val() {
            self.payload.d.next = (self.payload.q.val() >> 8)
                | (bit_cast(self.data.val(), self.payload.q.width()) << self.byte_offset.val());
        }
        self.beat_valid.d.next = !self.rst.val()
            && (self.beat_ends.val() || (self.beat_valid.q.val() && !self.m_key.tready.val()));

        self.message_place.clear.next = !self.in_payload.q.val();
        self.message_place.step.next = self.valid.val();
        self.beat_place.clear.next = !self.in_payload.q.val();
        self.beat_place.step.next = self.valid.val();
        self.beats.clear.next = !self.in_payload.q.val();
        self.beats.step.next = self.beat_ends.val();
        self.crc_place.clear.next = !self.in_crc.q.val();
        self.crc_place.step.next = self.valid.val();

        self.accepted.next = self.ended.val() && self.intact.val() && self.complete.q.val();
        self.is_identify.next = self.identifying.q.val();
        self.is_key.next = self.keying.q.val();
        self.is_message.next = self.messaging.q.val();
        self.number.next = self.sequence_number.q.val();
        self.key_begins.next = self.at_number.q.val() && self.keying.q.val();
        self.m_key.tvalid.next = self.beat_valid.q.val();
        self.m_key_tlast.next = !self.in_payload.q.val();
        self.m_key.tdata.next =
            bit_cast(self.payload.q.val() >> self.beat_offset.val(), self.m_key.tdata.width());
        self.source.next =
            bit_cast(self.payload.q.val() >> self.source_offset.val(), self.source.width());
        self.pad.next = bit_cast(self.payload.q.val() >> self.pad_offset.val(), self.pad.width());
        self.tag.next = bit_cast(self.payload.q.val() >> self.tag_offset.val(), self.tag.width());
    }
}
