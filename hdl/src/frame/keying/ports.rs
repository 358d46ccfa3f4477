use crate::frame::bundles::{Beats, HashKey, KeyLoad, PadLookup};
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::rtl::*;

/// A keying answers each number with a stream of key words and a pad.
#[derive(Default, LogicBlock, DocumentedFields)]
pub(in crate::frame) struct KeyingPorts {
    about: About,
    pub(in crate::frame) clock: Signal<In>,
    pub(in crate::frame) rst: Signal<In>,
    pub(in crate::frame) key: KeyLoad<In>,
    /// A request is still open.
    pub(in crate::frame) busy: Signal<Out>,
    /// Asks for a frame's key and pad.
    pub(in crate::frame) s_number: StreamIn,
    pub(in crate::frame) lookup: PadLookup<Out>,
    pub(in crate::frame) beats: Beats<In>,
    pub(in crate::frame) hash_key: HashKey<Out>,
    /// What is still to be added to the digest.
    pub(in crate::frame) pad: Signal<Out, Word>,
    /// To and from the pad store.
    pub(in crate::frame) m_number: StreamOut,
    pub(in crate::frame) s_pad: StreamIn,
}

impl KeyingPorts {
    pub(super) fn of(shape: &Shape) -> Self {
        Self {
            about: About::inlined::<Self>(),
            key: KeyLoad::new(),
            s_number: StreamIn::new(NUMBER_BITS),
            lookup: PadLookup::of(shape),
            beats: Beats::of(shape),
            hash_key: HashKey::of(shape),
            pad: Signal::word(shape.pad_bits()),
            m_number: StreamOut::new(if shape.keying.has_pad_store { NUMBER_BITS } else { 0 }),
            s_pad: StreamIn::new(shape.pad_bits()).with_user(),
            ..Self::default()
        }
    }
}

port_group!(KeyingPorts);
