//! A tagger's intake.

use super::numberer::Numberer;
use super::parallel_count::ParallelCount;
use super::serial_count::SerialCount;
use crate::frame::inspector::Inspector;
use crate::frame::roles::Intake;
use crate::frame::shape::Shape;
use crate::parts::Pulses;
use crate::rtl::*;

const COMMENT: &str = "\
Puts a number ahead of each frame, lets the payload in once its pad is there, and leaves
room for the tag: between -> numbering -> expecting -> in_payload -> gap -> between.";

/// The cipher takes longer to start than a tag to leave, so the gap only has to outlast its answer.
const ANSWER_LAG: usize = 3;

#[derive(Default, LogicBlock)]
pub(in crate::frame) struct Stamper {
    about: About,
    io: Intake,
    starts: Signal<Local>,
    taken: Signal<Local>,
    enters: Signal<Local>,
    stays: Signal<Local>,
    numbering_next: Signal<Local, Word>,
    numberer: OneOf<Numberer>,
    between: Register,
    allowed: Register,
    /// One-hot: the beat of the number that is being sent.
    numbering: Register<Word>,
    in_number: Register,
    expecting: Register,
    in_payload: Register,
    ready: Register,
    /// The tag's beats, during which the key window fills again.
    gap: Pulses,

    inspector: Inspector,
    beat: Register<Word>,
    got_beat: Register,
    got_last: Register,
    got_number: Register,
    got_no_pad: Register,
    fetching: Register,
    finishing: Register,

    slot: Register<Word>,
    slot_keep: Register<Word>,
    slot_is_payload: Register,
    last_number_beat: Constant<usize>,
    has_pads: Constant<bool>,
    all_lanes: Constant<Word>,
}

variant_of!(Intake: Stamper);

impl Stamper {
    pub(in crate::frame) fn new(shape: &Shape) -> Self {
        let (width, beats) = (shape.width, shape.number_beats());
        Self {
            about: About::module("stamper", COMMENT),
            io: Intake::ports(shape),
            numbering_next: Signal::word(beats),
            numberer: if shape.counts_serially() {
                OneOf::new(SerialCount::new(shape))
            } else {
                OneOf::new(ParallelCount::new(shape))
            },
            numbering: Register::word(beats),
            gap: Pulses::new(if shape.has_pads { shape.tag_beats() } else { ANSWER_LAG }),
            inspector: Inspector::new(shape),
            beat: Register::word(width),
            got_no_pad: Register::bit().only_if(shape.has_pads),
            slot: Register::word(width),
            slot_keep: Register::word(shape.lanes),
            last_number_beat: Constant::distance(beats - 1),
            has_pads: Constant::flag(shape.has_pads),
            all_lanes: shape.all_lanes(),
            ..Self::default()
        }
    }
}

