//! What a word board says about itself.

use std::fmt;

use rmauth_golden::{Code, Scheme, Selection, Structure};

use crate::{CoreSpec, Design, DesignSpec, KeyFormat, Role};

const VERSION: u8 = 1;
const VERIFIER: u8 = 1;
const MASK: u8 = 2;
const INDEPENDENT: u8 = 4;

/// All that a host must know of a word board's design. The architecture and lanes are not part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity {
    role: Role,
    key_format: KeyFormat,
    selection: Selection,
    /// m, r, M and l. For a matrix, m is a position's width and r is zero.
    sizes: [u16; 4],
    fingerprint: u32,
}

impl Identity {
    /// What a board of this design reports.
    pub fn of(design: &Design) -> Self {
        let (scheme, code) = (design.scheme(), design.scheme().code());
        let (order, rows) = match code.structure() {
            Structure::ReedMuller { r, .. } => (r, [].as_slice()),
            Structure::Matrix(rows) => (0, rows),
        };
        let sizes = [code.position_bits(), order, code.source_bits(), scheme.tag_bits()];
        let [m, r, source_bits, tag_bits] = sizes;
        let selection = scheme.selection();
        let mut fingerprint = crc32fast::Hasher::new();
        fingerprint.update(format!("{m} {r} {source_bits} {tag_bits} {selection}").as_bytes());
        rows.iter().for_each(|row| fingerprint.update(format!(" {row:b}").as_bytes()));
        Self {
            role: design.role(),
            key_format: design.key_format(),
            selection,
            sizes: sizes.map(|size| size as u16),
            fingerprint: fingerprint.finalize(),
        }
    }

    /// As it crosses the wire.
    pub fn to_bytes(&self) -> Vec<u8> {
        let flags = VERIFIER * u8::from(self.role == Role::Verifier)
            + MASK * u8::from(self.key_format == KeyFormat::Mask)
            + INDEPENDENT * u8::from(self.selection == Selection::Independent);
        let sizes = self.sizes.into_iter().flat_map(u16::to_le_bytes);
        [VERSION, flags].into_iter().chain(sizes).chain(self.fingerprint.to_le_bytes()).collect()
    }

    /// `None` unless the bytes are of this version of the protocol.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let [VERSION, flags @ 0..8, ref sizes @ .., a, b, c, d] =
            *<&[u8; 14]>::try_from(bytes).ok()?
        else {
            return None;
        };
        let has = |flag: u8| flags & flag != 0;
        Some(Self {
            role: if has(VERIFIER) { Role::Verifier } else { Role::Tagger },
            key_format: if has(MASK) { KeyFormat::Mask } else { KeyFormat::Positions },
            selection: if has(INDEPENDENT) { Selection::Independent } else { Selection::Subset },
            sizes: [0, 2, 4, 6].map(|at| u16::from_le_bytes([sizes[at], sizes[at + 1]])),
            fingerprint: u32::from_le_bytes([a, b, c, d]),
        })
    }

    /// Tagger or verifier.
    pub fn role(&self) -> Role {
        self.role
    }

    /// How the key is sent.
    pub fn key_format(&self) -> KeyFormat {
        self.key_format
    }

    /// A checksum of the scheme, its matrix included. It tells mistakes apart, not attacks.
    pub fn fingerprint(&self) -> u32 {
        self.fingerprint
    }

    /// The scheme, unless its code is a matrix, of which a board holds only the fingerprint.
    pub fn scheme(&self) -> Option<Scheme> {
        let [m, r, source_bits, tag_bits] = self.sizes.map(usize::from);
        let code = Code::reed_muller(m, r, Some(source_bits)).ok()?;
        Scheme::new(code, tag_bits, self.selection).ok()
    }

    /// A design that answers as the board does, if `scheme` is the board's.
    pub fn design_for(&self, scheme: &Scheme) -> Option<Design> {
        let (role, key_format) = (Some(self.role), Some(self.key_format));
        let core = CoreSpec { role, key_format, ..CoreSpec::default() };
        let design = DesignSpec { scheme: scheme.spec(), core }.build().ok()?;
        (Self::of(&design) == *self).then_some(design)
    }
}

/// The scheme in a few words.
impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sizes: [.., source_bits, tag_bits], selection, fingerprint, .. } = self;
        match self.scheme() {
            Some(scheme) => scheme.fmt(f),
            None => write!(
                f,
                "the matrix with fingerprint {fingerprint:08x}, M = {source_bits}, \
                 l = {tag_bits}, {selection} selection"
            ),
        }
    }
}
