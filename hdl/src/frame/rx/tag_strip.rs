use super::bundles::{SealedBeats, Trailer};
use super::tag_ring::TagRing;
use crate::frame::bundles::{Beats, FrameEnd};
use crate::frame::shape::Shape;
use crate::parts::Loadable;
use crate::rtl::*;

/// Parts a sealed frame's tag from the bytes that it covers. Only the last beat shows where the
/// payload ended, so each beat pushes out the one from a tag's length before it. The closing beat
/// holds what is then left of the payload.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct TagStrip {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) sealed: SealedBeats<In>,
    pub(super) beats: Beats<Out>,
    pub(super) end: FrameEnd<Out>,
    pub(super) trailer: Trailer<Out>,
    /// The bytes of the last beat that are payload.
    leftover: Signal<Local, Word>,
    ends: Signal<Local>,
    beat: Register<Word>,
    shifting: Register,
    /// The latest beats, the oldest at the bottom.
    recent: Register<Word>,
    shifted: Join,
    /// In place of `recent`, where the tag may leave a byte at a time.
    ring: Optional<TagRing>,
    released: Register,
    close_next: Register,
    /// Bit i says that this frame has had more than i beats.
    seen: Loadable,
    keep: Register<Word>,
    is_payload: Register,
    is_last: Register,
    width: Constant<usize>,
    all_lanes: Constant<Word>,
    /// The lanes that the tag fills in its own last beat, and those that it leaves.
    tag_lanes: Constant<usize>,
    spare_lanes: Constant<usize>,
    spare_keep: Constant<Word>,
    trailer_start: Constant<usize>,
    before_number: Constant<usize>,
    before_hashed: Constant<usize>,
    before_payload: Constant<usize>,
    before_shortest: Constant<usize>,
}

impl TagStrip {
    pub(super) fn new(shape: &Shape) -> Self {
        let (Shape { width, lanes, .. }, tag_beats) = (*shape, shape.tag_beats());
        let spare_lanes = tag_beats * lanes - shape.tag_bytes();
        let (recent_bits, first_payload) =
            ((tag_beats + 1) * width, tag_beats + shape.number_beats());
        let first_hashed = if shape.keying.hashes_number { tag_beats } else { first_payload };
        let trailer = Trailer::of(shape);
        Self {
            about: About::of::<Self>("tag_strip"),
            sealed: SealedBeats::of(shape),
            beats: Beats::of(shape),
            end: FrameEnd::of(shape),
            leftover: Signal::word(lanes),
            beat: Register::word(width),
            recent: Register::word(recent_bits),
            shifted: Join::new(&[width, recent_bits - width]),
            ring: Optional::new(shape.serial.checks, TagRing::new()),
            seen: Loadable::new(first_payload),
            keep: Register::word(lanes),
            width: Constant::distance(width),
            all_lanes: shape.all_lanes(),
            tag_lanes: Constant::distance(lanes - spare_lanes),
            spare_lanes: Constant::distance(spare_lanes),
            spare_keep: Constant::word(Word::from_fn(lanes, |lane| lane < spare_lanes)),
            trailer_start: Constant::distance(recent_bits - trailer.bytes.width()),
            before_number: Constant::distance(tag_beats - 1),
            before_hashed: Constant::distance(first_hashed - 1),
            before_payload: Constant::distance(first_payload - 1),
            before_shortest: Constant::distance(shape.shortest_beats() - 2),
            trailer,
            ..Self::default()
        }
    }
}

impl Logic for TagStrip {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, recent);
        clock!(self, clock, beat, shifting, released, close_next, seen, ring);
        clock!(self, clock, keep, is_payload, is_last);
        self.ends.next =
            self.sealed.closing.val() && self.seen.q.val().get_bit(self.before_shortest.val());
        self.beat.d.next = self.sealed.data.val();
        self.shifting.d.next = self.sealed.taken.val() || self.sealed.closing.val();
        self.shifted.parts[0].next = self.beat.q.val();
        self.shifted.parts[1].next =
            bit_cast(self.recent.q.val() >> self.width.val(), self.shifted.parts[1].width());
        if self.shifting.q.val() {
            self.recent.d.next = self.shifted.output.val();
        }

        self.ring.rst.next = self.rst.val();
        self.ring.write.next = self.shifting.q.val();
        self.ring.d.next = self.beat.q.val();
        self.ring.step.next = self.released.q.val();
        self.ring.flush.next = self.ends.val();

        self.released.d.next = self.sealed.releases.val();
        self.close_next.d.next = self.sealed.closing.val();
        self.seen.rst.next = self.rst.val();
        self.seen.load.next = self.released.q.val() || self.close_next.q.val();
        self.seen.d.next = (self.seen.q.val() << 1) | 1.into();
        if self.close_next.q.val() {
            self.seen.d.next = 0.into();
        }

        self.leftover.next = self.sealed.last_keep.val() >> self.tag_lanes.val();
        if self.close_next.q.val() {
            self.keep.d.next = self.leftover.val();
        } else if self.sealed.closing.val() {
            self.keep.d.next =
                (self.sealed.last_keep.val() << self.spare_lanes.val()) | self.spare_keep.val();
        } else {
            self.keep.d.next = self.all_lanes.val();
        }
        self.is_payload.d.next = self.seen.q.val().get_bit(self.before_payload.val())
            && (self.released.q.val()
                || (self.close_next.q.val() && self.leftover.val().get_bit(0)));
        self.is_last.d.next = self.close_next.q.val()
            || (self.sealed.closing.val() && !self.leftover.val().get_bit(0));
        if self.rst.val() {
            self.released.d.next = false;
            self.close_next.d.next = false;
            self.is_payload.d.next = false;
        }

        self.beats.hash_next.next = self.close_next.q.val()
            || (self.released.q.val() && self.seen.q.val().get_bit(self.before_hashed.val()));
        self.beats.close_next.next = self.close_next.q.val();
        self.beats.bad_next.next = self.sealed.was_bad.val();
        self.beats.data.next = bit_cast(self.recent.q.val(), self.beats.data.width());
        if self.ring.present.val() {
            self.beats.data.next = self.ring.q.val();
        }
        self.beats.keep.next = self.keep.q.val();
        self.beats.valid.next = self.is_payload.q.val();
        self.beats.is_payload.next = self.is_payload.q.val();
        self.beats.last.next = self.is_last.q.val();
        self.end.pulse.next = self.ends.val();
        self.end.last_lane.next = self.sealed.last_lane.val();
        self.trailer.number_next.next = self.released.q.val()
            && self.seen.q.val().get_bit(self.before_number.val())
            && !self.seen.q.val().get_bit(self.before_payload.val());
        self.trailer.bytes.next =
            bit_cast(self.recent.q.val() >> self.trailer_start.val(), self.trailer.bytes.width());
    }
}
