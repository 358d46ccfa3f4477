//! A tagger's input port.

use super::stream_register::{Advance, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

/// Lets a frame start only while `open`. It is a skid buffer, so that `tready` comes straight from
/// a register: a spare one takes the beat that comes while `tready` falls.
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
    /// A beat is here, or may come.
    pub(crate) busy: Signal<Out>,
    taken: Signal<Local>,
    stalls: Signal<Local>,
    ends: Signal<Local>,
    ready: Register,
    in_frame: Register,
    spare_valid: Register,
    spare_data: Register<Word>,
    spare_keep: Register<Word>,
    spare_last: Register,
    spare_user: Register,
    output: StreamRegister,
}

impl FrameGate {
    pub(crate) fn new(lanes: usize, advance: Advance) -> Self {
        let s_frame = frames_in(lanes);
        Self {
            about: About::of::<Self>("frame_gate"),
            m_frame: frames_out(lanes),
            spare_data: Register::word(s_frame.tdata.width()),
            spare_keep: Register::word(s_frame.tkeep.width()),
            output: StreamRegister::new(lanes, advance),
            s_frame,
            ..Self::default()
        }
    }
}

impl Logic for FrameGate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, spare_data, spare_keep, spare_last, spare_user);
        clock!(self, clock, ready, in_frame, spare_valid, output);
        self.taken.next = self.s_frame.tvalid.val() && self.ready.q.val();
        if self.spare_valid.q.val() {
            self.output.s_frame.tdata.next = self.spare_data.q.val();
            self.output.s_frame.tkeep.next = self.spare_keep.q.val();
            self.output.s_frame.tlast.next = self.spare_last.q.val();
            self.output.s_frame.tuser.next = self.spare_user.q.val();
        } else {
            self.output.s_frame.tdata.next = self.s_frame.tdata.val();
            self.output.s_frame.tkeep.next = self.s_frame.tkeep.val();
            self.output.s_frame.tlast.next = self.s_frame.tlast.val();
            self.output.s_frame.tuser.next = self.s_frame.tuser.val();
        }
        if self.ready.q.val() {
            self.spare_data.d.next = self.s_frame.tdata.val();
            self.spare_keep.d.next = self.s_frame.tkeep.val();
            self.spare_last.d.next = self.s_frame.tlast.val();
            self.spare_user.d.next = self.s_frame.tuser.val();
        }
        self.output.rst.next = self.rst.val();
        self.output.s_frame.tvalid.next = self.spare_valid.q.val() || self.taken.val();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);

        self.ends.next = self.taken.val() && self.s_frame.tlast.val();
        self.stalls.next = self.output.s_frame.tvalid.val() && !self.output.s_frame.tready.val();
        self.in_frame.d.next = (self.in_frame.q.val() || self.taken.val()) && !self.ends.val();
        self.spare_valid.d.next = self.stalls.val();
        self.ready.d.next = (self.in_frame.q.val() || self.taken.val() || self.open.val())
            && !(self.ends.val() || self.stalls.val());
        if self.rst.val() {
            self.ready.d.next = false;
            self.in_frame.d.next = false;
            self.spare_valid.d.next = false;
        }

        self.s_frame.tready.next = self.ready.q.val();
        self.starts.next = self.taken.val() && !self.in_frame.q.val();
        self.busy.next = self.ready.q.val()
            || self.in_frame.q.val()
            || self.spare_valid.q.val()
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
