//! Turns the writes to KEY into the key stream that the frame scoreboard follows.
//!
//! A key's first byte waits in KEY until the core is between frames, and no port shows when that
//! is. So it is passed on with the second byte, whose write succeeds only after the first has gone.

use std::collections::VecDeque;

use crate::frame::bus::KEY_LAST;
use crate::frame::pins::{ERROR, KEY, KEY_SETTLING};
use crate::ports::Sample;

#[derive(Default)]
pub(super) struct KeyRegister {
    /// The bytes that have been written of a key that is not complete.
    written: usize,
    /// The length of the last complete key.
    pub(super) length: usize,
    first: Option<u64>,
    beats: VecDeque<u64>,
    busy_until: u64,
}

impl KeyRegister {
    /// From the write of a key's first byte to that of its last.
    pub(super) fn is_midway(&self) -> bool {
        self.written > 0
    }

    /// The core may or may not have taken a key's first byte.
    pub(super) fn is_first_pending(&self) -> bool {
        self.first.is_some()
    }

    pub(super) fn is_changing(&self) -> bool {
        self.is_midway() || self.is_first_pending()
    }

    pub(super) fn may_be_busy(&self, cycle: u64) -> bool {
        cycle < self.busy_until
    }

    /// A read of STATUS that began after the last write has said that it is not busy.
    pub(super) fn note_idle(&mut self) {
        self.busy_until = 0;
    }

    /// A write that succeeded. Tells whether it is a key's first byte.
    pub(super) fn write(&mut self, data: u64, cycle: u64) -> bool {
        let is_first = self.written == 0;
        self.beats.extend(self.first.take());
        if is_first {
            (self.first, self.busy_until) = (Some(data), u64::MAX);
        } else {
            self.beats.push_back(data);
            self.busy_until = cycle + KEY_SETTLING;
        }
        self.written += 1;
        if data & KEY_LAST != 0 {
            self.length = std::mem::take(&mut self.written);
        }
        is_first
    }

    /// Shows the next byte as a transfer, if one is known to have reached the core.
    pub(super) fn drive(&mut self, inner: &mut Sample) {
        // A key of one byte has no second, but is reported as malformed.
        if self.written == 0 && inner.is_high(ERROR) {
            self.beats.extend(self.first.take());
        }
        let beat = self.beats.pop_front();
        inner.set_bit(KEY.valid, beat.is_some());
        inner.set_bit(KEY.ready, beat.is_some());
        inner.set_word(KEY.data, beat.unwrap_or(0));
        inner.set_bit(KEY.last, beat.is_some_and(|it| it & KEY_LAST != 0));
    }
}
