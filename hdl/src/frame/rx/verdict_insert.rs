use crate::frame::beat_delay::BeatDelay;
use crate::frame::shape::Shape;
use crate::frame::timing::RxTiming;
use crate::parts::frames_out;
use crate::rtl::*;

/// Sets `tuser` on the last beat of each frame that is refused.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct VerdictInsert {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) decided: Signal<In>,
    pub(super) accepted: Signal<In>,
    pub(super) m_frame: StreamOut,
    /// A last beat has come before its verdict, and is kept until then.
    waiting: Register,
    /// For a payload that ends in the closing beat, one cycle after its verdict.
    was_accepted: Register,
    data: Register<Word>,
    keep: Register<Word>,
    valid: Register,
    last: Register,
    refused: Register,
    waits: Constant<bool>,
}

impl VerdictInsert {
    pub(super) fn new(shape: &Shape, timing: &RxTiming) -> Self {
        let m_frame = frames_out(shape.lanes).never_stalled();
        let waits = timing.shared.delayed_last_beat < timing.decided;
        Self {
            about: About::of::<Self>("verdict_insert"),
            s_frame: BeatDelay::stream(shape),
            decided: Signal::bit().only_if(waits),
            data: Register::word(shape.width),
            keep: Register::word(m_frame.tkeep.width()),
            waits: Constant::flag(waits),
            m_frame,
            ..Self::default()
        }
    }
}

impl Logic for VerdictInsert {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, data, keep);
        clock!(self, clock, waiting, was_accepted, valid, last, refused);
        if !self.waits.val() || self.s_frame.tvalid.val() {
            self.data.d.next = self.s_frame.tdata.val();
            self.keep.d.next = self.s_frame.tkeep.val();
        }
        self.waiting.d.next =
            self.s_frame.tlast.val() || (self.waiting.q.val() && !self.decided.val());
        self.was_accepted.d.next = self.accepted.val();
        if self.waits.val() {
            self.last.d.next = self.waiting.q.val() && self.decided.val();
            self.valid.d.next = (self.s_frame.tvalid.val() && !self.s_frame.tlast.val())
                || (self.waiting.q.val() && self.decided.val());
            self.refused.d.next = !self.accepted.val();
        } else {
            self.last.d.next = self.s_frame.tlast.val();
            self.valid.d.next = self.s_frame.tvalid.val();
            self.refused.d.next =
                self.s_frame.tlast.val() && !(self.accepted.val() || self.was_accepted.q.val());
        }
        if self.rst.val() {
            self.waiting.d.next = false;
            self.was_accepted.d.next = false;
            self.valid.d.next = false;
        }

        self.m_frame.tdata.next = self.data.q.val();
        self.m_frame.tkeep.next = self.keep.q.val();
        self.m_frame.tvalid.next = self.valid.q.val();
        self.m_frame.tlast.next = self.last.q.val();
        self.m_frame.tuser.next = self.refused.q.val();
    }
}
