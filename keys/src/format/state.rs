use rmauth_golden::FrameScheme;

use super::record::{CHECK_BYTES, check};

/// The state lies within the first sector, so that a write replaces all of it or none.
pub(crate) const STATE_OFFSET: u64 = 16;

/// A file has the oldest version that can describe its key, so that older releases open it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Version {
    Words = 1,
    Frames = 2,
    /// Laid out as `Frames`, for Ascon and for Ethernet.
    Links = 3,
}

impl Version {
    pub(crate) fn for_frames(scheme: &FrameScheme) -> Self {
        let is_link = scheme.spec().key_source.is_some() || scheme.is_ethernet();
        if is_link { Self::Links } else { Self::Frames }
    }

    /// The bytes of the next number and of the lowest accepted. A frame's may reach 2^64.
    fn counter_bytes(self) -> (usize, usize) {
        match self {
            Self::Words => (8, 0),
            Self::Frames | Self::Links => (9, 9),
        }
    }

    pub(crate) fn state_bytes(self) -> usize {
        let (next, accepts_from) = self.counter_bytes();
        next + 1 + accepts_from + CHECK_BYTES
    }
}

/// What changes as a key is used.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct State {
    /// The next pad or number to tag with.
    pub(crate) next: u128,
    pub(crate) verify_only: bool,
    /// The least frame number that is still fresh.
    pub(crate) accepts_from: u128,
}

impl State {
    /// No field ever goes back.
    pub(crate) fn follows(self, earlier: Self) -> bool {
        self.next >= earlier.next
            && self.accepts_from >= earlier.accepts_from
            && self.verify_only >= earlier.verify_only
    }

    /// The state once `number` is accepted. If this file never handed it out, another is the tagger.
    pub(crate) fn having_accepted(self, number: u64) -> Self {
        Self { verify_only: self.verify_only || u128::from(number) >= self.next, ..self }
    }

    pub(crate) fn encode(self, version: Version) -> Vec<u8> {
        let (next, accepts_from) = version.counter_bytes();
        let flag = [self.verify_only.into()];
        let fields = [
            &self.next.to_le_bytes()[..next],
            &flag,
            &self.accepts_from.to_le_bytes()[..accepts_from],
        ];
        [&fields.concat()[..], &check(&fields)].concat()
    }

    pub(super) fn decode(bytes: &[u8], version: Version) -> Option<Self> {
        let number = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &byte| sum << 8 | u128::from(byte));
        let (fields, stored) = bytes.split_last_chunk()?;
        let (next, rest) = fields.split_at_checked(version.counter_bytes().0)?;
        let (&flag, accepts_from) = rest.split_first()?;
        let state =
            Self { next: number(next), verify_only: flag != 0, accepts_from: number(accepts_from) };
        (check(&[fields]) == *stored).then_some(state)
    }
}
