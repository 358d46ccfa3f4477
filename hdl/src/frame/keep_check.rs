use super::shape::Shape;
use crate::rtl::*;

/// Checks how each beat is packed. Its findings come one cycle after a beat, and hold
/// while `ready` is low.
#[derive(Default, LogicBlock)]
pub(super) struct KeepCheck {
    pub(super) clock: Signal<In>,
    pub(super) ready: Signal<In>,
    pub(super) tkeep: Signal<In, Word>,
    pub(super) tlast: Signal<In>,
    pub(super) tuser: Signal<In>,
    /// A wrongly packed beat counts as a full one.
    pub(super) keep: Signal<Out, Word>,
    /// It is wrongly packed, or marks its frame as bad.
    pub(super) is_bad: Signal<Out>,
    /// One cycle later: the highest byte lane that is kept.
    pub(super) last_lane: Signal<Out, Word>,
    kept: Register<Word>,
    has_gaps: Register,
    is_last: Register,
    has_user: Register,
    count: Network,
    counted: Register<Word>,
    single_lane: Constant<bool>,
    all_lanes: Constant<Word>,
    top_lane: Constant<usize>,
}

impl KeepCheck {
    pub(super) fn new(shape: &Shape) -> Self {
        let (lanes, is_wide) = (shape.lanes, shape.lanes > 1);
        // Bit b of the top lane's index is the parity of the multiples of 2^b that are kept.
        let bit = |bit: usize| Gate::new(Op::Xor, (1 << bit..lanes).step_by(1 << bit));
        Self {
            tkeep: Signal::word(lanes).only_if(is_wide),
            keep: Signal::word(lanes),
            last_lane: Signal::word(shape.lane_bits()),
            kept: Register::word(lanes).only_if(is_wide),
            has_gaps: Register::bit().only_if(is_wide),
            count: Network::new(lanes, (0..shape.lane_bits()).map(bit).collect()),
            counted: Register::word(shape.lane_bits()),
            single_lane: Constant::flag(!is_wide),
            all_lanes: shape.all_lanes(),
            top_lane: Constant::distance(lanes - 1),
            ..Self::default()
        }
    }
}

impl Logic for KeepCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept, has_gaps, is_last, has_user, counted);
        if self.ready.val() {
            self.kept.d.next = self.tkeep.val();
            self.has_gaps.d.next =
                !self.tkeep.val().get_bit(0) || (!self.tkeep.val() & (self.tkeep.val() >> 1)).any();
            self.is_last.d.next = self.tlast.val();
            self.has_user.d.next = self.tuser.val() && self.tlast.val();
        }
        self.keep.next = self.kept.q.val();
        if self.single_lane.val() || self.has_gaps.q.val() || !self.is_last.q.val() {
            self.keep.next = self.all_lanes.val();
        }
        self.is_bad.next = self.has_user.q.val()
            || self.has_gaps.q.val()
            || !(self.single_lane.val()
                || self.is_last.q.val()
                || self.kept.q.val().get_bit(self.top_lane.val()));
        self.count.input.next = self.kept.q.val();
        self.counted.d.next = self.count.output.val();
        self.last_lane.next = self.counted.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    #[test]
    fn only_a_last_beat_may_be_partial_and_only_from_lane_zero_up() {
        let mut check = Bench::new(&KeepCheck::new(&Shape::for_test(64, 64, 100)));
        check.set("ready", true);
        for (tkeep, flags) in (0..=255u8).flat_map(|it| (0..4).map(move |flags| (it, flags))) {
            let (is_last, has_user) = (flags & 1 != 0, flags & 2 != 0);
            check.set("tkeep", tkeep).set("tlast", is_last).set("tuser", has_user).tick();
            let bytes = tkeep.trailing_ones();
            let is_packed = bytes == tkeep.count_ones() && bytes >= if is_last { 1 } else { 8 };
            assert_eq!(check.is_high("is_bad"), !is_packed || (is_last && has_user));
            assert_eq!(check.get("keep"), if is_packed { tkeep.into() } else { 255 });
            check.tick();
            assert!(!is_packed || check.get("last_lane") == (bytes - 1).into());
        }
    }
}
