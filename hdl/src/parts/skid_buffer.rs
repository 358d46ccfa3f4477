use super::stream_register::{frames_in, frames_out};
use crate::rtl::*;

/// Makes a stream's `tready` a register. Beats pass straight through, but for one that comes
/// while the output stalls, which is kept.
#[derive(Default, LogicBlock)]
pub(crate) struct SkidBuffer {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_frame: StreamIn,
    pub(crate) m_frame: StreamOut,
    empty: Register,
    /// Its opposite. With one flag for both, synthesis would feed `data` from the output's
    /// multiplexer, which then takes a cell of its own.
    full: Register,
    data: Register<Word>,
    keep: Register<Word>,
    last: Register,
    user: Register,
}

impl SkidBuffer {
    pub(crate) fn new(lanes: usize) -> Self {
        let s_frame = frames_in(lanes);
        Self {
            m_frame: frames_out(lanes),
            data: Register::word(s_frame.tdata.width()),
            keep: Register::word(s_frame.tkeep.width()),
            s_frame,
            ..Self::default()
        }
    }
}

impl Logic for SkidBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, data, keep, last, user);
        clock!(self, clock, empty, full);
        Stream::join(&mut self.s_frame, &mut self.m_frame);
        self.s_frame.tready.next = self.empty.q.val();
        if self.empty.q.val() {
            self.data.d.next = self.s_frame.tdata.val();
            self.keep.d.next = self.s_frame.tkeep.val();
            self.last.d.next = self.s_frame.tlast.val();
            self.user.d.next = self.s_frame.tuser.val();
        }
        if self.full.q.val() {
            self.m_frame.tvalid.next = true;
            self.m_frame.tdata.next = self.data.q.val();
            self.m_frame.tkeep.next = self.keep.q.val();
            self.m_frame.tlast.next = self.last.q.val();
            self.m_frame.tuser.next = self.user.q.val();
        }
        self.empty.d.next =
            self.rst.val() || self.m_frame.tready.val() || !self.m_frame.tvalid.val();
        self.full.d.next = !self.empty.d.val();
    }
}

#[test]
fn frames_pass_unchanged_whatever_stalls() {
    use crate::stream_bench::{Stage, beats, frames};
    let frames = frames(1..=20);
    assert_eq!(Stage::new(&SkidBuffer::new(2), 2).pass(&beats(&frames, 2)), frames);
}
