use rmauth_golden::{Selection, Structure};

use crate::rtl::index_bits;
use crate::{Architecture, Design, KeyFormat, Role};

/// Fewer rows waste too much of a block RAM to be worth one.
const MIN_BLOCK_RAM_ROWS: usize = 4;
/// An iCE40 block RAM reads 16 bits a cycle, and the larger parts have 30 or 32 of them.
const BLOCK_RAM_BITS: usize = 16;
const MAX_BLOCK_RAMS: usize = 30;

/// The widths that the blocks need. It says nothing about which code they serve.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) source_bits: usize,
    pub(crate) tag_bits: usize,
    pub(crate) position_bits: usize,
    /// What the key store keeps for a position: the position, or its column of a matrix.
    pub(crate) entry_bits: usize,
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
        let entry_bits = match (design.architecture(), code.structure()) {
            (Architecture::Direct, Structure::Matrix(_)) => code.source_bits(),
            _ => code.position_bits(),
        };
        Self {
            source_bits: code.source_bits(),
            tag_bits: design.scheme().tag_bits(),
            position_bits: code.position_bits(),
            entry_bits,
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

    pub(crate) fn key_in_ram(&self) -> bool {
        let rams = self.lanes * self.entry_bits.div_ceil(BLOCK_RAM_BITS);
        self.beats >= MIN_BLOCK_RAM_ROWS && rams <= MAX_BLOCK_RAMS
    }

    /// Whether the key turns in a ring of flip-flops, by one row for each beat.
    pub(crate) fn key_turns(&self) -> bool {
        self.folded() && !self.key_in_ram()
    }

    /// The width of the address at which the key is read. Flip-flops need none.
    pub(crate) fn key_address_bits(&self) -> usize {
        if self.key_in_ram() { index_bits(self.beats) } else { 0 }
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
