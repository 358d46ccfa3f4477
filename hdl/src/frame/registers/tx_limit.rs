use super::key_register::KeyChange;
use super::limit::Limit;
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::parts::{
    Advance, Comparator, Countdown, FrameGate, KeyInterlock, Loadable, Pulses, WideCounter,
    frames_in, frames_out,
};
use crate::rtl::*;

/// The counter's register and the gate's `tready`.
const FIXED_LATENCY: usize = 2;

/// Lets a frame into a tagger only if its number is below the limit. It counts frames from the
/// key's first number, as the core will.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct TxLimit {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    /// The key waits here for the frames that have been let in.
    pub(super) s_key: StreamIn,
    pub(super) m_key: StreamOut,
    pub(super) key_loaded: Signal<In>,
    pub(super) change: KeyChange<In>,
    pub(super) limit: Limit<In>,
    /// The comparison is of the next frame's number, under a key that can serve it.
    is_decided: Signal<Local>,
    is_between_frames: Signal<Local>,
    gate: FrameGate,
    interlock: KeyInterlock,
    stepping: Pulses,
    with_key_byte: Join,
    next_number: WideCounter,
    is_below: Comparator,
    compared: Countdown,
    waiting: Register,
    showing_next: Register,
    none_sealed: Register,
    /// NUMBER. It takes the next number as that is used or waits, and until the key's first frame.
    highest: Loadable,
}

impl TxLimit {
    /// Frames start at least `period` cycles apart, and each one's number is compared in that time.
    pub(super) fn new(shape: &Shape, period: usize) -> Self {
        let available = period - FIXED_LATENCY;
        let stepping = usize::from(available >= Comparator::full_latency(NUMBER_BITS));
        let comparing = Comparator::full_latency(NUMBER_BITS).min(available - stepping);
        Self {
            about: About::of::<Self>("limit").opaque(),
            s_frame: frames_in(shape.lanes),
            m_frame: frames_out(shape.lanes),
            s_key: StreamIn::new(8).with_last(),
            m_key: StreamOut::new(8).with_last(),
            change: KeyChange::new(),
            limit: Limit::new(),
            gate: FrameGate::new(shape.lanes, Advance::WhenFree),
            interlock: KeyInterlock::new(),
            stepping: Pulses::new(stepping),
            with_key_byte: Join::new(&[8, NUMBER_BITS - 8]),
            next_number: WideCounter::new(NUMBER_BITS),
            is_below: Comparator::new(NUMBER_BITS, comparing),
            compared: Countdown::new(stepping + comparing),
            highest: Loadable::new(NUMBER_BITS),
            ..Self::default()
        }
    }
}

impl Logic for TxLimit {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, gate, interlock, stepping, next_number, is_below, compared, waiting);
        clock!(self, clock, showing_next, none_sealed, highest);
        self.gate.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.gate.s_frame);
        Stream::join(&mut self.gate.m_frame, &mut self.m_frame);
        self.interlock.rst.next = self.rst.val();
        Stream::join(&mut self.s_key, &mut self.interlock.s_key);
        Stream::join(&mut self.interlock.m_key, &mut self.m_key);
        self.interlock.key_usable.next = self.key_loaded.val();
        self.interlock.busy.next = self.gate.busy.val();

        self.stepping.rst.next = self.rst.val();
        self.stepping.d.next = self.gate.starts.val();
        self.with_key_byte.parts[0].next = self.change.number_byte.val();
        self.with_key_byte.parts[1].next = bit_cast(self.next_number.q.val() >> 8, NUMBER_BITS - 8);
        self.next_number.load.next = self.change.has_number_byte.val();
        self.next_number.d.next = self.with_key_byte.output.val();
        self.next_number.step.next = self.stepping.q.val();
        self.is_below.left.next = self.limit.value.val();
        self.is_below.right.next = self.next_number.q.val();
        self.is_below.or_equal.next = false;
        self.compared.clear.next = self.gate.starts.val() || self.rst.val();
        self.compared.step.next = !self.compared.done.val();
        self.is_decided.next = self.compared.done.val() && self.interlock.open.val();
        self.gate.open.next = self.is_decided.val() && self.is_below.q.val();

        self.is_between_frames.next =
            self.is_decided.val() && !(self.gate.in_frame.val() || self.gate.s_frame.tready.val());
        self.waiting.d.next =
            self.is_between_frames.val() && self.s_frame.tvalid.val() && !self.is_below.q.val();
        self.none_sealed.d.next =
            self.change.under_way.val() || (self.none_sealed.q.val() && !self.gate.starts.val());
        self.showing_next.d.next = self.none_sealed.q.val() && self.is_between_frames.val();
        self.highest.rst.next = self.rst.val();
        self.highest.load.next =
            self.stepping.q.val() || self.waiting.q.val() || self.showing_next.q.val();
        self.highest.d.next = self.next_number.q.val();
        if self.rst.val() {
            self.waiting.d.next = false;
            self.showing_next.d.next = false;
        }
        self.limit.number.next = self.highest.q.val();
        self.limit.waiting.next = self.waiting.q.val();
    }
}
