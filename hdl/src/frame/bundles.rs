//! The signals that travel together inside a core. Their cycles are those of `timing`.

use super::shape::Shape;
use crate::Role;
use crate::rtl::*;

bundle! {
    /// A key on its way in.
    pub(super) struct KeyLoad {
        /// No frame is under way, and none will start under the old key.
        idle: bool,
        /// A new key is about to start.
        start: bool,
        /// Its bytes are being taken.
        loading: bool,
        /// In the next cycle the byte is part of the first number.
        number_next: bool,
        /// In the next cycle the byte is part of the rest.
        secret_next: bool,
        byte: Word,
        /// A good key has just been completed.
        done: bool,
    }
}

impl<D: Way> KeyLoad<D> {
    pub(super) fn new() -> Self {
        Self { byte: Signal::word(8), ..Self::default() }
    }
}

bundle! {
    /// Keeps keys and frames apart.
    pub(super) struct Admission {
        /// A frame may start.
        open: bool,
    } back {
        /// One is coming in.
        busy: bool,
        /// A tagger has used its last number.
        exhausted: bool,
    }
}

impl<D: Way> Admission<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        Self { exhausted: Signal::bit().only_if(shape.role == Role::Tagger), ..Self::default() }
    }
}

bundle! {
    /// A frame without its tag, and then a closing beat. They never stall.
    pub(super) struct Beats {
        /// The next cycle's beat is hashed.
        hash_next: bool,
        /// It is the closing beat.
        close_next: bool,
        /// It comes of a beat that spoils its frame.
        bad_next: bool,
        data: Word,
        keep: Word,
        /// The beat goes on to the output.
        valid: bool,
        is_payload: bool,
        /// It is the last to go on.
        last: bool,
    }
}

impl<D: Way> Beats<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        Self { data: Signal::word(shape.width), keep: Signal::word(shape.lanes), ..Self::default() }
    }
}

bundle! {
    /// The end of a frame.
    pub(super) struct FrameEnd {
        /// Two cycles before the closing beat, unless the frame is a runt.
        pulse: bool,
        /// One cycle later: the byte lane of the frame's last byte on the port.
        last_lane: Word,
    }
}

impl<D: Way> FrameEnd<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        Self { last_lane: Signal::word(shape.lane_bits()), ..Self::default() }
    }
}

bundle! {
    /// The keying's answer to the oldest number that it was asked for.
    pub(super) struct PadLookup {
        /// The frame may go on.
        answered: bool,
        /// There is no such pad.
        missing: bool,
    } back {
        /// The frame that asked has ended, and takes the pad.
        claim: bool,
    }
}

impl<D: Way> PadLookup<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        let is_stored = shape.keying.has_pad_store;
        Self {
            missing: Signal::bit().only_if(is_stored),
            claim: Signal::bit().only_if(is_stored),
            ..Self::default()
        }
    }
}

bundle! {
    /// The hash key, a word for each hashed beat. The keying fills the hash's window beforehand.
    pub(super) struct HashKey {
        /// Moves the window on, one cycle after a hashed beat.
        shift: bool,
        word: Word,
        /// Data that the keying has hashed ahead of the frame.
        prefix: Word,
    }
}

impl<D: Way> HashKey<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        let prefix = Signal::word(shape.width).only_if(!shape.keying.hashes_number);
        Self { word: Signal::word(shape.width), prefix, ..Self::default() }
    }
}

bundle! {
    /// A frame's hash. Once final it is cleared, or shifted out a byte a cycle.
    pub(super) struct Digest { value: Word } back {
        /// The next cycle takes the lowest byte.
        shift_next: bool,
    }
}

impl<D: Way> Digest<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        let shift_next = Signal::bit().only_if(shape.serial.digest);
        Self { value: Signal::word(shape.tag_bits), shift_next }
    }
}

bundle! {
    /// One of these pulses for each frame: it is well formed, or not.
    pub(super) struct Checked { good: bool, bad: bool }
}
