use super::number_counter::NextNumber;
use crate::frame::bundles::{Admission, Beats, FrameEnd, KeyLoad, PadLookup};
use crate::frame::keep_check::KeepCheck;
use crate::frame::shape::Shape;
use crate::frame::timing::{END, TxTiming, delay};
use crate::parts::{Pulses, frames_in};
use crate::rtl::*;

/// Puts a number ahead of each frame, lets the payload in once its pad is there, and leaves room
/// for the tag. Its states are one-hot:
///
/// idle -> number -> await_pad -> payload -> gap -> idle
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct NumberInsert {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) key: KeyLoad<In>,
    pub(super) admission: Admission<In>,
    /// The FIFO can take all that is under way, and more.
    pub(super) room: Signal<In>,
    pub(super) number: NextNumber<In>,
    pub(super) lookup: PadLookup<In>,
    pub(super) beats: Beats<Out>,
    pub(super) end: FrameEnd<Out>,

    frame_starts: Signal<Local>,
    payload_starts: Signal<Local>,
    taken: Signal<Local>,
    payload_ends: Signal<Local>,
    in_payload_next: Signal<Local>,
    place_next: Signal<Local, Word>,
    state_idle: Register,
    state_number: Register,
    /// It begins with the number's last beat, so that a pad which is there costs no cycle.
    state_await_pad: Register,
    state_payload: Register,
    /// The tag's beats, during which the hash's key window fills again. A key ends in it too.
    state_gap: Pulses,
    /// One-hot: the beat of the number that is being sent.
    place: Register<Word>,
    allowed: Register,
    ready: Register,

    keep_check: KeepCheck,
    beat: Register<Word>,
    got_beat: Register,
    got_last: Register,
    got_number: Register,
    got_no_pad: Register,
    hash_next: Register,
    close_next: Register,

    data: Register<Word>,
    keep: Register<Word>,
    is_payload: Register,
    last_number_beat: Constant<usize>,
    hashes_number: Constant<bool>,
    waits_for_key: Constant<bool>,
    all_lanes: Constant<Word>,
}

impl NumberInsert {
    pub(super) fn new(shape: &Shape, timing: &TxTiming) -> Self {
        let (width, beats) = (shape.width, shape.number_beats());
        Self {
            about: About::of::<Self>("number_insert"),
            s_frame: frames_in(shape.lanes),
            key: KeyLoad::new(),
            admission: Admission::of(shape),
            number: NextNumber::of(shape),
            lookup: PadLookup::of(shape),
            beats: Beats::of(shape),
            end: FrameEnd::of(shape),
            place_next: Signal::word(beats),
            state_gap: delay(END, timing.next_start),
            place: Register::word(beats),
            keep_check: KeepCheck::new(shape),
            beat: Register::word(width),
            got_no_pad: Register::bit().only_if(shape.keying.has_pad_store),
            data: Register::word(width),
            keep: Register::word(shape.lanes),
            last_number_beat: Constant::distance(beats - 1),
            hashes_number: Constant::flag(shape.keying.hashes_number),
            waits_for_key: Constant::flag(shape.keying.has_key_per_frame),
            all_lanes: shape.all_lanes(),
            ..Self::default()
        }
    }
}

