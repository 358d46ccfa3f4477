//! Checks what a verifier lets through.
//!
//! With cut-through, a refused frame may end anywhere or never start, so the ports do not say
//! which frame is leaving. It is taken to be the oldest that fits, which rules out no later choice.

use rmauth_hdl::FrameDesign;

use super::frame::Frame;
use super::intake::Intake;
use super::layout::Layout;
use super::{Checked, differences};
use crate::frame::beat::{Beat, bits_of};

pub(super) struct Payloads {
    width: usize,
    payload_at: usize,
    tag_bytes: usize,
    is_cut_through: bool,
    /// How many of the intake's frames have left, or never will.
    pub(super) passed: usize,
    /// What has left of the present frame.
    shown: Vec<u8>,
}

impl Payloads {
    pub(super) fn new(design: &FrameDesign) -> Self {
        Self {
            width: design.width() / 8,
            payload_at: Layout::of(design.scheme()).payload_at(),
            tag_bytes: design.scheme().tag_bytes(),
            is_cut_through: design.is_cut_through(),
            passed: 0,
            shown: Vec::new(),
        }
    }

    pub(super) fn is_midway(&self) -> bool {
        !self.shown.is_empty()
    }

    /// Passes over the frames that a buffering verifier does not deliver.
    #[inline]
    pub(super) fn skip_dropped(&mut self, intake: &Intake) {
        let is_dropped = |frame: &Frame| frame.is_refused() || frame.is_discarded;
        while !self.is_cut_through && intake.frames.get(self.passed).is_some_and(is_dropped) {
            self.passed += 1;
        }
    }

    /// A beat that is newly on offer.
    #[inline]
    pub(super) fn check(&mut self, beat: Beat, intake: &mut Intake) -> Checked {
        let packing = || format!("m_axis_frame_tkeep is {:#x}, which is wrongly packed", beat.keep);
        let bytes = beat.bytes(self.width).ok_or_else(packing)?;
        if beat.data & !bits_of(bytes) != 0 {
            return Err(format!(
                "m_axis_frame_tdata is {:#x}, with bytes that are not kept",
                beat.data
            ));
        }
        if beat.user && !beat.is_last {
            return Err("m_axis_frame_tuser is set before the last beat".into());
        }
        let mut unchecked = self.shown.len();
        beat.append_to(&mut self.shown, bytes);
        let mut complaint = None;
        let frame = loop {
            let Some(frame) = intake.frames.get_mut(self.passed) else {
                return Err(
                    complaint.unwrap_or("m_axis_frame is valid without an authentic frame".into())
                );
            };
            match self.fits(frame, beat, unchecked) {
                Ok(()) => break frame,
                Err(why) if !frame.is_refused() => return Err(why.explain(frame)),
                Err(why) if self.passed + 1 == intake.frames.len() => {
                    complaint = Some(why.explain(&intake.frames[self.passed]));
                }
                Err(_) => {}
            }
            (self.passed, unchecked) = (self.passed + 1, 0);
        };
        if beat.is_last {
            frame.has_left_refused = beat.user;
            self.passed += 1;
            self.shown.clear();
        }
        Ok(())
    }

    /// Whether what has left, of which `beat` is the end, can be this frame.
    #[inline]
    fn fits(&self, frame: &Frame, beat: Beat, unchecked: usize) -> Result<(), Misfit> {
        let body = frame.bytes.get(self.payload_at..).unwrap_or_default();
        let must_be_authentic = !self.is_cut_through || beat.is_last && !beat.user;
        if frame.session.is_none() {
            return Err(Misfit::Keyless);
        } else if must_be_authentic && !(frame.is_authentic() && frame.is_in) {
            return Err(Misfit::NotAuthentic);
        } else if !frame.is_authentic() {
            // Zeros tell nothing, so they may stand for any byte of a frame that will be refused.
            let is_foreign = |&place: &usize| {
                let byte = self.shown[place];
                place >= frame.bytes.len() + self.width
                    || byte != 0 && body.get(place) != Some(&byte)
            };
            let foreign = (unchecked..self.shown.len()).find(is_foreign);
            return foreign.map_or(Ok(()), |place| Err(Misfit::Foreign(place, self.shown[place])));
        }
        let payload = &body[..body.len() - self.tag_bytes];
        let start = (self.shown.len() - 1) & !(self.width - 1);
        // Earlier beats were checked less strictly, or against another frame.
        let from = if beat.is_last && self.is_cut_through { 0 } else { unchecked };
        if let Some(place) = (from..start).find(|&it| payload.get(it) != Some(&self.shown[it])) {
            return Err(Misfit::Foreign(place, self.shown[place]));
        }
        let rest = payload.get(start..).filter(|rest| !rest.is_empty());
        let expected =
            Beat::first_of(rest.ok_or(Misfit::Foreign(start, self.shown[start]))?, self.width);
        if beat == expected { Ok(()) } else { Err(Misfit::Beat(start, beat, expected)) }
    }
}

/// Put into words only if no later frame fits either.
enum Misfit {
    Keyless,
    NotAuthentic,
    Foreign(usize, u8),
    Beat(usize, Beat, Beat),
}

impl Misfit {
    fn explain(self, frame: &Frame) -> String {
        let name = frame.name();
        match (self, frame.verdict.filter(|_| frame.is_refused())) {
            (Self::Keyless, _) => "m_axis_frame is valid without a good key".into(),
            (Self::NotAuthentic, Some(verdict)) => {
                format!("m_axis_frame lets {name} through, which is {verdict}")
            }
            (Self::NotAuthentic, None) => {
                format!("m_axis_frame lets {name} through before it is known to be authentic")
            }
            (Self::Foreign(place, byte), _) => {
                format!(
                    "m_axis_frame showed {byte:#04x}, which is not byte {place} of the payload of {name}"
                )
            }
            (Self::Beat(place, beat, expected), _) => {
                format!("{}, at byte {place} of the payload of {name}", differences(beat, expected))
            }
        }
    }
}
