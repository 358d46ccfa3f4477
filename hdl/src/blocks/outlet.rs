//! The output registers, and the source of back-pressure.

use super::shape::Shape;
use crate::rtl::*;

const COMMENT: &str = "\
Drives the output streams and stalls the pipeline. `advance` is a register, so it
falls one cycle late; the result that arrives in that cycle waits in `gathered`.
Data is zero or the last value sent whenever it is not valid.";

/// One output stream. Its skid buffer doubles as the shift register that gathers the beats.
#[derive(LogicBlock)]
struct Channel {
    clock: Signal<In>,
    rst: Signal<In>,
    advance: Signal<In>,
    /// Every channel can take a new value, and there is one.
    free: Signal<In>,
    pending: Signal<In>,
    beat: Signal<In, Word>,
    stream: StreamOut,
    gathered: Register<Word>,
    complete: Signal<Local, Word>,
    data: Register<Word>,
    valid: Register,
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
            free: Signal::bit(),
            pending: Signal::bit(),
            beat: Signal::word(beat_bits),
            stream: StreamOut::new(width),
            gathered: Register::word(padded_bits),
            complete: Signal::word(padded_bits),
            data: Register::word(width),
            valid: Register::bit().only_if(width > 0),
            beat_bits: Constant::distance(beat_bits),
            slack: Constant::distance(padded_bits - width),
        }
    }
}

impl Logic for Channel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gathered, data, valid);
        if self.advance.val() {
            self.complete.next = (self.gathered.q.val() << self.beat_bits.val())
                | bit_cast(self.beat.val(), self.complete.width());
        } else {
            self.complete.next = self.gathered.q.val();
        }
        if self.advance.val() {
            self.gathered.d.next = (self.gathered.q.val() << self.beat_bits.val())
                | bit_cast(self.beat.val(), self.complete.width());
        }
        if self.rst.val() {
            self.valid.d.next = false;
            self.data.d.next = 0.into();
        } else if self.free.val() {
            self.valid.d.next = self.pending.val();
            if self.pending.val() {
                self.data.d.next =
                    bit_cast(self.complete.val() >> self.slack.val(), self.data.q.width());
            } else {
                self.data.d.next = 0.into();
            }
        } else if self.stream.tready.val() {
            self.valid.d.next = false;
        }
        self.stream.tdata.next = self.data.q.val();
        self.stream.tvalid.next = self.valid.q.val();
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
    pub(super) advance: Signal<Out>,
    pub(super) m_result: StreamOut,
    pub(super) m_codeword: StreamOut,
    free: Signal<Local>,
    pending: Signal<Local>,
    running: Register,
    result: Channel,
    codeword: Channel,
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
            m_result: StreamOut::new(width),
            m_codeword: StreamOut::new(shape.codeword_bits),
            free: Signal::bit(),
            pending: Signal::bit(),
            running: Register::bit(),
            result: Channel::new(width, beat_bits),
            codeword: Channel::new(shape.codeword_bits, shape.codeword_bits),
        }
    }

    pub(super) const LATENCY: usize = 1;
}

impl Logic for Outlet {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, running, result, codeword);
        self.free.next = (!self.result.stream.tvalid.val() || self.m_result.tready.val())
            && (!self.codeword.stream.tvalid.val() || self.m_codeword.tready.val());
        self.pending.next = self.arriving.val() || !self.running.q.val();
        self.running.d.next = self.rst.val() || self.free.val() || !self.pending.val();
        self.advance.next = self.running.q.val();

        self.result.rst.next = self.rst.val();
        self.result.advance.next = self.running.q.val();
        self.result.free.next = self.free.val();
        self.result.pending.next = self.pending.val();
        self.result.beat.next = self.result_beat.val();
        self.result.stream.tready.next = self.m_result.tready.val();
        self.m_result.tdata.next = self.result.stream.tdata.val();
        self.m_result.tvalid.next = self.result.stream.tvalid.val();

        self.codeword.rst.next = self.rst.val();
        self.codeword.advance.next = self.running.q.val();
        self.codeword.free.next = self.free.val();
        self.codeword.pending.next = self.pending.val();
        self.codeword.beat.next = self.codeword_beat.val();
        self.codeword.stream.tready.next = self.m_codeword.tready.val();
        self.m_codeword.tdata.next = self.codeword.stream.tdata.val();
        self.m_codeword.tvalid.next = self.codeword.stream.tvalid.val();
    }
}
