//! Counts what the ports have shown.

use rmauth_golden::{FrameScheme, FrameVerdict};
use rmauth_hdl::FrameDesign;

use super::frame::Frame;
use crate::counts::{AsconCounts, Counts, EthernetCounts, FrameCounts};

#[derive(Default)]
pub(super) struct Tally {
    pub(super) shared: Counts,
    frames: FrameCounts,
    pub(super) ascon: AsconCounts,
    pub(super) ethernet: EthernetCounts,
}

impl Tally {
    /// A frame that has its verdict and its tag.
    #[inline(never)]
    pub(super) fn count(&mut self, frame: &Frame, scheme: &FrameScheme) {
        let payload = frame.bytes.len().saturating_sub(scheme.added_bytes());
        let (is_authentic, is) = (frame.is_authentic(), |verdict| frame.verdict == Some(verdict));
        let good_number = frame.number.filter(|_| is_authentic);
        let Self { shared, frames, ethernet, .. } = self;
        shared.messages += 1;
        frames.payload_bytes += payload as u64;
        for (count, applies) in [
            (&mut frames.longest_frames, is_authentic && payload == scheme.max_bytes()),
            (&mut frames.replayed, is(FrameVerdict::Replayed)),
            (&mut frames.malformed, is(FrameVerdict::Malformed)),
            (&mut frames.marked_bad, frame.is_marked_bad),
            (&mut frames.wrongly_packed, frame.is_wrongly_packed),
            (&mut frames.too_short, frame.bytes.len() < scheme.sealed_bytes(1)),
            (&mut frames.too_long, payload > scheme.max_bytes()),
            (&mut frames.missing_pads, frame.is_pad_missing),
            (&mut frames.number_carries, good_number.is_some_and(|it| it as u8 == u8::MAX)),
            (&mut frames.last_numbers, good_number == Some(u64::MAX)),
            (&mut ethernet.zero_filled, frame.is_zero_filled),
        ] {
            *count += u64::from(applies);
        }
    }

    /// A frame that has had its verdict from a verifier.
    pub(super) fn count_jump(&mut self, frame: &Frame) {
        let needs_pad = frame.is_authentic() || frame.verdict == Some(FrameVerdict::Forged);
        let (Some(number), Some(session), true) = (frame.number, &frame.session, needs_pad) else {
            return;
        };
        let Some(last) = session.borrow_mut().last_number.replace(number) else { return };
        // Two numbers share a block of Ascon's.
        let (is_ahead, is_back) = (number / 2 > last / 2 + 1, number / 2 < last / 2);
        self.ascon.jumps_ahead += u64::from(is_ahead && frame.is_authentic());
        self.ascon.forged_jumps += u64::from(is_ahead && !frame.is_authentic());
        self.ascon.jumps_back += u64::from(is_back && frame.is_authentic());
    }

    /// Those that apply to this design.
    pub(super) fn counts(&self, design: &FrameDesign) -> Counts {
        Counts {
            frames: Some(self.frames),
            ascon: design.inside_ascon().map(|_| self.ascon),
            ethernet: design.inside_ethernet().map(|_| self.ethernet),
            ..self.shared
        }
    }
}
