//! The count of a tagger's frames, by its ports.

use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::rtl::*;

/// Holds the next frame's number. It asks for each number once, sends it once, and never wraps.
#[derive(Default, LogicBlock)]
pub(super) struct Numberer {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// From the key loader.
    pub(super) restart: Signal<In>,
    pub(super) number_next: Signal<In>,
    pub(super) key_byte: Signal<In, Word>,
    pub(super) keyed: Signal<In>,
    pub(super) m_number: StreamOut,
    /// A frame may start with this number.
    pub(super) is_new: Signal<Out>,
    /// Every number has had a frame.
    pub(super) is_spent: Signal<Out>,
    /// A beat of the number is being sent; it is the last; which it is, one-hot.
    pub(super) sending: Signal<In>,
    pub(super) sends_last: Signal<In>,
    pub(super) place: Signal<In, Word>,
    /// That beat, one cycle later.
    pub(super) beat: Signal<Out, Word>,
}

impl Numberer {
    pub(super) fn ports(shape: &Shape) -> Self {
        let is_serial = shape.counts_serially();
        Self {
            key_byte: Signal::word(8),
            m_number: StreamOut::new(NUMBER_BITS),
            sending: Signal::bit().only_if(is_serial),
            place: Signal::word(shape.number_beats()).only_if(!is_serial),
            beat: Signal::word(shape.width),
            ..Self::default()
        }
    }
}

port_group!(Numberer);
