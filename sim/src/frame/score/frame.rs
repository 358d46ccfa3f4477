//! What is known of one frame that came in.

use rmauth_golden::{FrameScheme, FrameVerdict};

use super::keys::SharedSession;
use crate::counts::FrameCounts;
use crate::frame::beat::Beat;
use crate::frame::pins::NUMBER_BYTES;

/// A beat counts from when it is offered, because an offer must stand until it is taken.
#[derive(Default)]
pub(super) struct Frame {
    /// As on the link: the number, the payload and, once it is known, the tag.
    pub(super) bytes: Vec<u8>,
    /// `None` while it waits for a good key.
    pub(super) session: Option<SharedSession>,
    /// Its first beat was taken.
    pub(super) is_begun: bool,
    /// Its last beat was offered.
    pub(super) is_whole: bool,
    /// Its last beat was taken.
    pub(super) is_in: bool,
    pub(super) is_marked_bad: bool,
    pub(super) is_wrongly_packed: bool,
    /// The places in `bytes` that a wrongly packed beat did not keep.
    pub(super) unkept: Vec<usize>,
    pub(super) lacks_pad: bool,
    /// What a verifier must say. A tagger tags only the authentic ones.
    pub(super) verdict: Option<FrameVerdict>,
    /// It has left a verifier with `tuser` set.
    pub(super) has_left_refused: bool,
}

impl Frame {
    #[inline]
    pub(super) fn push(&mut self, beat: Beat, width: usize) {
        let bytes = beat.bytes(width).unwrap_or_else(|| {
            let (start, unkept) =
                (self.bytes.len(), (0..width).filter(|it| beat.keep >> it & 1 == 0));
            self.unkept.extend(unkept.map(|lane| start + lane));
            self.is_wrongly_packed = true;
            width
        });
        beat.append_to(&mut self.bytes, bytes);
        (self.is_whole, self.is_marked_bad) = (beat.is_last, beat.is_last && beat.user);
    }

    pub(super) fn is_damaged(&self) -> bool {
        self.is_marked_bad || self.is_wrongly_packed
    }

    pub(super) fn is_authentic(&self) -> bool {
        self.verdict == Some(FrameVerdict::Authentic)
    }

    pub(super) fn is_refused(&self) -> bool {
        self.verdict.is_some() && !self.is_authentic()
    }

    pub(super) fn number(&self) -> Option<u64> {
        self.bytes.first_chunk::<NUMBER_BYTES>().copied().map(u64::from_le_bytes)
    }

    /// For a complaint.
    pub(super) fn name(&self) -> String {
        self.number().map_or("a frame too short for a number".into(), |it| format!("frame {it}"))
    }

    /// Once it has its verdict and its tag.
    pub(super) fn count(&self, scheme: &FrameScheme, counts: &mut FrameCounts) {
        let payload = self.bytes.len().saturating_sub(scheme.added_bytes());
        let good_number = self.number().filter(|_| self.is_authentic());
        counts.payload_bytes += payload as u64;
        for (count, applies) in [
            (&mut counts.longest_frames, self.is_authentic() && payload == scheme.max_bytes()),
            (&mut counts.replayed, self.verdict == Some(FrameVerdict::Replayed)),
            (&mut counts.malformed, self.verdict == Some(FrameVerdict::Malformed)),
            (&mut counts.marked_bad, self.is_marked_bad),
            (&mut counts.wrongly_packed, self.is_wrongly_packed),
            (&mut counts.too_short, payload == 0),
            (&mut counts.too_long, payload > scheme.max_bytes()),
            (&mut counts.missing_pads, self.lacks_pad),
            (&mut counts.number_carries, good_number.is_some_and(|it| it as u8 == u8::MAX)),
            (&mut counts.last_numbers, good_number == Some(u64::MAX)),
        ] {
            *count += u64::from(applies);
        }
    }
}
