//! The FIFO between the wire and a verifier's core.

use super::stream_register::{frames_in, frames_out};
use crate::FrameDesign;
use crate::frame::queue::Queue;
use crate::frame::shape::Shape;
use crate::rtl::*;

#[derive(Default, LogicBlock)]
pub(super) struct Fifo {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    pub(super) room: Signal<Out>,
    pub(super) empty: Signal<Out>,
    pops: Signal<Local>,
    queue: Queue,
    /// The beats inside, less one.
    level: Register<Word>,
    minus_one: Constant<Word>,
    sign: Constant<usize>,
}

impl Fifo {
    /// `room` falls while `margin` of its `rows` are still free.
    pub(super) fn new(design: &FrameDesign, rows: usize, margin: usize) -> Self {
        let (shape, bits) = (Shape { buffers: false, ..Shape::of(design) }, index_bits(rows) + 1);
        assert!(margin <= rows / 4);
        Self {
            s_frame: frames_in(shape.lanes).never_stalled(),
            m_frame: frames_out(shape.lanes),
            queue: Queue::new(&shape, rows / 4),
            level: Register::word(bits),
            minus_one: Constant::word(!Word::zeros(bits)),
            sign: Constant::distance(bits - 1),
            ..Self::default()
        }
    }
}

impl Logic for Fifo {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level);
        clock!(self, clock, queue);
        self.queue.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.queue.s_beat);
        Stream::join(&mut self.queue.m_frame, &mut self.m_frame);
        self.pops.next = self.queue.m_frame.tvalid.val() && self.m_frame.tready.val();
        if self.rst.val() {
            self.level.d.next = self.minus_one.val();
        } else if self.s_frame.tvalid.val() && !self.pops.val() {
            self.level.d.next = self.level.q.val() + 1;
        } else if self.pops.val() && !self.s_frame.tvalid.val() {
            self.level.d.next = self.level.q.val() + self.minus_one.val();
        }
        self.room.next = self.queue.room.val();
        self.empty.next = self.level.q.val().get_bit(self.sign.val());
    }
}
