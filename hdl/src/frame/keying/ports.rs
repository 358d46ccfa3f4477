use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::rtl::*;

/// Answers each number with a stream of key words and a pad.
#[derive(Default, LogicBlock)]
pub(in crate::frame) struct Keying {
    pub(in crate::frame) clock: Signal<In>,
    pub(in crate::frame) rst: Signal<In>,
    /// From the key loader.
    pub(in crate::frame) restart: Signal<In>,
    pub(in crate::frame) secret_next: Signal<In>,
    pub(in crate::frame) key_byte: Signal<In, Word>,
    pub(in crate::frame) keyed: Signal<In>,
    pub(in crate::frame) drained: Signal<In>,
    /// A request is still open.
    pub(in crate::frame) busy: Signal<Out>,
    /// To and from the intake.
    pub(in crate::frame) s_number: StreamIn,
    pub(in crate::frame) answered: Signal<Out>,
    pub(in crate::frame) used: Signal<In>,
    pub(in crate::frame) fetch: Signal<In>,
    pub(in crate::frame) finish: Signal<In>,
    /// To the hash. A key word comes two cycles after each `fetch`, and the keying fills the
    /// window before a frame's first.
    pub(in crate::frame) opening: Signal<Out, Word>,
    pub(in crate::frame) shift: Signal<Out>,
    pub(in crate::frame) key: Signal<Out, Word>,
    /// What is still to be added to the digest, when that is final.
    pub(in crate::frame) pad: Signal<Out, Word>,
    /// To and from the pad store.
    pub(in crate::frame) m_number: StreamOut,
    pub(in crate::frame) s_pad: StreamIn,
}

impl Keying {
    pub(super) fn ports(shape: &Shape) -> Self {
        let with_pads = |width: usize| if shape.has_pads { width } else { 0 };
        Self {
            key_byte: Signal::word(8),
            keyed: Signal::bit().only_if(shape.has_pads),
            drained: Signal::bit().only_if(shape.has_pads),
            s_number: StreamIn::new(NUMBER_BITS),
            used: Signal::bit().only_if(shape.has_pads),
            opening: Signal::word(shape.width).only_if(!shape.has_pads),
            key: Signal::word(shape.width),
            pad: Signal::word(with_pads(shape.tag_bits)),
            m_number: StreamOut::new(with_pads(NUMBER_BITS)),
            s_pad: StreamIn::new(with_pads(shape.tag_bits)),
            ..Self::default()
        }
    }
}

port_group!(Keying);
