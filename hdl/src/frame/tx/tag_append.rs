use crate::frame::beat_delay::BeatDelay;
use crate::frame::bundles::{Checked, Digest, FrameEnd};
use crate::frame::shape::Shape;
use crate::frame::timing::{CHECKED, END, LAST_BEAT, Timing, TxTiming, delay};
use crate::parts::{Funnel, Hold, Mask, Pulses, frames_out};
use crate::rtl::*;

/// Appends the tag, from the byte after the payload's last. A bad frame gets zeros in its
/// place, and `tuser`.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct TagAppend {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// The number and the payload, delayed until their tag is ready.
    pub(super) s_frame: StreamIn,
    pub(super) end: FrameEnd<In>,
    pub(super) checked: Checked<In>,
    pub(super) digest: Digest<In>,
    pub(super) pad: Signal<In, Word>,
    pub(super) m_frame: StreamOut,
    /// The bytes that are still to go out, from this beat's lane 0 up.
    extent: Signal<Local, Word>,
    kept: Signal<Local, Word>,
    tail: Mask,
    ends: Signal<Local>,
    is_bad: Signal<Local>,
    good: Pulses,
    bad: Pulses,
    free_lanes: Hold,
    /// The tag, above the beat of it that went before.
    rest: Register<Word>,
    tag: Mask,
    aligned: Funnel,
    with_tag: Join,
    /// A one for each byte of the tag that is left for later beats.
    later: Register<Word>,
    was_bad: Register,
    data: Register<Word>,
    keep: Register<Word>,
    last: Register,
    user: Register,
    width: Constant<usize>,
    lead: Constant<usize>,
    digest_is_serial: Constant<bool>,
    lanes: Constant<usize>,
    tag_lanes: Constant<Word>,
}

impl TagAppend {
    pub(super) fn new(shape: &Shape, timing: &TxTiming) -> Self {
        let Shape { width, lanes, tag_bits, .. } = *shape;
        let Timing { period, digest, delayed_last_beat, .. } = timing.shared;
        let (tag_bytes, lane_bits) = (shape.tag_bytes(), shape.lane_bits());
        // With one lane the tag starts a beat of its own, and nothing is shifted.
        let lead = if lanes > 1 { width } else { 0 };
        let first_shift = timing.tag_aligned - lane_bits - END;
        let shifts = first_shift..=first_shift + shape.tag_beats();
        Self {
            about: About::of::<Self>("tag_append"),
            s_frame: BeatDelay::stream(shape),
            end: FrameEnd::of(shape),
            digest: Digest::of(shape),
            pad: Signal::word(shape.pad_bits()),
            m_frame: frames_out(shape.lanes).never_stalled(),
            extent: Signal::word(lanes + tag_bytes),
            kept: Signal::word(lanes),
            tail: Mask::new(1, lanes + tag_bytes),
            good: delay(CHECKED, digest),
            bad: delay(CHECKED, delayed_last_beat),
            free_lanes: Hold::new(lane_bits, period, LAST_BEAT - END, shifts),
            rest: Register::word(tag_bits + lead),
            tag: Mask::new(1, tag_bits),
            aligned: Funnel::new(lanes, lane_bits),
            with_tag: Join::new(&[lanes, tag_bytes]),
            later: Register::word(tag_bytes),
            data: Register::word(width),
            keep: Register::word(lanes),
            width: Constant::distance(width),
            lead: Constant::distance(lead),
            digest_is_serial: Constant::flag(shape.serial.digest),
            lanes: Constant::distance(lanes),
            tag_lanes: Constant::word(!Word::zeros(tag_bytes)),
            ..Self::default()
        }
    }
}

impl Logic for TagAppend {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, good, bad, free_lanes, rest, aligned, later, was_bad);
        clock!(self, clock, data, keep, last, user);
        self.good.rst.next = self.rst.val();
        self.good.d.next = self.checked.good.val();
        self.bad.rst.next = self.rst.val();
        self.bad.d.next = self.checked.bad.val();
        self.free_lanes.rst.next = self.rst.val();
        self.free_lanes.start.next = self.end.pulse.val();
        self.free_lanes.d.next = !self.end.last_lane.val();

        // The tag before this one has been shifted out.
        self.tag.d.next = self.digest.value.val() ^ self.pad.val();
        self.tag.keep.next = self.good.q.val().into();
        self.rest.d.next = (self.rest.q.val() >> self.width.val())
            | (bit_cast(self.tag.q.val(), self.rest.q.width()) << self.lead.val());
        self.aligned.d.next = bit_cast(self.rest.q.val(), self.aligned.d.width());
        if self.digest_is_serial.val() {
            self.tag.keep.next = (self.later.q.val().get_bit(0) && !self.was_bad.q.val()).into();
            self.aligned.d.next = bit_cast(self.tag.q.val(), self.aligned.d.width());
        }
        self.aligned.places.next = self.free_lanes.q.val();
        self.aligned.addend.next = 0.into();
        self.aligned.capture.next = true;
        self.data.d.next = self.s_frame.tdata.val() | self.aligned.q.val();

        self.kept.next =
            self.s_frame.tkeep.val() | bit_cast(self.s_frame.tvalid.val(), self.kept.width());
        self.with_tag.parts[0].next = self.kept.val();
        self.with_tag.parts[1].next = self.tag_lanes.val();
        self.tail.d.next = self.with_tag.output.val();
        self.tail.keep.next = self.s_frame.tlast.val().into();
        self.extent.next = self.tail.q.val()
            | bit_cast(self.kept.val(), self.extent.width())
            | bit_cast(self.later.q.val(), self.extent.width());
        self.keep.d.next = bit_cast(self.extent.val(), self.keep.q.width());
        self.later.d.next = bit_cast(self.extent.val() >> self.lanes.val(), self.later.q.width());
        self.digest.shift_next.next = self.extent.val().get_bit(self.lanes.val());
        self.ends.next = (self.s_frame.tlast.val() || self.later.q.val().get_bit(0))
            && !self.extent.val().get_bit(self.lanes.val());
        self.is_bad.next =
            self.bad.q.val() || (self.was_bad.q.val() && self.later.q.val().get_bit(0));
        self.was_bad.d.next = self.is_bad.val();
        self.last.d.next = self.ends.val();
        self.user.d.next = self.ends.val() && self.is_bad.val();
        if self.rst.val() {
            self.later.d.next = 0.into();
            self.keep.d.next = 0.into();
        }

        self.m_frame.tdata.next = self.data.q.val();
        self.m_frame.tkeep.next = self.keep.q.val();
        self.m_frame.tvalid.next = self.keep.q.val().get_bit(0);
        self.m_frame.tlast.next = self.last.q.val();
        self.m_frame.tuser.next = self.user.q.val();
    }
}
