//! The output streams, and the source of back-pressure.

use super::channel::Channel;
use super::shape::Shape;
use crate::rtl::*;

const COMMENT: &str = "\
Drives the output streams, each straight from a register, and stalls the pipeline.
`advance` is a register, so it falls one cycle late; a result that finds its output
occupied waits behind it. An idle output shows zero or the last value sent.";

#[derive(Default, LogicBlock)]
pub(super) struct Outlet {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// The last beat of a result is on `result_beat`.
    pub(super) arriving: Signal<In>,
    pub(super) result_beat: Signal<In, Word>,
    pub(super) codeword_beat: Signal<In, Word>,
    /// The datapath's enable. It ends up on a global buffer, far from the control logic.
    pub(super) advance: Signal<Out>,
    /// The same value from another register, for the control logic.
    pub(super) flowing: Signal<Out>,
    pub(super) m_result: StreamOut,
    pub(super) m_codeword: StreamOut,
    due: Signal<Local>,
    running: Register,
    /// In a core of one beat, the channels have gathered a result.
    arrived: Register,
    result: OneOf<Channel>,
    codeword: Optional<OneOf<Channel>>,
    folded: Constant<bool>,
}

impl Outlet {
    pub(super) const LATENCY: usize = 2;

    pub(super) fn new(shape: &Shape) -> Self {
        let (width, beat_bits) =
            if shape.verifier { (1, 1) } else { (shape.tag_bits, shape.lanes) };
        let length = shape.codeword_bits;
        Self {
            about: About::module("outlet", COMMENT),
            result_beat: Signal::word(beat_bits),
            codeword_beat: Signal::word(length),
            m_result: StreamOut::new(width),
            m_codeword: StreamOut::new(length),
            arrived: Register::bit().only_if(!shape.folded()),
            result: Channel::build(shape, width, beat_bits),
            codeword: Optional::new(length > 0, Channel::build(shape, length, length)),
            folded: Constant::flag(shape.folded()),
            ..Self::default()
        }
    }
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, running, arrived, result, codeword);
        self.flowing.next = !self.result.is_waiting.val() && !self.codeword.is_waiting.val();
        self.arrived.d.next = (self.flowing.val() && self.arriving.val())
            || (!self.flowing.val() && self.arrived.q.val());
        if self.folded.val() {
            self.due.next = self.arriving.val();
        } else {
            self.due.next = self.arrived.q.val();
        }
        if self.codeword.present.val() {
            self.running.d.next = !(self.result.stalls.val() || self.codeword.stalls.val());
        } else {
            // The same for one stream, in terms that share no gate with it: that would add a long wire.
            self.running.d.next = !(self.result.stream.tvalid.val()
                && (self.due.val() || !self.running.q.val()))
                || self.m_result.tready.val();
        }
        if self.rst.val() {
            self.running.d.next = true;
            self.arrived.d.next = false;
        }
        self.advance.next = self.running.q.val();

        self.result.rst.next = self.rst.val();
        self.result.advance.next = self.running.q.val();
        self.result.arriving.next = self.arriving.val();
        self.result.beat.next = self.result_beat.val();
        self.result.due.next = self.due.val();
        self.result.held_up.next = self.codeword.is_waiting.val();
        Stream::join(&mut self.result.stream, &mut self.m_result);

        self.codeword.rst.next = self.rst.val();
        self.codeword.advance.next = self.running.q.val();
        self.codeword.arriving.next = self.arriving.val();
        self.codeword.beat.next = self.codeword_beat.val();
        self.codeword.due.next = self.due.val();
        self.codeword.held_up.next = self.result.is_waiting.val();
        Stream::join(&mut self.codeword.stream, &mut self.m_codeword);
    }
}
