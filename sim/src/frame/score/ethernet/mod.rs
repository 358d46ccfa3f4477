//! What `--ethernet` adds to the scoring.

mod bad_frames;
mod receiver;

pub(super) use self::bad_frames::BadFrame;
pub(super) use self::receiver::Receiver;
use super::Checked;
use super::intake::Intake;
use crate::frame::pins::{IN, OUT};
use crate::ports::Sample;

/// A MAC cannot wait in mid-frame, so neither end may add a gap to a frame.
#[derive(Default)]
pub(super) struct Gaps {
    is_output_midway: bool,
}

impl Gaps {
    #[inline]
    pub(super) fn check(&mut self, sample: &Sample, intake: &mut Intake) -> Checked {
        if sample.is_high(OUT.valid) {
            self.is_output_midway = !sample.is_high(OUT.last);
        } else if self.is_output_midway && !intake.frames.front().is_some_and(|it| it.has_gaps) {
            return Err("m_axis_frame_tvalid falls in mid-frame, which a MAC cannot take".into());
        }
        // Only a tagger's frames are here before they are complete.
        if !sample.is_high(IN.valid)
            && let Some(frame) = intake.frames.back_mut()
        {
            frame.has_gaps |= !frame.is_complete;
        }
        Ok(())
    }
}
