//! What a frame board says about itself.

use rmauth_golden::{FrameScheme, FrameSpec, KeySource};

use crate::{FrameDesign, Role};

const VERIFIER: u8 = 1;
const CUT_THROUGH: u8 = 4;
/// Each key source's version of the protocol, and its flag.
const KEY_SOURCES: [(KeySource, u8, u8); 3] =
    [(KeySource::Pads, 2, 0), (KeySource::Grain, 2, 2), (KeySource::Ascon, 3, 8)];

/// All of a frame board's design but its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameIdentity {
    scheme: FrameScheme,
    role: Role,
    width: u8,
    cut_through: bool,
}

impl FrameIdentity {
    /// What a board of this design reports.
    pub fn of(design: &FrameDesign) -> Self {
        Self {
            scheme: design.scheme().clone(),
            role: design.role(),
            width: design.width() as u8,
            cut_through: design.is_cut_through(),
        }
    }

    /// As it crosses the wire.
    pub fn to_bytes(&self) -> Vec<u8> {
        let known = KEY_SOURCES.into_iter().find(|it| it.0 == self.scheme.key_source());
        let (_, version, source_flag) = known.expect("every key source has a flag");
        let flags = VERIFIER * u8::from(self.role == Role::Verifier)
            + source_flag
            + CUT_THROUGH * u8::from(self.cut_through);
        let [low, high] = (self.scheme.max_bytes() as u16).to_le_bytes();
        vec![version, flags, low, high, self.scheme.tag_bits() as u8, self.width]
    }

    /// `None` unless the bytes are of a known version of the protocol.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let [version, flags, low, high, tag_bits, width] = *bytes else { return None };
        let has = |flag: u8| flags & flag != 0;
        let source_flag = flags & !(VERIFIER | CUT_THROUGH);
        let (source, ..) =
            KEY_SOURCES.into_iter().find(|it| (it.1, it.2) == (version, source_flag))?;
        let mut spec = FrameSpec::from(source);
        spec.max_bytes = Some(u16::from_le_bytes([low, high]).into());
        spec.tag_bits = Some(tag_bits.into());
        Some(Self {
            scheme: spec.build().ok()?,
            role: if has(VERIFIER) { Role::Verifier } else { Role::Tagger },
            width,
            cut_through: has(CUT_THROUGH),
        })
    }

    /// What the two ends of the link share.
    pub fn scheme(&self) -> &FrameScheme {
        &self.scheme
    }

    /// Tagger or verifier.
    pub fn role(&self) -> Role {
        self.role
    }

    /// The bits of a beat.
    pub fn width(&self) -> usize {
        self.width.into()
    }

    /// Whether a verifier passes bytes on before its verdict.
    pub fn is_cut_through(&self) -> bool {
        self.cut_through
    }

    /// The longest frame that a request can carry: one byte more than the core takes as good.
    pub fn longest_request(&self) -> usize {
        let added = if self.role == Role::Verifier { self.scheme.added_bytes() } else { 0 };
        self.scheme.max_bytes() + added + 1
    }
}