impl Logic for NumberInsert {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, state_idle, state_number, state_await_pad, state_payload, state_gap);
        clock!(self, clock, place, allowed, ready, keep_check, beat, got_beat, got_last);
        clock!(self, clock, got_number, got_no_pad, hash_next, close_next, data, keep, is_payload);

        // A number that left before its key was ready would leave a gap in its frame.
        self.allowed.d.next = self.admission.open.val()
            && self.room.val()
            && (!self.waits_for_key.val() || self.lookup.answered.val());
        self.frame_starts.next = self.state_idle.q.val()
            && self.s_frame.tvalid.val()
            && self.allowed.q.val()
            && self.number.is_new.val();
        self.place_next.next =
            (self.place.q.val() << 1) | bit_cast(self.frame_starts.val(), self.place.q.width());
        self.payload_starts.next = self.state_await_pad.q.val() && self.lookup.answered.val();
        self.taken.next = self.ready.q.val() && self.s_frame.tvalid.val();
        self.payload_ends.next = self.taken.val() && self.s_frame.tlast.val();
        self.in_payload_next.next =
            self.payload_starts.val() || (self.state_payload.q.val() && !self.payload_ends.val());

        self.state_idle.d.next = !self.key.start.val()
            && (self.state_gap.q.val() || (self.state_idle.q.val() && !self.frame_starts.val()));
        self.state_number.d.next = self.frame_starts.val()
            || (self.state_number.q.val()
                && !self.place.q.val().get_bit(self.last_number_beat.val()));
        self.state_await_pad.d.next = self.place_next.val().get_bit(self.last_number_beat.val())
            || (self.state_await_pad.q.val() && !self.lookup.answered.val());
        self.state_payload.d.next = self.in_payload_next.val();
        self.state_gap.rst.next = self.rst.val();
        self.state_gap.d.next = self.payload_ends.val() || self.key.done.val();
        self.place.d.next = self.place_next.val();
        self.ready.d.next = self.in_payload_next.val() && self.room.val();

        self.keep_check.ready.next = true;
        self.keep_check.tkeep.next = self.s_frame.tkeep.val();
        self.keep_check.tlast.next = self.s_frame.tlast.val();
        self.keep_check.tuser.next = self.s_frame.tuser.val();
        self.beat.d.next = self.s_frame.tdata.val();
        self.got_beat.d.next = self.taken.val();
        self.got_last.d.next = self.payload_ends.val();
        self.got_number.d.next = self.state_number.q.val();
        self.got_no_pad.d.next = self.payload_starts.val() && self.lookup.missing.val();
        self.hash_next.d.next = self.taken.val()
            || self.got_last.q.val()
            || (self.hashes_number.val() && self.state_number.q.val());
        self.close_next.d.next = self.got_last.q.val();

        self.data.d.next = self.beat.q.val();
        self.keep.d.next = 0.into();
        if self.got_number.q.val() {
            self.data.d.next = self.number.beat.val();
            self.keep.d.next = self.all_lanes.val();
        } else if self.got_beat.q.val() {
            self.keep.d.next = self.keep_check.keep.val();
        }
        self.is_payload.d.next = self.got_beat.q.val();
        if self.rst.val() {
            self.state_idle.d.next = false;
            self.state_number.d.next = false;
            self.state_await_pad.d.next = false;
            self.state_payload.d.next = false;
            self.place.d.next = 0.into();
            self.ready.d.next = false;
            self.got_beat.d.next = false;
            self.got_last.d.next = false;
            self.got_number.d.next = false;
            self.got_no_pad.d.next = false;
            self.hash_next.d.next = false;
            self.close_next.d.next = false;
            self.keep.d.next = 0.into();
            self.is_payload.d.next = false;
        }

        self.s_frame.tready.next = self.ready.q.val();
        self.admission.busy.next = self.state_number.q.val()
            || self.state_await_pad.q.val()
            || self.state_payload.q.val()
            || self.hash_next.q.val();
        self.admission.exhausted.next = self.number.is_spent.val() && self.state_idle.q.val();
        self.number.sending.next = self.state_number.q.val();
        self.number.place.next = self.place.q.val();
        self.lookup.claim.next = self.got_last.q.val();
        self.end.pulse.next = self.got_last.q.val();
        self.end.last_lane.next = self.keep_check.last_lane.val();
        self.beats.hash_next.next = self.hash_next.q.val();
        self.beats.close_next.next = self.close_next.q.val();
        self.beats.bad_next.next =
            self.got_no_pad.q.val() || (self.got_beat.q.val() && self.keep_check.is_bad.val());
        self.beats.data.next = self.data.q.val();
        self.beats.keep.next = self.keep.q.val();
        self.beats.valid.next = self.keep.q.val().get_bit(0);
        self.beats.is_payload.next = self.is_payload.q.val();
        self.beats.last.next = self.close_next.q.val();
    }
}
