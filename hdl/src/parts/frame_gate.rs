//! A tagger's input port.

use super::skid_buffer::SkidBuffer;
use super::stream_register::{Advance, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

/// Lets a frame start only while `open`. Its `tready` comes straight from a register, so a skid
/// buffer takes the beat that comes while that falls.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(crate) struct FrameGate {
    about: About,
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_frame: StreamIn,
    pub(crate) m_frame: StreamOut,
    /// A frame may start in the next cycle.
    pub(crate) open: Signal<In>,
    /// A frame's first beat is taken.
    pub(crate) starts: Signal<Out>,
    /// A frame has started, and not ended.
    pub(crate) in_frame: Signal<Out>,
    /// A beat is here, or may come.
    pub(crate) busy: Signal<Out>,
    taken: Signal<Local>,
    stalls: Signal<Local>,
    ends: Signal<Local>,
    ready: Register,
    started: Register,
    skid: SkidBuffer,
    output: StreamRegister,
}

impl FrameGate {
    pub(crate) fn new(lanes: usize, advance: Advance) -> Self {
        Self {
            about: About::of::<Self>("frame_gate"),
            s_frame: frames_in(lanes),
            m_frame: frames_out(lanes),
            skid: SkidBuffer::new(lanes),
            output: StreamRegister::new(lanes, advance),
            ..Self::default()
        }
    }
}

impl Logic for FrameGate {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ready, started, skid, output);
        self.taken.next = self.s_frame.tvalid.val() && self.ready.q.val();
        self.skid.rst.next = self.rst.val();
        self.output.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.skid.s_frame);
        Stream::join(&mut self.skid.m_frame, &mut self.output.s_frame);
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);
        self.skid.s_frame.tvalid.next = self.taken.val();
        self.s_frame.tready.next = self.ready.q.val();

        self.ends.next = self.taken.val() && self.s_frame.tlast.val();
        self.stalls.next = self.output.s_frame.tvalid.val() && !self.output.s_frame.tready.val();
        self.started.d.next = (self.started.q.val() || self.taken.val()) && !self.ends.val();
        self.ready.d.next = (self.started.q.val() || self.taken.val() || self.open.val())
            && !(self.ends.val() || self.stalls.val());
        if self.rst.val() {
            self.ready.d.next = false;
            self.started.d.next = false;
        }

        self.starts.next = self.taken.val() && !self.started.q.val();
        self.in_frame.next = self.started.q.val();
        self.busy.next = self.ready.q.val()
            || self.started.q.val()
            || !self.skid.s_frame.tready.val()
            || self.output.m_frame.tvalid.val();
    }
}

#[test]
fn a_frame_starts_only_while_the_gate_is_open_and_then_goes_on() {
    use crate::stream_bench::{Stage, beats, frames};
    let (frames, mut stage) =
        (frames(1..=20), Stage::new(&FrameGate::new(2, Advance::WithNext), 2));
    stage.bench.set("open", true);
    assert_eq!(stage.pass(&beats(&frames, 2)), frames);

    stage.bench.set("open", false);
    let long = beats(&frames[19..], 2);
    assert!(long.iter().all(|&beat| stage.cycle(Some(beat), true)));
    assert!(stage.bench.is_high("busy"));
    assert!(!(0..10).any(|_| stage.cycle(Some(long[0]), true)));
    assert!(!stage.bench.is_high("busy"));
}
