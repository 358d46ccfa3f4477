//! What the blocks need to know of a design.

use rmauth_golden::Keying;

use crate::rtl::*;
use crate::{FrameDesign, Role};

pub(super) const NUMBER_BITS: usize = 64;
pub(super) const NUMBER_BYTES: usize = NUMBER_BITS / 8;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) width: usize,
    /// The bytes in a beat.
    pub(super) lanes: usize,
    pub(super) tag_bits: usize,
    pub(super) max_bytes: usize,
    pub(super) key_bytes: usize,
    pub(super) role: Role,
    /// It holds each frame until the verdict.
    pub(super) buffers: bool,
    pub(super) keying: KeyingRules,
    pub(super) serial: SerialForms,
}

/// What a keying asks of the blocks around it.
#[derive(Clone, Copy)]
pub(super) struct KeyingRules {
    /// The pad comes from a store, which may have none, and is added after the hash.
    pub(super) has_pad_store: bool,
    /// The number is hashed ahead of the payload.
    pub(super) hashes_number: bool,
    /// The hash key is made from the number, so no payload can be hashed until it is ready.
    pub(super) has_key_per_frame: bool,
}

impl KeyingRules {
    fn of(keying: Keying) -> Self {
        match keying {
            Keying::Pads => {
                Self { has_pad_store: true, hashes_number: true, has_key_per_frame: false }
            }
            Keying::Grain => {
                Self { has_pad_store: false, hashes_number: false, has_key_per_frame: true }
            }
        }
    }
}

/// The blocks that work a byte at a time, which saves cells. They are chosen here alone, and
/// docs/architecture.md says what each saves.
#[derive(Clone, Copy)]
pub(super) struct SerialForms {
    /// A tagger's number is shifted out through its own load path.
    pub(super) number_counter: bool,
    /// A verifier compares the tag and the number side by side, in eight cycles.
    pub(super) checks: bool,
    /// The digest is shifted out of the hash's accumulator.
    pub(super) digest: bool,
}

impl SerialForms {
    fn choose(design: &FrameDesign, keying: KeyingRules) -> Self {
        let is_byte_wide = design.width() == 8;
        match design.role() {
            Role::Tagger => Self {
                number_counter: is_byte_wide,
                checks: false,
                digest: is_byte_wide && !keying.has_pad_store,
            },
            Role::Verifier => {
                // The checks leave a gap before a frame's last beat, which only a buffer hides.
                let checks = is_byte_wide
                    && design.scheme().tag_bits() == NUMBER_BITS
                    && !design.is_cut_through();
                Self { number_counter: false, checks, digest: checks }
            }
        }
    }
}

impl Shape {
    pub(super) fn of(design: &FrameDesign) -> Self {
        let (scheme, role) = (design.scheme(), design.role());
        let keying = KeyingRules::of(scheme.keying());
        Self {
            width: design.width(),
            lanes: design.width() / 8,
            tag_bits: scheme.tag_bits(),
            max_bytes: scheme.max_bytes(),
            key_bytes: scheme.key_bytes(),
            role,
            buffers: role == Role::Verifier && !design.is_cut_through(),
            keying,
            serial: SerialForms::choose(design, keying),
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

    /// The beats of a sealed frame with one byte of payload. A shorter one is a runt.
    pub(super) fn shortest_beats(&self) -> usize {
        self.number_beats() + (1 + self.tag_bytes()).div_ceil(self.lanes)
    }

    /// The bits that name a byte lane.
    pub(super) fn lane_bits(&self) -> usize {
        index_bits(self.lanes)
    }

    /// The bits of a pad that comes from a store, or none.
    pub(super) fn pad_bits(&self) -> usize {
        if self.keying.has_pad_store { self.tag_bits } else { 0 }
    }

    pub(super) fn all_lanes(&self) -> Constant<Word> {
        Constant::word(!Word::zeros(self.lanes))
    }
}

#[cfg(test)]
impl Shape {
    /// A `pads` tagger's.
    pub(super) fn for_test(width: usize, tag_bits: usize, max_bytes: usize) -> Self {
        let mut spec = crate::FrameDesignSpec::default();
        (spec.scheme.keying, spec.core.width) = (Some(Keying::Pads), Some(width));
        (spec.scheme.tag_bits, spec.scheme.max_bytes) = (Some(tag_bits), Some(max_bytes));
        Self::of(&spec.build().unwrap())
    }
}
