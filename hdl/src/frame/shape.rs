use rmauth_golden::Keying;

use crate::rtl::*;
use crate::{FrameDesign, Role};

pub(super) const NUMBER_BITS: usize = 64;
pub(super) const NUMBER_BYTES: usize = NUMBER_BITS / 8;

/// The sizes that the blocks need.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) width: usize,
    /// The bytes in a beat.
    pub(super) lanes: usize,
    pub(super) tag_bits: usize,
    pub(super) max_bytes: usize,
    pub(super) key_bytes: usize,
    pub(super) has_pads: bool,
    pub(super) verifier: bool,
    /// It holds each frame until the verdict.
    pub(super) buffers: bool,
}

impl Shape {
    pub(super) fn of(design: &FrameDesign) -> Self {
        let (scheme, verifier) = (design.scheme(), design.role() == Role::Verifier);
        Self {
            width: design.width(),
            lanes: design.width() / 8,
            tag_bits: scheme.tag_bits(),
            max_bytes: scheme.max_bytes(),
            key_bytes: scheme.key_bytes(),
            has_pads: scheme.keying() == Keying::Pads,
            verifier,
            buffers: verifier && !design.is_cut_through(),
        }
    }

    pub(super) fn number_beats(&self) -> usize {
        NUMBER_BITS / self.width
    }

    pub(super) fn tag_bytes(&self) -> usize {
        self.tag_bits / 8
    }

    pub(super) fn tag_beats(&self) -> usize {
        self.tag_bits.div_ceil(self.width)
    }

    /// The beats of a sealed frame with one byte of payload.
    pub(super) fn shortest_beats(&self) -> usize {
        self.number_beats() + (1 + self.tag_bytes()).div_ceil(self.lanes)
    }

    /// The least time from one frame to the next, runts aside.
    pub(super) fn period(&self) -> usize {
        2 + if self.verifier {
            self.shortest_beats()
        } else {
            self.number_beats() + self.tag_beats()
        }
    }

    /// A tagger's number can be shifted out through its own load path, which saves cells.
    pub(super) fn counts_serially(&self) -> bool {
        self.lanes == 1
    }

    /// A verifier can compare the tag and the number a byte a cycle, side by side, which saves
    /// cells. It leaves a gap before a frame's last beat, which only a buffer hides.
    pub(super) fn judges_serially(&self) -> bool {
        self.buffers && self.lanes == 1 && self.tag_bits == NUMBER_BITS
    }

    /// The digest leaves the hash's accumulator a byte at a time. A tagger's must need no pad.
    pub(super) fn unloads_digest(&self) -> bool {
        self.judges_serially() || (!self.verifier && !self.has_pads && self.lanes == 1)
    }

    /// The bits that count the bytes in a beat, less one.
    pub(super) fn fill_bits(&self) -> usize {
        index_bits(self.lanes)
    }

    pub(super) fn all_lanes(&self) -> Constant<Word> {
        Constant::word(!Word::zeros(self.lanes))
    }

    pub(super) fn frames_in(&self) -> StreamIn {
        StreamIn::new(self.width).with_last().with_keep().with_user()
    }

    pub(super) fn frames_out(&self) -> StreamOut {
        StreamOut::new(self.width).with_last().with_keep().with_user()
    }
}
