//! Delays the slots while their frame is hashed.

use super::shape::Shape;
use crate::parts::{Mask, Pointer, Pulses};
use crate::rtl::*;

const COMMENT: &str = "\
Delays the slots until their frame's tag is ready. The bytes go round a ring in block RAM,
which costs no logic cells.";

#[derive(Default, LogicBlock)]
pub(super) struct Transit {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) word: Signal<In, Word>,
    pub(super) keep: Signal<In, Word>,
    pub(super) valid: Signal<In>,
    pub(super) last: Signal<In>,
    /// Bytes that are not kept are zero, unless the outlet reads the number and the tag from them.
    pub(super) m_slot: StreamOut,
    kept: Signal<Local, Word>,
    valids: Pulses,
    lasts: Pulses,
    oldest: Pointer,
    newest: Register<Word>,
    entering: Join,
    ring: Memory,
    leaving: Split,
    bytes: Mask,
    depth: Constant<Word>,
    shows_all: Constant<bool>,
}

impl Transit {
    pub(super) fn new(shape: &Shape, depth: usize) -> Self {
        let Shape { width, lanes, .. } = *shape;
        // The lowest lane is kept exactly in the valid slots, which a reset must drop.
        let fields = [lanes - 1, width];
        Self {
            about: About::module("transit", COMMENT),
            word: Signal::word(width),
            keep: Signal::word(lanes),
            m_slot: StreamOut::new(width).with_last().with_keep().never_stalled(),
            kept: Signal::word(lanes),
            valids: Pulses::new(depth),
            lasts: Pulses::new(depth),
            oldest: Pointer::new(index_bits(depth)),
            newest: Register::word(index_bits(depth)),
            entering: Join::new(&fields),
            ring: Memory::new(depth.next_power_of_two(), fields.iter().sum()),
            leaving: Split::new(&fields),
            bytes: Mask::new(lanes, 8),
            depth: Constant::word(Word::new(depth, index_bits(depth))),
            shows_all: Constant::flag(shape.judges_serially()),
            ..Self::default()
        }
    }
}

impl Logic for Transit {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, valids, lasts, oldest, newest, ring);
        self.valids.rst.next = self.rst.val();
        self.valids.d.next = self.valid.val();
        self.lasts.rst.next = self.rst.val();
        self.lasts.d.next = self.valid.val() && self.last.val();

        self.oldest.clear.next = self.rst.val();
        self.oldest.step.next = true;
        self.newest.d.next = self.oldest.q.val() + self.depth.val();
        self.entering.parts[0].next =
            bit_cast(self.keep.val() >> 1, self.entering.parts[0].width());
        self.entering.parts[1].next = self.word.val();
        self.ring.write.next = true;
        self.ring.write_address.next = self.newest.q.val();
        self.ring.d.next = self.entering.output.val();
        self.ring.read.next = true;
        self.ring.read_address.next = self.oldest.q.val();

        self.leaving.input.next = self.ring.q.val();
        self.kept.next = (bit_cast(self.leaving.parts[0].val(), self.kept.width()) << 1)
            | bit_cast(self.valids.q.val(), self.kept.width());
        self.bytes.d.next = self.leaving.parts[1].val();
        self.bytes.keep.next = self.kept.val();
        self.m_slot.tdata.next = self.bytes.q.val();
        if self.shows_all.val() {
            self.m_slot.tdata.next = self.leaving.parts[1].val();
        }
        self.m_slot.tkeep.next = self.kept.val();
        self.m_slot.tvalid.next = self.valids.q.val();
        self.m_slot.tlast.next = self.lasts.q.val();
    }
}
