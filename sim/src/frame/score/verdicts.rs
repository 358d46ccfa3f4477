//! Checks what a verifier says of each frame.

use rmauth_golden::{FrameScheme, FrameVerdict};

use super::Checked;
use super::frame::Frame;
use super::intake::Intake;
use super::keys::Session;
use super::layout::Layout;
use super::tally::Tally;
use crate::frame::pins::{ACCEPTED, verdicts};
use crate::ports::Sample;

pub(super) struct Verdicts {
    scheme: FrameScheme,
    /// How many of the intake's frames have the golden model's verdict, and how many the core's.
    predicted: usize,
    pub(super) told: usize,
}

impl Verdicts {
    pub(super) fn new(scheme: &FrameScheme) -> Self {
        Self { scheme: scheme.clone(), predicted: 0, told: 0 }
    }

    /// The intake has forgotten its oldest frame.
    pub(super) fn retire(&mut self) {
        (self.predicted, self.told) = (self.predicted - 1, self.told - 1);
    }

    /// Gives frames their verdicts as soon as any core could.
    #[inline]
    pub(super) fn predict(&mut self, intake: &mut Intake) -> Checked {
        while let Some(frame) = intake.frames.get_mut(self.predicted).filter(|it| it.is_complete) {
            predict(frame, intake.layout);
            if frame.verdict.is_none() {
                break;
            }
            if frame.has_left_refused && frame.is_authentic() {
                return Err(format!("{} is authentic, but left with tuser set", frame.name()));
            }
            self.predicted += 1;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn check(
        &mut self,
        sample: &Sample,
        intake: &mut Intake,
        tally: &mut Tally,
    ) -> Checked {
        let mut pulses = verdicts(sample);
        let Some(said) = pulses.next() else { return Ok(()) };
        if let Some(other) = pulses.next() {
            return Err(format!("frame_{said} and frame_{other} are high at once"));
        }
        let Some(frame) = intake.frames.get_mut(self.told).filter(|frame| frame.is_in) else {
            return Err(format!(
                "frame_{said} pulses, but no frame has ended that lacks a verdict"
            ));
        };
        let wrong = match frame.verdict {
            None if frame.session.is_none() => Some("without a good key".into()),
            None => Some("before its pad came".into()),
            Some(right) => (right != said).then(|| format!("which is {right}")),
        };
        if let Some(wrong) = wrong {
            let (name, bytes) = (frame.name(), frame.bytes.len());
            return Err(format!("frame_{said} pulses for {name} ({bytes} bytes), {wrong}"));
        }
        let accepted = sample.word(ACCEPTED);
        if frame.is_authentic() && frame.number != Some(accepted) {
            return Err(format!("accepted_number is {accepted} for {}", frame.name()));
        }
        (self.told, frame.has_pulsed) = (self.told + 1, true);
        tally.shared.forgeries += u64::from(said == FrameVerdict::Forged);
        tally.count(frame, &self.scheme);
        tally.count_jump(frame);
        Ok(())
    }
}

/// Gives a complete frame its verdict, unless that waits for a key or a pad.
fn predict(frame: &mut Frame, layout: Layout) {
    let Some(session) = &frame.session else { return };
    if frame.is_damaged() {
        frame.verdict = Some(FrameVerdict::Malformed);
        return;
    }
    let (session, mut is_waiting) = (&mut *session.borrow_mut(), false);
    let Session { model, pads, .. } = session;
    let opened = model.open(&frame.bytes, |number| {
        let answer = pads.get(&number);
        (is_waiting, frame.is_pad_missing) = (answer.is_none(), answer == Some(&None));
        *answer?
    });
    let opened = opened.map(|it| it.number);
    if let Ok(number) = opened {
        session.retire(number);
        layout.join_payload(&mut frame.bytes);
    }
    frame.verdict = (!is_waiting).then(|| opened.err().unwrap_or(FrameVerdict::Authentic));
}
