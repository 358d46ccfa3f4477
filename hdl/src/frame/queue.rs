//! The output queue, which takes all of the core's back-pressure.

use super::ledger::Ledger;
use super::shape::Shape;
use crate::parts::Loadable;
use crate::rtl::*;

const STREAM_COMMENT: &str = "\
Queues the beats that are under way when the output stalls, so that nothing before it has
to stop. The output is zero whenever it is not valid.";
const BUFFER_COMMENT: &str = "\
Holds each frame until its last beat, and forgets it if that beat is marked bad. It also
takes the beats that are under way when the output stalls, so that nothing before it has
to stop. The output is zero whenever it is not valid.";

/// Cycles that a beat spends in the intake and here, and that `room` lags, with some to spare.
const OVERHEAD: usize = 12;

#[derive(Default, LogicBlock)]
pub(super) struct Queue {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_beat: StreamIn,
    pub(super) room: Signal<Out>,
    pub(super) m_frame: StreamOut,
    advance: Signal<Local>,
    ledger: Ledger,
    entering: Join,
    beats: Memory,
    /// The memory's output holds a beat.
    fetched: Loadable,
    shown: Loadable,
    valid: Loadable,
    leaving: Split,
}

impl Queue {
    /// A slot takes `delay` cycles from the intake to the outlet.
    pub(super) fn new(shape: &Shape, delay: usize) -> Self {
        // An intake that has started on a number or a tag does not look at `room` again.
        let unstoppable = shape.number_beats().max(shape.tag_beats());
        let margin = (delay + unstoppable + OVERHEAD).next_power_of_two();
        let held = if shape.buffers { shape.max_bytes.div_ceil(shape.lanes) } else { 0 };
        let rows = (held + OVERHEAD + margin).next_power_of_two();
        let s_beat = shape.frames_in().never_stalled();
        let fields = [usize::from(!shape.buffers), 1, s_beat.tkeep.width(), shape.width];
        let row_bits = fields.iter().sum();
        Self {
            about: About::module(
                "queue",
                if shape.buffers { BUFFER_COMMENT } else { STREAM_COMMENT },
            ),
            s_beat,
            m_frame: shape.frames_out(),
            ledger: Ledger::new(rows, margin, shape.buffers),
            entering: Join::new(&fields),
            beats: Memory::new(rows, row_bits),
            fetched: Loadable::new(1),
            shown: Loadable::new(row_bits),
            valid: Loadable::new(1),
            leaving: Split::new(&fields),
            ..Self::default()
        }
    }
}

impl Logic for Queue {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ledger, beats, fetched, shown, valid);
        self.advance.next = !self.valid.q.val().any() || self.m_frame.tready.val();
        self.ledger.rst.next = self.rst.val();
        self.ledger.push.next = self.s_beat.tvalid.val();
        self.ledger.is_last.next = self.s_beat.tlast.val();
        self.ledger.is_bad.next = self.s_beat.tuser.val();
        self.ledger.wanted.next = self.advance.val();
        self.room.next = self.ledger.room.val();

        self.entering.parts[0].next = self.s_beat.tuser.val().into();
        self.entering.parts[1].next = self.s_beat.tlast.val().into();
        self.entering.parts[2].next = self.s_beat.tkeep.val();
        self.entering.parts[3].next = self.s_beat.tdata.val();
        self.beats.write.next = self.s_beat.tvalid.val();
        self.beats.write_address.next = self.ledger.tail.val();
        self.beats.d.next = self.entering.output.val();
        self.beats.read.next = self.advance.val();
        self.beats.read_address.next = self.ledger.head.val();

        self.fetched.rst.next = self.rst.val();
        self.fetched.load.next = self.advance.val();
        self.fetched.d.next = self.ledger.has_beat.val().into();
        self.valid.rst.next = self.rst.val();
        self.valid.load.next = self.advance.val();
        self.valid.d.next = self.fetched.q.val();
        self.shown.rst.next = self.rst.val();
        self.shown.load.next = self.advance.val();
        self.shown.d.next = 0.into();
        if self.fetched.q.val().any() {
            self.shown.d.next = self.beats.q.val();
        }

        self.leaving.input.next = self.shown.q.val();
        self.m_frame.tuser.next = self.leaving.parts[0].val().any();
        self.m_frame.tlast.next = self.leaving.parts[1].val().any();
        self.m_frame.tkeep.next = self.leaving.parts[2].val();
        self.m_frame.tdata.next = self.leaving.parts[3].val();
        self.m_frame.tvalid.next = self.valid.q.val().any();
    }
}
