use super::bundles::{Beats, Checked};
use super::shape::Shape;
use super::timing::{CHECKED, CLOSING_BEAT, COUNTED, LAST_BEAT, delay};
use crate::parts::{Countdown, Pulses};
use crate::rtl::*;

/// Says whether each frame is well formed. One is not if it has a bad beat, no payload, or too
/// long a payload.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct LengthCheck {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) beats: Beats<In>,
    pub(super) checked: Checked<Out>,
    /// The rest of the frame is not worth a buffer's room.
    pub(super) overflow: Signal<Out>,
    is_well_formed: Signal<Local>,
    has_bad_beat: Register,
    had_bad_beat: Pulses,
    closing: Pulses,
    counted: Pulses,
    clearing: Register,
    /// Done once the longest payload's full beats have passed.
    full_beats: Countdown,
    has_payload: Register,
    too_long: Register,
    passed: Pulses,
    failed: Pulses,
    first_excess_lane: Constant<usize>,
}

impl LengthCheck {
    pub(super) fn new(shape: &Shape) -> Self {
        Self {
            about: About::of::<Self>("length_check"),
            beats: Beats::of(shape),
            overflow: Signal::bit().only_if(shape.buffers),
            had_bad_beat: delay(LAST_BEAT, COUNTED),
            closing: delay(LAST_BEAT, CLOSING_BEAT),
            counted: delay(CLOSING_BEAT, COUNTED),
            full_beats: Countdown::new(shape.max_bytes / shape.lanes),
            passed: delay(COUNTED, CHECKED),
            failed: delay(COUNTED, CHECKED),
            first_excess_lane: Constant::distance(shape.max_bytes % shape.lanes),
            ..Self::default()
        }
    }
}

impl Logic for LengthCheck {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, has_bad_beat, had_bad_beat, closing, counted, clearing, full_beats);
        clock!(self, clock, has_payload, too_long, passed, failed);
        self.has_bad_beat.d.next = self.beats.bad_next.val()
            || (self.has_bad_beat.q.val() && !self.beats.close_next.val());
        if self.rst.val() {
            self.has_bad_beat.d.next = false;
        }
        self.had_bad_beat.rst.next = false;
        self.had_bad_beat.d.next = self.has_bad_beat.q.val();
        self.closing.rst.next = self.rst.val();
        self.closing.d.next = self.beats.close_next.val();
        self.counted.rst.next = self.rst.val();
        self.counted.d.next = self.closing.q.val();
        self.clearing.d.next = self.closing.q.val() || self.rst.val();

        self.full_beats.clear.next = self.clearing.q.val();
        self.full_beats.step.next = self.beats.is_payload.val();
        self.too_long.d.next = !self.clearing.q.val()
            && (self.too_long.q.val()
                || (self.beats.is_payload.val()
                    && self.full_beats.done.val()
                    && self.beats.keep.val().get_bit(self.first_excess_lane.val())));
        self.has_payload.d.next =
            !self.clearing.q.val() && (self.has_payload.q.val() || self.beats.is_payload.val());
        self.overflow.next = self.too_long.q.val();

        self.is_well_formed.next =
            self.has_payload.q.val() && !self.had_bad_beat.q.val() && !self.too_long.q.val();
        self.passed.rst.next = self.rst.val();
        self.passed.d.next = self.counted.q.val() && self.is_well_formed.val();
        self.failed.rst.next = self.rst.val();
        self.failed.d.next = self.counted.q.val() && !self.is_well_formed.val();
        self.checked.good.next = self.passed.q.val();
        self.checked.bad.next = self.failed.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    fn is_good(check: &mut Bench, bytes: usize, has_bad_beat: bool) -> bool {
        check.set("beats_bad_next", has_bad_beat).tick();
        check.set("beats_bad_next", false);
        let beats = bytes.div_ceil(4).max(1);
        for beat in 0..beats {
            check.set("beats_keep", (1u8 << (bytes - 4 * beat).min(4)) - 1);
            check.set("beats_is_payload", bytes > 0).set("beats_close_next", beat + 1 == beats);
            check.tick();
        }
        check.set("beats_is_payload", false).set("beats_close_next", false);
        for _ in 0..CHECKED - CLOSING_BEAT {
            assert!(!check.is_high("checked_good") && !check.is_high("checked_bad"));
            check.tick();
        }
        assert_ne!(check.get("checked_good"), check.get("checked_bad"));
        check.is_high("checked_good")
    }

    #[test]
    fn a_frame_is_good_from_one_byte_to_the_limit_unless_a_beat_is_bad() {
        for max_bytes in [1, 4, 9, 16] {
            let mut check = Bench::new(&LengthCheck::new(&Shape::for_test(32, 64, max_bytes)));
            for bytes in 0..80 {
                assert!(!is_good(&mut check, bytes, true));
                assert_eq!(is_good(&mut check, bytes, false), (1..=max_bytes).contains(&bytes));
            }
        }
    }
}
