//! The last eight bytes of a stream, in a memory.

use crate::frame::shape::NUMBER_BYTES;
use crate::parts::{Countdown, Pointer};
use crate::rtl::*;

const ROWS: usize = 2 * NUMBER_BYTES;

/// A ring whose reader stays half a turn behind its writer. After a frame the reader runs on
/// through the tag, while the writer fills the other half with the next frame's number.
#[derive(Default, LogicBlock)]
pub(super) struct TagRing {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) write: Signal<In>,
    pub(super) d: Signal<In, Word>,
    /// Ends a byte's turn. In the next cycle `q` is the eighth byte before it.
    pub(super) step: Signal<In>,
    /// With a `step`: the eight bytes that are held back follow, one a cycle.
    pub(super) flush: Signal<In>,
    pub(super) q: Signal<Out, Word>,
    oldest: Signal<Local, Word>,
    newest: Pointer,
    following: Register<Word>,
    flushed: Countdown,
    ring: Memory,
    half_turn: Constant<Word>,
}

impl TagRing {
    pub(super) fn new() -> Self {
        let bits = index_bits(ROWS);
        Self {
            d: Signal::word(8),
            q: Signal::word(8),
            oldest: Signal::word(bits),
            newest: Pointer::new(bits),
            following: Register::word(bits),
            flushed: Countdown::new(NUMBER_BYTES),
            ring: Memory::new(ROWS, 8),
            half_turn: Constant::word(Word::new(NUMBER_BYTES, bits)),
            ..Self::default()
        }
    }
}

impl Logic for TagRing {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, newest, following, flushed, ring);
        self.newest.clear.next = self.rst.val();
        self.newest.step.next = self.step.val();
        self.flushed.clear.next = self.flush.val() || self.rst.val();
        self.flushed.step.next = !self.flushed.done.val();
        self.oldest.next = self.following.q.val();
        if self.flushed.done.val() {
            self.oldest.next = self.newest.q.val() ^ self.half_turn.val();
        }
        self.following.d.next = self.oldest.val() + 1;

        self.ring.write.next = self.write.val();
        self.ring.write_address.next = self.newest.q.val();
        self.ring.d.next = self.d.val();
        self.ring.read.next = true;
        self.ring.read_address.next = self.oldest.val();
        self.q.next = self.ring.q.val();
    }
}
