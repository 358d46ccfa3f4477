//! The output streams, and the source of back-pressure.

use super::shape::Shape;
use crate::rtl::*;

const COMMENT: &str = "\
Drives the output streams and stalls the pipeline. `advance` is a register, so it
falls one cycle late; a result that is not taken at once waits in `gathered`. Each
output is one gate after registers, and is zero whenever it is not valid.";

/// One output stream. Its skid buffer doubles as the shift register that gathers the beats.
#[derive(LogicBlock)]
struct Channel {
    clock: Signal<In>,
    rst: Signal<In>,
    advance: Signal<In>,
    /// A result's last beat is on `beat`, and the other stream is not holding it up.
    fresh: Signal<In>,
    beat: Signal<In, Word>,
    stream: StreamOut,
    stalls: Signal<Out>,
    is_waiting: Signal<Out>,
    shifted: Signal<Local, Word>,
    shown: Signal<Local, Word>,
    gathered: Register<Word>,
    waiting: Register,
    beat_bits: Constant<usize>,
    slack: Constant<usize>,
}

impl Channel {
    fn new(width: usize, beat_bits: usize) -> Self {
        let padded_bits = width.next_multiple_of(beat_bits.max(1));
        Self {
            clock: Signal::bit(),
            rst: Signal::bit(),
            advance: Signal::bit(),
            fresh: Signal::bit(),
            beat: Signal::word(beat_bits),
            stream: StreamOut::new(width),
            stalls: Signal::bit(),
            is_waiting: Signal::bit(),
            shifted: Signal::word(padded_bits),
            shown: Signal::word(padded_bits),
            gathered: Register::word(padded_bits),
            waiting: Register::bit().only_if(width > 0),
            beat_bits: Constant::distance(beat_bits),
            slack: Constant::distance(padded_bits - width),
        }
    }
}

impl Logic for Channel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gathered, waiting);
        self.shifted.next = (self.gathered.q.val() << self.beat_bits.val())
            | bit_cast(self.beat.val(), self.shifted.width());
        if self.advance.val() {
            self.gathered.d.next = self.shifted.val();
        }
        if self.waiting.q.val() {
            self.shown.next = self.gathered.q.val();
        } else if self.fresh.val() {
            self.shown.next = self.shifted.val();
        } else {
            self.shown.next = 0.into();
        }
        self.stream.tdata.next =
            bit_cast(self.shown.val() >> self.slack.val(), self.stream.tdata.width());
        self.stream.tvalid.next = self.waiting.q.val() || self.fresh.val();
        self.stalls.next = self.stream.tvalid.val() && !self.stream.tready.val();
        self.waiting.d.next = !self.rst.val() && self.stalls.val();
        self.is_waiting.next = self.waiting.q.val();
    }
}

#[derive(LogicBlock)]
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
    running: Register,
    result: Channel,
    codeword: Channel,
    has_codeword: Constant<bool>,
}

impl Outlet {
    pub(super) fn new(shape: &Shape) -> Self {
        let (width, beat_bits) =
            if shape.verifier { (1, 1) } else { (shape.tag_bits, shape.lanes) };
        Self {
            about: About::module("outlet", COMMENT),
            clock: Signal::bit(),
            rst: Signal::bit(),
            arriving: Signal::bit(),
            result_beat: Signal::word(beat_bits),
            codeword_beat: Signal::word(shape.codeword_bits),
            advance: Signal::bit(),
            flowing: Signal::bit(),
            m_result: StreamOut::new(width),
            m_codeword: StreamOut::new(shape.codeword_bits),
            running: Register::bit(),
            result: Channel::new(width, beat_bits),
            codeword: Channel::new(shape.codeword_bits, shape.codeword_bits),
            has_codeword: Constant::flag(shape.codeword_bits > 0),
        }
    }
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, running, result, codeword);
        if self.has_codeword.val() {
            self.running.d.next =
                self.rst.val() || !(self.result.stalls.val() || self.codeword.stalls.val());
        } else {
            // The same for one stream, in terms that share no gate with it: that would add a long wire.
            self.running.d.next = self.rst.val()
                || self.m_result.tready.val()
                || (self.running.q.val() && !self.arriving.val());
        }
        self.advance.next = self.running.q.val();
        self.flowing.next = !self.result.is_waiting.val() && !self.codeword.is_waiting.val();

        self.result.rst.next = self.rst.val();
        self.result.advance.next = self.running.q.val();
        self.result.fresh.next = self.arriving.val() && !self.codeword.is_waiting.val();
        self.result.beat.next = self.result_beat.val();
        self.result.stream.tready.next = self.m_result.tready.val();
        self.m_result.tdata.next = self.result.stream.tdata.val();
        self.m_result.tvalid.next = self.result.stream.tvalid.val();

        self.codeword.rst.next = self.rst.val();
        self.codeword.advance.next = self.running.q.val();
        self.codeword.fresh.next = self.arriving.val() && !self.result.is_waiting.val();
        self.codeword.beat.next = self.codeword_beat.val();
        self.codeword.stream.tready.next = self.m_codeword.tready.val();
        self.m_codeword.tdata.next = self.codeword.stream.tdata.val();
        self.m_codeword.tvalid.next = self.codeword.stream.tvalid.val();
    }
}
