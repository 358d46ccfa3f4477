//! What is known of one frame that came in.

use rmauth_golden::FrameVerdict;

use super::keys::SharedSession;
use super::layout::Layout;
use crate::frame::beat::Beat;

/// A beat counts from when it is offered, because an offer must stand until it is taken.
#[derive(Default)]
pub(super) struct Frame {
    /// As on the link, with the tag once that is known.
    pub(super) bytes: Vec<u8>,
    pub(super) number: Option<u64>,
    /// `None` while it waits for a good key.
    pub(super) session: Option<SharedSession>,
    /// Its first beat was taken.
    pub(super) is_begun: bool,
    /// Its last beat was offered.
    pub(super) is_complete: bool,
    /// Its last beat was taken.
    pub(super) is_in: bool,
    pub(super) is_marked_bad: bool,
    pub(super) is_wrongly_packed: bool,
    /// The places in `bytes` that a wrongly packed beat did not keep.
    pub(super) unkept: Vec<usize>,
    pub(super) is_pad_missing: bool,
    /// An Ethernet tagger was given it with gaps.
    pub(super) has_gaps: bool,
    /// An Ethernet tagger has filled it to 60 bytes.
    pub(super) is_zero_filled: bool,
    /// An Ethernet verifier ran out of room in the middle of it.
    pub(super) is_cut_off: bool,
    /// A new key came through the registers before it began to leave a verifier.
    pub(super) is_discarded: bool,
    /// What a verifier must say. A tagger tags only the authentic ones.
    pub(super) verdict: Option<FrameVerdict>,
    /// The verifier has said so.
    pub(super) has_pulsed: bool,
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
        (self.is_complete, self.is_marked_bad) = (beat.is_last, beat.is_last && beat.user);
    }

    pub(super) fn is_damaged(&self) -> bool {
        self.is_marked_bad || self.is_wrongly_packed || self.is_cut_off
    }

    pub(super) fn is_authentic(&self) -> bool {
        self.verdict == Some(FrameVerdict::Authentic)
    }

    pub(super) fn is_refused(&self) -> bool {
        self.verdict.is_some() && !self.is_authentic()
    }

    /// Reads a verifier's frame's number, once it has come.
    #[inline]
    pub(super) fn read_number(&mut self, layout: Layout) {
        if self.number.is_none() {
            let bytes = self.bytes.get(layout.number_at()..).and_then(<[u8]>::first_chunk);
            self.number = bytes.copied().map(u64::from_le_bytes);
        }
    }

    /// For a complaint.
    pub(super) fn name(&self) -> String {
        self.number.map_or("a frame without a number".into(), |it| format!("frame {it}"))
    }
}
