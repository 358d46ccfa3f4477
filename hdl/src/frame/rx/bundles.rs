//! The signals that travel together inside a verifier alone.

use crate::frame::shape::Shape;
use crate::rtl::*;

bundle! {
    /// A sealed frame, as it is taken from the port.
    pub(in crate::frame) struct SealedBeats {
        data: Word,
        taken: bool,
        /// The beat may go on: at once, or for a last beat in the cycle before the frame ends.
        releases: bool,
        /// The beat of the cycle before spoils its frame.
        was_bad: bool,
        /// The frame ends, since its last beat and its pad are both there.
        closing: bool,
        /// The last beat's bytes.
        last_keep: Word,
        /// One cycle later: the highest of them.
        last_lane: Word,
    }
}

impl<D: Way> SealedBeats<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        Self {
            data: Signal::word(shape.width),
            last_keep: Signal::word(shape.lanes),
            last_lane: Signal::word(shape.lane_bits()),
            ..Self::default()
        }
    }
}

bundle! {
    /// Where the checks find the tag. Serial ones take it, and the number, from the beat delay.
    pub(in crate::frame) struct Trailer {
        /// Just before the closing beat: all the bytes that may be tag, wherever the frame ends.
        bytes: Word,
        /// The next beat is part of the number.
        number_next: bool,
    }
}

impl<D: Way> Trailer<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        Self {
            bytes: Signal::word(shape.tag_bits + shape.width - 8).only_if(!shape.serial.checks),
            number_next: Signal::bit().only_if(shape.serial.checks),
        }
    }
}

bundle! {
    /// The replay check's finding, and what comes of it.
    pub(in crate::frame) struct Freshness {
        /// The frame's number is high enough.
        is_fresh: bool,
    } back {
        /// Nothing has been accepted under this key, so its first number is high enough too.
        or_equal: bool,
        /// The frame is authentic, and its number becomes the highest.
        accept_next: bool,
    }
}
