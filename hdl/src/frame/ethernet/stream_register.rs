//! The register that ends each stage.

use crate::rtl::*;

/// A stream of frames that a stage takes.
pub(super) fn frames_in(lanes: usize) -> StreamIn {
    StreamIn::new(8 * lanes).with_last().with_keep().with_user()
}

/// A stream of frames that a stage gives.
pub(super) fn frames_out(lanes: usize) -> StreamOut {
    StreamOut::new(8 * lanes).with_last().with_keep().with_user()
}

/// Holds one beat, and takes the next in the cycle in which that leaves.
#[derive(Default, LogicBlock)]
pub(super) struct StreamRegister {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    valid: Register,
    data: Register<Word>,
    keep: Register<Word>,
    last: Register,
    user: Register,
    stalls: Constant<bool>,
    drives_port: Constant<bool>,
}

impl StreamRegister {
    pub(super) fn new(lanes: usize) -> Self {
        let s_frame = frames_in(lanes);
        Self {
            m_frame: frames_out(lanes),
            data: Register::word(s_frame.tdata.width()),
            keep: Register::word(s_frame.tkeep.width()),
            stalls: Constant::flag(true),
            drives_port: Constant::flag(false),
            s_frame,
            ..Self::default()
        }
    }

    /// Makes it all zeros while it is empty, and so free of X after a reset.
    pub(super) fn driving_port(self) -> Self {
        Self { drives_port: Constant::flag(true), ..self }
    }

    /// Removes its output's `tready`.
    pub(super) fn never_stalled(self) -> Self {
        Self { m_frame: self.m_frame.never_stalled(), stalls: Constant::flag(false), ..self }
    }
}

impl Logic for StreamRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, data, keep, last, user);
        self.s_frame.tready.next = true;
        if self.stalls.val() {
            self.s_frame.tready.next = !self.valid.q.val() || self.m_frame.tready.val();
        }
        self.valid.d.next =
            (self.s_frame.tvalid.val() || !self.s_frame.tready.val()) && !self.rst.val();
        if self.s_frame.tready.val() || (self.drives_port.val() && self.rst.val()) {
            self.data.d.next = self.s_frame.tdata.val();
            self.keep.d.next = self.s_frame.tkeep.val();
            self.last.d.next = self.s_frame.tlast.val();
            self.user.d.next = self.s_frame.tuser.val();
            if self.drives_port.val() && (self.rst.val() || !self.s_frame.tvalid.val()) {
                self.data.d.next = 0.into();
                self.keep.d.next = 0.into();
                self.last.d.next = false;
                self.user.d.next = false;
            }
        }

        self.m_frame.tvalid.next = self.valid.q.val();
        self.m_frame.tdata.next = self.data.q.val();
        self.m_frame.tkeep.next = self.keep.q.val();
        self.m_frame.tlast.next = self.last.q.val();
        self.m_frame.tuser.next = self.user.q.val();
    }
}
