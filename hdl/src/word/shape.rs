use rmauth_golden::Selection;

use crate::{Design, KeyFormat, Role};

/// The widths that the blocks need. It says nothing about which code they serve.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) source_bits: usize,
    pub(crate) tag_bits: usize,
    pub(crate) position_bits: usize,
    /// n, unless it is too large to count to.
    pub(crate) length: Option<usize>,
    pub(crate) lanes: usize,
    /// Clock cycles for each message.
    pub(crate) beats: usize,
    /// Zero without a codeword port.
    pub(crate) codeword_bits: usize,
    pub(crate) verifier: bool,
    pub(crate) mask_key: bool,
    pub(crate) ascending_key: bool,
}

impl Shape {
    pub(crate) fn of(design: &Design) -> Self {
        let code = design.scheme().code();
        Self {
            source_bits: code.source_bits(),
            tag_bits: design.scheme().tag_bits(),
            position_bits: code.position_bits(),
            length: code.length(),
            lanes: design.lanes(),
            beats: design.cycles_per_tag(),
            codeword_bits: code.length().filter(|_| design.has_codeword()).unwrap_or(0),
            verifier: design.role() == Role::Verifier,
            mask_key: design.key_format() == KeyFormat::Mask,
            ascending_key: design.scheme().selection() == Selection::Subset,
        }
    }

    /// Whether a message takes several beats, so that each lane's position keeps changing.
    pub(crate) fn folded(&self) -> bool {
        self.beats > 1
    }

    /// The tag's width, rounded up to whole beats.
    pub(crate) fn padded_bits(&self) -> usize {
        self.beats * self.lanes
    }

    pub(crate) fn key_beat_bits(&self) -> usize {
        if self.mask_key { 1 } else { self.position_bits }
    }

    /// The width of the tag that comes in: zero in a tagger.
    pub(crate) fn claimed_bits(&self) -> usize {
        if self.verifier { self.tag_bits } else { 0 }
    }
}
