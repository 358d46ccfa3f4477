//! The two blocks in which a tagger and a verifier differ, by their ports.

use super::shape::{NUMBER_BITS, Shape};
use crate::rtl::*;

/// Takes frames, and cuts them into slots.
#[derive(Default, LogicBlock)]
pub(super) struct Intake {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    /// A frame may start, and the queue has room for all that is under way and more.
    pub(super) open: Signal<In>,
    pub(super) room: Signal<In>,
    pub(super) busy: Signal<Out>,

    /// From the key loader, for a tagger's count.
    pub(super) restart: Signal<In>,
    pub(super) number_next: Signal<In>,
    pub(super) key_byte: Signal<In, Word>,
    pub(super) keyed: Signal<In>,
    pub(super) exhausted: Signal<Out>,

    /// Asks the keying for a number's pad. It is `used` one cycle before `finish`.
    pub(super) m_number: StreamOut,
    pub(super) answered: Signal<In>,
    pub(super) missing: Signal<In>,
    pub(super) used: Signal<Out>,

    /// The next cycle's slot is hashed; it closes the frame; it comes of a bad beat.
    pub(super) fetch: Signal<Out>,
    pub(super) finish: Signal<Out>,
    pub(super) flawed: Signal<Out>,
    /// The slot, and whether it goes out, is payload, and is the payload's last.
    pub(super) word: Signal<Out, Word>,
    pub(super) keep: Signal<Out, Word>,
    pub(super) valid: Signal<Out>,
    pub(super) payload: Signal<Out>,
    pub(super) last: Signal<Out>,
    /// For a serial judge: the next cycle's slot is part of the number. It gets the tag as the
    /// eight slots after `finish`.
    pub(super) in_number: Signal<Out>,

    /// In the cycle before `finish`, unless the frame is a runt.
    pub(super) whole: Signal<Out>,
    /// With `finish`: the bytes in the last beat, less one.
    pub(super) fill: Signal<Out, Word>,
    /// With a verifier's `finish`: the frame has no pad; its last bytes.
    pub(super) lacking: Signal<Out>,
    pub(super) tail: Signal<Out, Word>,
}

impl Intake {
    pub(super) fn ports(shape: &Shape) -> Self {
        let (tagger, verifier) = (!shape.verifier, shape.verifier);
        Self {
            s_frame: shape.frames_in(),
            restart: Signal::bit().only_if(tagger),
            number_next: Signal::bit().only_if(tagger),
            key_byte: Signal::word(8).only_if(tagger),
            keyed: Signal::bit().only_if(tagger),
            exhausted: Signal::bit().only_if(tagger),
            m_number: StreamOut::new(NUMBER_BITS),
            missing: Signal::bit().only_if(shape.has_pads),
            used: Signal::bit().only_if(shape.has_pads),
            word: Signal::word(shape.width),
            keep: Signal::word(shape.lanes),
            in_number: Signal::bit().only_if(shape.judges_serially()),
            fill: Signal::word(shape.fill_bits()),
            lacking: Signal::bit().only_if(verifier),
            tail: Signal::word(tail_bits(shape)).only_if(verifier && !shape.judges_serially()),
            ..Self::default()
        }
    }
}

/// The bytes that may be tag, whatever the last beat's fill.
fn tail_bits(shape: &Shape) -> usize {
    shape.tag_bits + shape.width - 8
}

/// Meets the delayed slots with their frame's tag, and feeds the queue.
#[derive(Default, LogicBlock)]
pub(super) struct Outlet {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// The slots, `_delay` cycles after the intake gave them.
    pub(super) s_slot: StreamIn,
    /// The queue never refuses one.
    pub(super) m_beat: StreamOut,
    /// These and most of a verifier's are the intake's outputs.
    pub(super) whole: Signal<In>,
    pub(super) fill: Signal<In, Word>,
    /// One of these pulses in cycle [`Gauge::LATENCY`](super::gauge::Gauge::LATENCY).
    pub(super) good: Signal<In>,
    pub(super) bad: Signal<In>,
    pub(super) digest: Signal<In, Word>,
    /// The next cycle takes the digest's lowest byte.
    pub(super) unload_next: Signal<Out>,
    /// It is needed in cycle `_pad_cycle`.
    pub(super) pad: Signal<In, Word>,

    /// The rest is a verifier's.
    pub(super) number: Signal<In, Word>,
    pub(super) lacking: Signal<In>,
    pub(super) tail: Signal<In, Word>,
    pub(super) in_number: Signal<In>,
    pub(super) restart: Signal<In>,
    pub(super) keyed: Signal<In>,
    pub(super) number_next: Signal<In>,
    pub(super) key_byte: Signal<In, Word>,
    /// Authentic, forged, replayed and malformed, from bit 0 up.
    pub(super) verdict: Signal<Out, Word>,
    pub(super) mark: Signal<Out, Word>,
    pub(super) _delay: usize,
    /// The cycles after `finish` for which it needs the key.
    pub(super) _linger: usize,
    pub(super) _pad_cycle: usize,
}

impl Outlet {
    pub(super) fn ports(shape: &Shape, delay: usize, pad_cycle: usize) -> Self {
        let (verifier, serial) = (shape.verifier, shape.judges_serially());
        Self {
            s_slot: StreamIn::new(shape.width).with_last().with_keep().never_stalled(),
            m_beat: shape.frames_out().never_stalled(),
            fill: Signal::word(shape.fill_bits()),
            digest: Signal::word(shape.tag_bits),
            unload_next: Signal::bit().only_if(shape.unloads_digest()),
            pad: Signal::word(shape.tag_bits).only_if(shape.has_pads),
            number: Signal::word(NUMBER_BITS).only_if(verifier && !serial),
            lacking: Signal::bit().only_if(verifier),
            tail: Signal::word(tail_bits(shape)).only_if(verifier && !serial),
            in_number: Signal::bit().only_if(serial),
            restart: Signal::bit().only_if(serial),
            keyed: Signal::bit().only_if(verifier),
            number_next: Signal::bit().only_if(verifier),
            key_byte: Signal::word(8).only_if(verifier),
            verdict: Signal::word(4).only_if(verifier),
            mark: Signal::word(NUMBER_BITS).only_if(verifier),
            _delay: delay,
            _linger: delay,
            _pad_cycle: pad_cycle,
            ..Self::default()
        }
    }
}

port_group!(Intake, Outlet);
