//! The register that drives a design's output.

use super::loadable::Loadable;
use super::mask::Mask;
use super::stream_register::{frames_in, frames_out};
use crate::rtl::*;

/// Holds one beat, and takes the next when it is empty or that beat leaves. As a design's output
/// must be, it is zero after a reset and whenever it is not valid.
#[derive(Default, LogicBlock)]
pub(crate) struct PortRegister {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_frame: StreamIn,
    pub(crate) m_frame: StreamOut,
    entering: Join,
    if_valid: Mask,
    beat: Loadable,
    leaving: Split,
}

impl PortRegister {
    pub(crate) fn new(lanes: usize) -> Self {
        let s_frame = frames_in(lanes);
        let fields = [1, 1, 1, s_frame.tkeep.width(), s_frame.tdata.width()];
        Self {
            s_frame,
            m_frame: frames_out(lanes),
            entering: Join::new(&fields),
            if_valid: Mask::new(1, fields.iter().sum()),
            beat: Loadable::new(fields.iter().sum()),
            leaving: Split::new(&fields),
            ..Self::default()
        }
    }
}

impl Logic for PortRegister {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, beat);
        self.leaving.input.next = self.beat.q.val();
        self.m_frame.tvalid.next = self.leaving.parts[0].val().any();
        self.m_frame.tuser.next = self.leaving.parts[1].val().any();
        self.m_frame.tlast.next = self.leaving.parts[2].val().any();
        self.m_frame.tkeep.next = self.leaving.parts[3].val();
        self.m_frame.tdata.next = self.leaving.parts[4].val();
        self.s_frame.tready.next = self.m_frame.tready.val() || !self.m_frame.tvalid.val();

        self.entering.parts[0].next = 1.into();
        self.entering.parts[1].next = self.s_frame.tuser.val().into();
        self.entering.parts[2].next = self.s_frame.tlast.val().into();
        self.entering.parts[3].next = self.s_frame.tkeep.val();
        self.entering.parts[4].next = self.s_frame.tdata.val();
        self.if_valid.d.next = self.entering.output.val();
        self.if_valid.keep.next = self.s_frame.tvalid.val().into();
        self.beat.rst.next = self.rst.val();
        self.beat.load.next = self.s_frame.tready.val();
        self.beat.d.next = self.if_valid.q.val();
    }
}

#[test]
fn frames_pass_unchanged_and_an_idle_port_is_zero() {
    use crate::stream_bench::{Stage, beats, frames};
    let (frames, mut stage) = (frames(1..=20), Stage::new(&PortRegister::new(2), 2));
    assert_eq!(stage.pass(&beats(&frames, 2)), frames);
    stage.bench.set("s_frame_tdata", 0xffffu16).set("s_frame_tvalid", false).tick();
    assert_eq!(stage.bench.get("m_frame_tdata"), 0);
}
