//! Parts a sealed frame's tag from the bytes that it covers.

use super::lookahead::Lookahead;
use crate::frame::shape::Shape;
use crate::parts::Loadable;
use crate::rtl::*;

/// Each beat pushes the one from a tag's length before it out as a slot. After the last beat come
/// two slots: the one that it pushed out, and the next, which holds what is left of the payload.
#[derive(Default, LogicBlock)]
pub(super) struct Slicer {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) tdata: Signal<In, Word>,
    pub(super) taken: Signal<In>,
    /// A beat's slot may go: at once, or for the last beat in the cycle before `closing`.
    pub(super) releases: Signal<In>,
    pub(super) closing: Signal<In>,
    pub(super) last_keep: Signal<In, Word>,
    /// These are the intake's outputs of the same names.
    pub(super) fetch: Signal<Out>,
    pub(super) finish: Signal<Out>,
    pub(super) word: Signal<Out, Word>,
    pub(super) keep: Signal<Out, Word>,
    pub(super) payload: Signal<Out>,
    pub(super) last: Signal<Out>,
    pub(super) in_number: Signal<Out>,
    pub(super) whole: Signal<Out>,
    pub(super) tail: Signal<Out, Word>,
    leftover: Signal<Local, Word>,
    is_whole: Signal<Local>,
    beat: Register<Word>,
    shifting: Register,
    recent: Register<Word>,
    shifted: Join,
    /// In place of `recent`, where the tag may leave a byte at a time.
    lookahead: Optional<Lookahead>,
    released: Register,
    finishing: Register,
    /// Bit i says that more than i slots of this frame have gone.
    seen: Loadable,
    slot_keep: Register<Word>,
    slot_is_payload: Register,
    slot_is_last: Register,
    width: Constant<usize>,
    all_lanes: Constant<Word>,
    /// The lanes that the tag fills in its own last beat, and those that it leaves.
    tag_lanes: Constant<usize>,
    spare_lanes: Constant<usize>,
    spare_keep: Constant<Word>,
    tail_start: Constant<usize>,
    before_number: Constant<usize>,
    before_hashed: Constant<usize>,
    before_payload: Constant<usize>,
    before_shortest: Constant<usize>,
}

impl Slicer {
    pub(super) fn new(shape: &Shape, tail_bits: usize) -> Self {
        let (Shape { width, lanes, .. }, tag_beats) = (*shape, shape.tag_beats());
        let spare_lanes = tag_beats * lanes - shape.tag_bytes();
        let (recent_bits, first_payload) =
            ((tag_beats + 1) * width, tag_beats + shape.number_beats());
        let first_hashed = if shape.has_pads { tag_beats } else { first_payload };
        Self {
            tdata: Signal::word(width),
            last_keep: Signal::word(lanes),
            word: Signal::word(width),
            keep: Signal::word(lanes),
            tail: Signal::word(tail_bits),
            leftover: Signal::word(lanes),
            beat: Register::word(width),
            recent: Register::word(recent_bits),
            shifted: Join::new(&[width, recent_bits - width]),
            lookahead: Optional::new(shape.judges_serially(), Lookahead::new()),
            seen: Loadable::new(first_payload),
            slot_keep: Register::word(lanes),
            width: Constant::distance(width),
            all_lanes: shape.all_lanes(),
            tag_lanes: Constant::distance(lanes - spare_lanes),
            spare_lanes: Constant::distance(spare_lanes),
            spare_keep: Constant::word(Word::from_fn(lanes, |lane| lane < spare_lanes)),
            tail_start: Constant::distance(recent_bits - tail_bits),
            before_number: Constant::distance(tag_beats - 1),
            before_hashed: Constant::distance(first_hashed - 1),
            before_payload: Constant::distance(first_payload - 1),
            before_shortest: Constant::distance(shape.shortest_beats() - 2),
            ..Self::default()
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, recent);
        clock!(self, clock, beat, shifting, released, finishing, seen, lookahead);
        clock!(self, clock, slot_keep, slot_is_payload, slot_is_last);
        self.is_whole.next =
            self.closing.val() && self.seen.q.val().get_bit(self.before_shortest.val());
        self.beat.d.next = self.tdata.val();
        self.shifting.d.next = self.taken.val() || self.closing.val();
        self.shifted.parts[0].next = self.beat.q.val();
        self.shifted.parts[1].next =
            bit_cast(self.recent.q.val() >> self.width.val(), self.shifted.parts[1].width());
        if self.shifting.q.val() {
            self.recent.d.next = self.shifted.output.val();
        }

        self.lookahead.rst.next = self.rst.val();
        self.lookahead.write.next = self.shifting.q.val();
        self.lookahead.d.next = self.beat.q.val();
        self.lookahead.step.next = self.released.q.val();
        self.lookahead.flush.next = self.is_whole.val();

        self.released.d.next = self.releases.val();
        self.finishing.d.next = self.closing.val();
        self.seen.rst.next = self.rst.val();
        self.seen.load.next = self.released.q.val() || self.finishing.q.val();
        self.seen.d.next = (self.seen.q.val() << 1) | 1.into();
        if self.finishing.q.val() {
            self.seen.d.next = 0.into();
        }

        self.leftover.next = self.last_keep.val() >> self.tag_lanes.val();
        if self.finishing.q.val() {
            self.slot_keep.d.next = self.leftover.val();
        } else if self.closing.val() {
            self.slot_keep.d.next =
                (self.last_keep.val() << self.spare_lanes.val()) | self.spare_keep.val();
        } else {
            self.slot_keep.d.next = self.all_lanes.val();
        }
        self.slot_is_payload.d.next = self.seen.q.val().get_bit(self.before_payload.val())
            && (self.released.q.val()
                || (self.finishing.q.val() && self.leftover.val().get_bit(0)));
        self.slot_is_last.d.next =
            self.finishing.q.val() || (self.closing.val() && !self.leftover.val().get_bit(0));
        if self.rst.val() {
            self.released.d.next = false;
            self.finishing.d.next = false;
            self.slot_is_payload.d.next = false;
        }

        self.fetch.next = self.finishing.q.val()
            || (self.released.q.val() && self.seen.q.val().get_bit(self.before_hashed.val()));
        self.finish.next = self.finishing.q.val();
        self.word.next = bit_cast(self.recent.q.val(), self.word.width());
        if self.lookahead.present.val() {
            self.word.next = self.lookahead.q.val();
        }
        self.keep.next = self.slot_keep.q.val();
        self.payload.next = self.slot_is_payload.q.val();
        self.last.next = self.slot_is_last.q.val();
        self.in_number.next = self.released.q.val()
            && self.seen.q.val().get_bit(self.before_number.val())
            && !self.seen.q.val().get_bit(self.before_payload.val());
        self.whole.next = self.is_whole.val();
        self.tail.next = bit_cast(self.recent.q.val() >> self.tail_start.val(), self.tail.width());
    }
}
