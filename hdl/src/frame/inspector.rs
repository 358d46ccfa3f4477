//! Checks how each beat is packed.

use super::shape::Shape;
use crate::rtl::*;

/// Its findings come one cycle after a beat, and hold while `ready` is low.
#[derive(Default, LogicBlock)]
pub(super) struct Inspector {
    pub(super) clock: Signal<In>,
    pub(super) ready: Signal<In>,
    pub(super) tkeep: Signal<In, Word>,
    pub(super) tlast: Signal<In>,
    pub(super) tuser: Signal<In>,
    /// A wrongly packed beat counts as a full one.
    pub(super) keep: Signal<Out, Word>,
    pub(super) last: Signal<Out>,
    /// It is wrongly packed, or marks its frame as bad.
    pub(super) flawed: Signal<Out>,
    /// One cycle later: the bytes kept, less one.
    pub(super) fill: Signal<Out, Word>,
    kept: Register<Word>,
    has_gaps: Register,
    is_last: Register,
    is_marked: Register,
    count: Network,
    counted: Register<Word>,
    single_lane: Constant<bool>,
    all_lanes: Constant<Word>,
    top_lane: Constant<usize>,
}

impl Inspector {
    pub(super) fn new(shape: &Shape) -> Self {
        let (lanes, is_wide) = (shape.lanes, shape.lanes > 1);
        // Bit b of the top lane's index is the parity of the multiples of 2^b that are kept.
        let bit = |bit: usize| Gate::new(Op::Xor, (1 << bit..lanes).step_by(1 << bit));
        Self {
            tkeep: Signal::word(lanes).only_if(is_wide),
            keep: Signal::word(lanes),
            fill: Signal::word(shape.fill_bits()),
            kept: Register::word(lanes).only_if(is_wide),
            has_gaps: Register::bit().only_if(is_wide),
            count: Network::new(lanes, (0..shape.fill_bits()).map(bit).collect()),
            counted: Register::word(shape.fill_bits()),
            single_lane: Constant::flag(!is_wide),
            all_lanes: shape.all_lanes(),
            top_lane: Constant::distance(lanes - 1),
            ..Self::default()
        }
    }
}

impl Logic for Inspector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept, has_gaps, is_last, is_marked, counted);
        if self.ready.val() {
            self.kept.d.next = self.tkeep.val();
            self.has_gaps.d.next =
                !self.tkeep.val().get_bit(0) || (!self.tkeep.val() & (self.tkeep.val() >> 1)).any();
            self.is_last.d.next = self.tlast.val();
            self.is_marked.d.next = self.tuser.val() && self.tlast.val();
        }
        self.keep.next = self.kept.q.val();
        if self.single_lane.val() || self.has_gaps.q.val() || !self.is_last.q.val() {
            self.keep.next = self.all_lanes.val();
        }
        self.last.next = self.is_last.q.val();
        self.flawed.next = self.is_marked.q.val()
            || self.has_gaps.q.val()
            || !(self.single_lane.val()
                || self.is_last.q.val()
                || self.kept.q.val().get_bit(self.top_lane.val()));
        self.count.input.next = self.kept.q.val();
        self.counted.d.next = self.count.output.val();
        self.fill.next = self.counted.q.val();
    }
}