impl Logic for Stamper {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self, io.clock, numberer, allowed, between, numbering, in_number, expecting, in_payload
        );
        clock!(self, io.clock, ready, gap, inspector, beat, got_beat, got_last);
        clock!(self, io.clock, got_number, got_no_pad, fetching, finishing);
        clock!(self, io.clock, slot, slot_keep, slot_is_payload);
        self.numberer.rst.next = self.io.rst.val();
        self.numberer.restart.next = self.io.restart.val();
        self.numberer.number_next.next = self.io.number_next.val();
        self.numberer.key_byte.next = self.io.key_byte.val();
        self.numberer.keyed.next = self.io.keyed.val();
        self.numberer.sending.next = self.in_number.q.val();
        self.numberer.place.next = self.numbering.q.val();
        self.numberer.sends_last.next = self.numbering.q.val().get_bit(self.last_number_beat.val());
        Stream::join(&mut self.numberer.m_number, &mut self.io.m_number);

        // A number that left before the cipher was ready would leave a gap in its frame.
        self.allowed.d.next = self.io.open.val()
            && self.io.room.val()
            && (self.has_pads.val() || self.io.answered.val());
        self.starts.next = self.between.q.val()
            && self.io.s_frame.tvalid.val()
            && self.allowed.q.val()
            && self.numberer.is_new.val();
        self.taken.next = self.ready.q.val() && self.io.s_frame.tvalid.val();
        self.enters.next = self.expecting.q.val() && self.io.answered.val();
        self.stays.next =
            self.in_payload.q.val() && !(self.taken.val() && self.io.s_frame.tlast.val());
        self.numbering_next.next =
            (self.numbering.q.val() << 1) | bit_cast(self.starts.val(), self.numbering.q.width());
        self.between.d.next = (self.gap.q.val() || (self.between.q.val() && !self.starts.val()))
            && !self.io.restart.val();
        self.numbering.d.next = self.numbering_next.val();
        self.in_number.d.next = self.starts.val()
            || (self.in_number.q.val()
                && !self.numbering.q.val().get_bit(self.last_number_beat.val()));
        self.expecting.d.next = self.numbering_next.val().get_bit(self.last_number_beat.val())
            || (self.expecting.q.val() && !self.io.answered.val());
        self.in_payload.d.next = self.enters.val() || self.stays.val();
        self.ready.d.next = (self.enters.val() || self.stays.val()) && self.io.room.val();
        self.gap.rst.next = self.io.rst.val();
        self.gap.d.next = (self.taken.val() && self.io.s_frame.tlast.val()) || self.io.keyed.val();

        self.inspector.ready.next = true;
        self.inspector.tkeep.next = self.io.s_frame.tkeep.val();
        self.inspector.tlast.next = self.io.s_frame.tlast.val();
        self.inspector.tuser.next = self.io.s_frame.tuser.val();
        self.beat.d.next = self.io.s_frame.tdata.val();
        self.got_beat.d.next = self.taken.val();
        self.got_last.d.next = self.taken.val() && self.io.s_frame.tlast.val();
        self.got_number.d.next = self.in_number.q.val();
        self.got_no_pad.d.next = self.enters.val() && self.io.missing.val();
        self.fetching.d.next = self.taken.val()
            || self.got_last.q.val()
            || (self.has_pads.val() && self.in_number.q.val());
        self.finishing.d.next = self.got_last.q.val();

        self.slot.d.next = self.beat.q.val();
        self.slot_keep.d.next = 0.into();
        if self.got_number.q.val() {
            self.slot.d.next = self.numberer.beat.val();
            self.slot_keep.d.next = self.all_lanes.val();
        } else if self.got_beat.q.val() {
            self.slot_keep.d.next = self.inspector.keep.val();
        }
        self.slot_is_payload.d.next = self.got_beat.q.val();
        if self.io.rst.val() {
            self.between.d.next = false;
            self.numbering.d.next = 0.into();
            self.in_number.d.next = false;
            self.expecting.d.next = false;
            self.in_payload.d.next = false;
            self.ready.d.next = false;
            self.got_beat.d.next = false;
            self.got_last.d.next = false;
            self.got_number.d.next = false;
            self.got_no_pad.d.next = false;
            self.fetching.d.next = false;
            self.finishing.d.next = false;
            self.slot_keep.d.next = 0.into();
            self.slot_is_payload.d.next = false;
        }

        self.io.s_frame.tready.next = self.ready.q.val();
        self.io.busy.next = self.in_number.q.val()
            || self.expecting.q.val()
            || self.in_payload.q.val()
            || self.fetching.q.val();
        self.io.exhausted.next = self.numberer.is_spent.val() && self.between.q.val();
        self.io.used.next = self.got_last.q.val();
        self.io.whole.next = self.got_last.q.val();
        self.io.fetch.next = self.fetching.q.val();
        self.io.finish.next = self.finishing.q.val();
        self.io.flawed.next =
            self.got_no_pad.q.val() || (self.got_beat.q.val() && self.inspector.flawed.val());
        self.io.word.next = self.slot.q.val();
        self.io.keep.next = self.slot_keep.q.val();
        self.io.valid.next = self.slot_keep.q.val().get_bit(0);
        self.io.payload.next = self.slot_is_payload.q.val();
        self.io.last.next = self.finishing.q.val();
        self.io.fill.next = self.inspector.fill.val();
    }
}
