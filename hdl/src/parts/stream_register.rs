//! The register that ends each stage.

use crate::rtl::*;

/// A stream of frames that a stage takes.
pub(crate) fn frames_in(lanes: usize) -> StreamIn {
    StreamIn::new(8 * lanes).with_last().with_keep().with_user()
}

/// A stream of frames that a stage gives.
pub(crate) fn frames_out(lanes: usize) -> StreamOut {
    StreamOut::new(8 * lanes).with_last().with_keep().with_user()
}

/// When a [`StreamRegister`] takes a beat.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Advance {
    /// When it is empty, or its beat leaves.
    WhenFree,
    /// When the next stage is ready, which must not wait for a beat to be so. A chain of these
    /// moves as one, and its `tready` stays shallow.
    WithNext,
    /// In every cycle. Its output has no `tready`.
    Always,
}

/// Holds one beat.
#[derive(Default, LogicBlock)]
pub(crate) struct StreamRegister {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_frame: StreamIn,
    pub(crate) m_frame: StreamOut,
    valid: Register,
    data: Register<Word>,
    keep: Register<Word>,
    last: Register,
    user: Register,
    stalls: Constant<bool>,
    fills_bubbles: Constant<bool>,
}

impl StreamRegister {
    pub(crate) fn new(lanes: usize, advance: Advance) -> Self {
        let (s_frame, stalls) = (frames_in(lanes), advance != Advance::Always);
        Self {
            m_frame: if stalls { frames_out(lanes) } else { frames_out(lanes).never_stalled() },
            data: Register::word(s_frame.tdata.width()),
            keep: Register::word(s_frame.tkeep.width()),
            stalls: Constant::flag(stalls),
            fills_bubbles: Constant::flag(advance == Advance::WhenFree),
            s_frame,
            ..Self::default()
        }
    }
}

impl Logic for StreamRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, data, keep, last, user);
        clock!(self, clock, valid);
        self.s_frame.tready.next = true;
        if self.stalls.val() {
            self.s_frame.tready.next =
                self.m_frame.tready.val() || (self.fills_bubbles.val() && !self.valid.q.val());
        }
        self.valid.d.next = (self.s_frame.tready.val() && self.s_frame.tvalid.val())
            || (!self.s_frame.tready.val() && self.valid.q.val());
        if self.s_frame.tready.val() {
            self.data.d.next = self.s_frame.tdata.val();
            self.keep.d.next = self.s_frame.tkeep.val();
            self.last.d.next = self.s_frame.tlast.val();
            self.user.d.next = self.s_frame.tuser.val();
        }
        if self.rst.val() {
            self.valid.d.next = false;
        }

        self.m_frame.tvalid.next = self.valid.q.val();
        self.m_frame.tdata.next = self.data.q.val();
        self.m_frame.tkeep.next = self.keep.q.val();
        self.m_frame.tlast.next = self.last.q.val();
        self.m_frame.tuser.next = self.user.q.val();
    }
}
