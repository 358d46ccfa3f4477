use super::bundles::Beats;
use super::shape::Shape;
use super::timing::{LAST_BEAT, Timing};
use crate::parts::{DelayLine, Mask, Pulses};
use crate::rtl::*;

/// Delays the beats that go on to the output, until their frame's tag or verdict is ready.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct BeatDelay {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) beats: Beats<In>,
    /// Drops all but a frame's last beat.
    pub(super) overflow: Signal<In>,
    /// Bytes that are not kept are zero.
    pub(super) m_frame: StreamOut,
    /// Every beat's bytes, whether they go on or not.
    pub(super) all_bytes: Signal<Out, Word>,
    enters: Signal<Local>,
    kept: Signal<Local, Word>,
    valids: Pulses,
    lasts: Pulses,
    entering: Join,
    line: DelayLine,
    leaving: Split,
    kept_bytes: Mask,
}

impl BeatDelay {
    pub(super) fn new(shape: &Shape, timing: &Timing) -> Self {
        let Shape { width, lanes, .. } = *shape;
        let depth = timing.delayed_last_beat - LAST_BEAT;
        // The lowest lane is kept exactly in the valid beats, which a reset must drop.
        let fields = [lanes - 1, width];
        Self {
            about: About::of::<Self>("beat_delay"),
            beats: Beats::of(shape),
            overflow: Signal::bit().only_if(shape.buffers),
            m_frame: StreamOut::new(width).with_last().with_keep().never_stalled(),
            all_bytes: Signal::word(width).only_if(shape.serial.checks),
            kept: Signal::word(lanes),
            valids: Pulses::new(depth),
            lasts: Pulses::new(depth),
            entering: Join::new(&fields),
            line: DelayLine::new(fields.iter().sum(), depth),
            leaving: Split::new(&fields),
            kept_bytes: Mask::new(lanes, 8),
            ..Self::default()
        }
    }

    /// The port that takes `m_frame`.
    pub(super) fn stream(shape: &Shape) -> StreamIn {
        StreamIn::new(shape.width).with_last().with_keep().never_stalled()
    }
}

impl Logic for BeatDelay {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, valids, lasts, line);
        self.enters.next =
            self.beats.valid.val() && (self.beats.last.val() || !self.overflow.val());
        self.valids.rst.next = self.rst.val();
        self.valids.d.next = self.enters.val();
        self.lasts.rst.next = self.rst.val();
        self.lasts.d.next = self.beats.valid.val() && self.beats.last.val();

        self.entering.parts[0].next =
            bit_cast(self.beats.keep.val() >> 1, self.entering.parts[0].width());
        self.entering.parts[1].next = self.beats.data.val();
        self.line.rst.next = self.rst.val();
        self.line.d.next = self.entering.output.val();
        self.leaving.input.next = self.line.q.val();

        self.kept.next = (bit_cast(self.leaving.parts[0].val(), self.kept.width()) << 1)
            | bit_cast(self.valids.q.val(), self.kept.width());
        self.kept_bytes.d.next = self.leaving.parts[1].val();
        self.kept_bytes.keep.next = self.kept.val();
        self.all_bytes.next = self.leaving.parts[1].val();
        self.m_frame.tdata.next = self.kept_bytes.q.val();
        self.m_frame.tkeep.next = self.kept.val();
        self.m_frame.tvalid.next = self.valids.q.val();
        self.m_frame.tlast.next = self.lasts.q.val();
    }
}
