//! One transfer on a stream of bytes.

use super::pins::Stream;
use crate::ports::Sample;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Beat {
    pub(super) data: u64,
    pub(super) keep: u8,
    pub(super) is_last: bool,
    pub(super) user: bool,
}

/// The `tkeep` of a beat of 1 to 8 bytes.
#[inline]
pub(super) fn keeping(bytes: usize) -> u8 {
    u8::MAX >> (8 - bytes)
}

/// The bits of a beat's first 1 to 8 bytes.
#[inline]
pub(super) fn bits_of(bytes: usize) -> u64 {
    u64::MAX >> (64 - 8 * bytes)
}

impl Beat {
    /// On a stream that is `width` bytes wide.
    #[inline(always)]
    pub(super) fn on(stream: Stream, sample: &Sample, width: usize) -> Self {
        Self {
            data: sample.word(stream.data),
            keep: if width == 1 { 1 } else { sample.word(stream.keep) as u8 },
            is_last: sample.is_high(stream.last),
            user: sample.is_high(stream.user),
        }
    }

    /// The next beat of a good frame, of which `rest` is left.
    #[inline]
    pub(super) fn first_of(rest: &[u8], width: usize) -> Self {
        let bytes = rest.len().min(width);
        let data = match rest.first_chunk() {
            Some(word) => u64::from_le_bytes(*word) & bits_of(bytes),
            None => rest[..bytes].iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        Self { data, keep: keeping(bytes), is_last: rest.len() <= width, user: false }
    }

    #[inline]
    pub(super) fn drive(self, stream: Stream, sample: &mut Sample) {
        sample.set_word(stream.data, self.data);
        sample.set_word(stream.keep, self.keep.into());
        sample.set_bit(stream.last, self.is_last);
        sample.set_bit(stream.user, self.user);
    }

    /// How many bytes it holds, unless it is wrongly packed.
    #[inline]
    pub(super) fn bytes(self, width: usize) -> Option<usize> {
        let bytes = if self.is_last { self.keep.trailing_ones().max(1) as usize } else { width };
        (self.keep == keeping(bytes)).then_some(bytes)
    }

    #[inline]
    pub(super) fn append_to(self, frame: &mut Vec<u8>, bytes: usize) {
        // A copy of a fixed size needs no call.
        frame.extend_from_slice(&self.data.to_le_bytes());
        frame.truncate(frame.len() - 8 + bytes);
    }
}
