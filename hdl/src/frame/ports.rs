//! The ports of a frame core, which every stage around one has too.

use super::shape::{NUMBER_BITS, Shape};
use crate::parts::{frames_in, frames_out};
use crate::rtl::*;
use crate::{FrameDesign, Role};

bundle! {
    /// What became of the last key.
    pub(crate) struct KeyStatus {
        /// A good key is in place.
        loaded: bool,
        /// The last key was malformed.
        error: bool,
    }
}

bundle! {
    /// Exactly one of these pulses for each frame that a verifier checks.
    pub(crate) struct Verdict { authentic: bool, forged: bool, replayed: bool, malformed: bool }
}

bundle! {
    /// An AXI4-Lite port of 32 bits, without `prot`.
    pub(crate) struct AxiLite {
        awaddr: Word, awvalid: bool, wdata: Word, wstrb: Word, wvalid: bool, bready: bool,
        araddr: Word, arvalid: bool, rready: bool,
    } back {
        awready: bool, wready: bool, bresp: Word, bvalid: bool,
        arready: bool, rdata: Word, rresp: Word, rvalid: bool,
    }
}

impl AxiLite<In> {
    pub(super) const ADDRESS_BITS: usize = 6;

    pub(super) fn new() -> Self {
        Self {
            awaddr: Signal::word(Self::ADDRESS_BITS),
            wdata: Signal::word(32),
            wstrb: Signal::word(4),
            bresp: Signal::word(2),
            araddr: Signal::word(Self::ADDRESS_BITS),
            rdata: Signal::word(32),
            rresp: Signal::word(2),
            ..Self::default()
        }
    }
}

/// A design has those that its role and options call for.
#[derive(Default, LogicBlock, DocumentedFields)]
pub(crate) struct CorePorts {
    about: About,
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    /// The key, a byte a beat.
    pub(crate) s_axis_key: StreamIn,
    /// The registers. Address bits 1 and 0 are ignored.
    pub(crate) s_axil: AxiLite<In>,
    /// Frames in. `tuser` on a last beat marks a bad one.
    pub(crate) s_axis_frame: StreamIn,
    /// Frames out.
    pub(crate) m_axis_frame: StreamOut,
    /// Asks the pad store for a number's pad.
    pub(crate) m_axis_number: StreamOut,
    /// Its answers, in order. `tuser` says that there is no such pad.
    pub(crate) s_axis_pad: StreamIn,
    pub(crate) key: KeyStatus<Out>,
    /// One of these pulses for each frame, in order.
    pub(crate) frame: Verdict<Out>,
    /// The frame's number, while `frame_authentic` is high.
    pub(crate) accepted_number: Signal<Out, Word>,
    /// Pulses for a frame without the sealed header.
    pub(crate) frame_unsealed: Signal<Out>,
    /// Pulses for a frame for which there was no key or no room.
    pub(crate) frame_dropped: Signal<Out>,
    /// A frame waits at the limit.
    pub(crate) irq: Signal<Out>,
}

port_group!(CorePorts);
ports!(for CorePorts: clock, rst, s_axis_key, s_axil, s_axis_frame, m_axis_frame, m_axis_number,
    s_axis_pad, key, frame, accepted_number, frame_unsealed, frame_dropped, irq);

impl CorePorts {
    pub(super) fn of(design: &FrameDesign) -> Self {
        let shape = Shape::of(design);
        let with_pad_store = |width: usize| if design.scheme().needs_pads() { width } else { 0 };
        let is_verifier = shape.role == Role::Verifier;
        let filters = is_verifier && design.scheme().is_ethernet();
        Self {
            about: About::inlined::<Self>(),
            s_axis_key: StreamIn::new(if design.has_registers() { 0 } else { 8 }).with_last(),
            s_axil: AxiLite::new().only_if(design.has_registers()),
            irq: Signal::bit().only_if(design.has_registers()),
            s_axis_frame: frames_in(shape.lanes),
            m_axis_frame: frames_out(shape.lanes),
            m_axis_number: StreamOut::new(with_pad_store(NUMBER_BITS)),
            s_axis_pad: StreamIn::new(with_pad_store(shape.tag_bits)).with_user(),
            frame: Verdict::default().only_if(is_verifier),
            accepted_number: Signal::word(NUMBER_BITS).only_if(is_verifier),
            frame_unsealed: Signal::bit().only_if(filters),
            frame_dropped: Signal::bit().only_if(filters),
            ..Self::default()
        }
    }
}

/// Whether a block with [`CorePorts`] is the whole design, or sits inside another such block.
#[derive(Clone, Copy)]
pub(super) enum Nesting {
    Outermost,
    Inner,
}

impl Nesting {
    /// The outermost block takes the design's own name.
    pub(super) fn about(self, about: About) -> About {
        match self {
            Self::Outermost => about.as_core(),
            Self::Inner => about,
        }
    }
}
