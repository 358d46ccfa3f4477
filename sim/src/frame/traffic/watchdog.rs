//! Notices when a core is stuck, which no scoreboard can.

use rmauth_hdl::FrameDesign;

use crate::frame::pins::*;
use crate::ports::Sample;
use crate::scorer::Scorer;

/// Cycles for which a core that has work, and all that it asked for, may move nothing.
const PATIENCE: u64 = 1000;
/// Frames that may go ahead of a key that is on offer.
const OVERTAKING: u64 = 16;

pub(super) struct Watchdog {
    patience: u64,
    /// A key that is offered reaches the core at once, and frames can wait for it.
    has_key_priority: bool,
    still_for: u64,
    overtaken: u64,
}

impl Watchdog {
    pub(super) fn new(design: &FrameDesign) -> Self {
        // With registers, a verifier may have a buffer of frames to discard.
        let discarding = if design.has_registers() { 4 * longest_beats(design) } else { 0 };
        Self {
            patience: PATIENCE + hash_key_cycles(design.scheme()) + discarding as u64,
            has_key_priority: !design.has_registers() && !is_ethernet_verifier(design),
            still_for: 0,
            overtaken: 0,
        }
    }

    pub(super) fn reset(&mut self) {
        (self.still_for, self.overtaken) = (0, 0);
    }

    /// `is_pausing` tells whether the bench keeps the core waiting.
    #[inline]
    pub(super) fn observe(
        &mut self,
        sample: &Sample,
        scorer: &Scorer,
        is_pausing: impl FnOnce() -> bool,
    ) -> Result<(), String> {
        let ends = sample.transfers(IN) & sample.is_high(IN.last);
        self.overtaken = (self.overtaken + u64::from(ends)) * u64::from(sample.stalls(KEY));
        if self.overtaken > OVERTAKING && self.has_key_priority {
            return Err(format!(
                "s_axis_key has waited while {OVERTAKING} frames went ahead of it"
            ));
        }
        let moves = sample.transfers(IN) | sample.transfers(OUT) | sample.transfers(KEY);
        self.still_for = (self.still_for + 1) * u64::from(!moves);
        // Short pauses are common, and not worth a closer look.
        if self.still_for < PATIENCE / 10 {
            return Ok(());
        }
        let work = match () {
            _ if sample.stalls(OUT) || is_pausing() => None,
            _ if scorer.in_flight() > 0 => Some("a frame is in it"),
            _ if sample.is_high(KEY.valid) => Some("s_axis_key is valid"),
            _ if sample.is_high(IN.valid) && sample.is_high(LOADED) => {
                Some("s_axis_frame is valid")
            }
            _ => None,
        };
        match work {
            None => self.still_for = 0,
            Some(work) if self.still_for >= self.patience => {
                let cycles = self.still_for;
                return Err(format!(
                    "the core is stuck: {work}, and nothing has moved for {cycles} cycles"
                ));
            }
            Some(_) => {}
        }
        Ok(())
    }
}
