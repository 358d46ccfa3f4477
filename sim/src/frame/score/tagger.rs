//! Checks what a tagger sends.

use std::rc::Rc;

use rmauth_golden::{FrameScheme, FrameVerdict};
use rmauth_hdl::FrameDesign;

use super::ethernet::BadFrame;
use super::frame::Frame;
use super::intake::Intake;
use super::layout::Layout;
use super::tally::Tally;
use super::{Checked, differences};
use crate::frame::beat::Beat;
use crate::frame::pins::OUT;
use crate::ports::Sample;

pub(super) struct Tagger {
    scheme: FrameScheme,
    width: usize,
    /// Bytes of the oldest frame that have left.
    sent: usize,
    layout: Layout,
    /// Of a good frame without its tag.
    longest: usize,
    /// Only with Ethernet.
    bad_frame: BadFrame,
}

impl Tagger {
    pub(super) fn new(design: &FrameDesign) -> Self {
        let scheme = design.scheme().clone();
        let (layout, bad_frame) = (Layout::of(&scheme), BadFrame::default());
        let longest = scheme.sealed_bytes(scheme.max_bytes()) - scheme.tag_bytes();
        Self { scheme, width: design.width() / 8, sent: 0, layout, longest, bad_frame }
    }

    /// A beat that is newly on offer.
    #[inline]
    pub(super) fn check(&mut self, beat: Beat, intake: &mut Intake) -> Checked {
        if intake.frames.is_empty() {
            return Err("m_axis_frame is valid without a frame".into());
        }
        if self.sent == 0 {
            intake.give_key(0)?;
        }
        if intake.lacks_addresses(self.sent + self.width) {
            return Err("m_axis_frame runs ahead of the frame's addresses".into());
        }
        let frame = &mut intake.frames[0];
        if frame.session.is_none() {
            return Err("m_axis_frame is valid without a good key".into());
        }
        if self.scheme.is_ethernet() && frame.verdict.is_none() && self.is_malformed(frame) {
            return self.check_unfixed(beat, frame);
        }
        if frame.verdict.is_none() && self.sent + self.width > frame.bytes.len() {
            self.seal(frame)?;
        }
        let mut expected = Beat::first_of(&frame.bytes[self.sent..], self.width);
        expected.is_last &= frame.verdict.is_some();
        expected.user = expected.is_last && frame.is_refused();
        if beat != expected {
            self.excuse(frame, beat, expected)?;
        }
        self.sent += self.width;
        Ok(())
    }

    /// As far as it has come, and before it has a tag.
    #[inline]
    fn is_malformed(&self, frame: &Frame) -> bool {
        frame.is_damaged() || frame.bytes.len() > self.longest
    }

    fn check_unfixed(&mut self, beat: Beat, frame: &mut Frame) -> Checked {
        self.bad_frame.check((beat, self.width), self.sent, frame, &self.scheme)?;
        self.sent += self.width;
        if beat.is_last {
            self.bad_frame = BadFrame::default();
            self.seal(frame)?;
        }
        Ok(())
    }

    /// Appends the tag, or zeros in its place.
    #[inline(never)]
    fn seal(&self, frame: &mut Frame) -> Checked {
        let (Some(session), Some(number), true) = (&frame.session, frame.number, frame.is_complete)
        else {
            return Err(format!("m_axis_frame runs ahead of the payload of {}", frame.name()));
        };
        let (mut session, payload) = (session.borrow_mut(), self.layout.payload(&frame.bytes));
        let (verdict, tag) = if self.is_malformed(frame) {
            (FrameVerdict::Malformed, 0)
        } else {
            let early = || format!("m_axis_frame has a tag for frame {number} before its pad came");
            let pad = match self.scheme.needs_pads() {
                true => *session.pads.get(&number).ok_or_else(early)?,
                false => Some(0),
            };
            let tag = pad.map(|pad| session.model.key().tag(number, pad, &payload));
            let tag = tag.transpose().map_err(|why| why.to_string())?;
            tag.map_or((FrameVerdict::Forged, 0), |tag| (FrameVerdict::Authentic, tag))
        };
        session.retire(number);
        (frame.verdict, frame.is_pad_missing) = (Some(verdict), verdict == FrameVerdict::Forged);
        frame.bytes.extend_from_slice(&tag.to_le_bytes()[..self.scheme.tag_bytes()]);
        Ok(())
    }

    /// The bytes that a wrongly packed beat did not keep may leave as they came, or as zeros.
    #[cold]
    fn excuse(&self, frame: &Frame, beat: Beat, mut expected: Beat) -> Checked {
        for lane in 0..self.width {
            let bits = 0xff << (8 * lane);
            if beat.data & bits == 0 && frame.unkept.binary_search(&(self.sent + lane)).is_ok() {
                expected.data &= !bits;
            }
        }
        if beat == expected {
            return Ok(());
        }
        let part = match frame.verdict {
            _ if self.sent < self.layout.number_at() => "its addresses and marker",
            _ if self.sent < self.layout.header_bytes() => "its number",
            None => "its payload",
            Some(FrameVerdict::Authentic) => "its tag",
            Some(FrameVerdict::Forged) => "the end of a frame with no pad",
            Some(_) => "the end of a bad frame",
        };
        let (wrong, name) = (differences(beat, expected), frame.name());
        Err(format!("{wrong}, at byte {} of {name} ({part})", self.sent))
    }

    /// Retires a frame whose last beat is taken.
    #[inline]
    pub(super) fn observe(
        &mut self,
        sample: &Sample,
        intake: &mut Intake,
        tally: &mut Tally,
    ) -> Checked {
        if !(sample.transfers(OUT) && sample.is_high(OUT.last)) {
            return Ok(());
        }
        let frame = &intake.frames[0];
        if !frame.is_in {
            return Err(format!("{} has left, but its last beat was not taken", frame.name()));
        }
        tally.count(frame, &self.scheme);
        let sessions = frame.session.as_ref().zip(intake.keys.current());
        if frame.number == Some(u64::MAX) && sessions.is_some_and(|(its, now)| Rc::ptr_eq(its, now))
        {
            intake.keys.spend();
        }
        self.sent = 0;
        intake.retire();
        Ok(())
    }
}
