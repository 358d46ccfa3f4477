use super::bundles::{Freshness, Trailer};
use crate::frame::bundles::{Digest, FrameEnd, KeyLoad};
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::rtl::*;

/// The ports of a tag check and a replay check, which come in a parallel and a serial form.
#[derive(Default, LogicBlock)]
pub(super) struct Checks {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) key: KeyLoad<In>,
    pub(super) end: FrameEnd<In>,
    pub(super) trailer: Trailer<In>,
    /// For the parallel form, until just before the closing beat.
    pub(super) number: Signal<In, Word>,
    /// For the serial form: the number, the payload and the tag.
    pub(super) delayed_bytes: Signal<In, Word>,
    pub(super) digest: Digest<In>,
    pub(super) pad: Signal<In, Word>,
    /// These two come in the cycle `compared`.
    pub(super) tag_differs: Signal<Out>,
    pub(super) freshness: Freshness<Out>,
    pub(super) accepted_number: Signal<Out, Word>,
}

port_group!(Checks);

impl Checks {
    pub(super) fn of(shape: &Shape) -> Self {
        Self {
            key: KeyLoad::new(),
            end: FrameEnd::of(shape),
            trailer: Trailer::of(shape),
            number: Signal::word(NUMBER_BITS).only_if(!shape.serial.checks),
            delayed_bytes: Signal::word(shape.width).only_if(shape.serial.checks),
            digest: Digest::of(shape),
            pad: Signal::word(shape.pad_bits()),
            accepted_number: Signal::word(NUMBER_BITS),
            ..Self::default()
        }
    }
}
