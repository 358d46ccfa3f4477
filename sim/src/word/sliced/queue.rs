//! The values that an output stream still owes, in every lane.

use super::{Wires, number};
use crate::plane::Plane;
use crate::word::pins::Stream;

pub(super) struct Queue<P> {
    stream: Stream,
    /// Filled by the caller before [`Queue::observe`] pushes it.
    pub(super) incoming: Vec<P>,
    /// Newest first.
    entries: Vec<P>,
    /// `filled[i]` says that entry `i` is in use.
    filled: Vec<P>,
    head: Vec<P>,
    last_sent: Vec<P>,
    stalled: P,
}

impl<P: Plane> Queue<P> {
    pub(super) fn new(stream: Stream, width: usize, capacity: usize) -> Self {
        Self {
            stream,
            incoming: vec![P::ZERO; width],
            entries: vec![P::ZERO; width * capacity],
            filled: vec![P::ZERO; capacity],
            head: vec![P::ZERO; width],
            last_sent: vec![P::ZERO; width],
            stalled: P::ZERO,
        }
    }

    #[inline(always)]
    pub(super) fn owes(&self) -> P {
        self.filled[0]
    }

    /// Checks the stream, then pushes. Returns the lanes that broke a rule. Lanes that are not
    /// `live` are emptied.
    #[inline(always)]
    pub(super) fn observe(&mut self, wires: &Wires<P>, push: P, live: P) -> P {
        let width = self.incoming.len();
        if width == 0 {
            return P::ZERO;
        }
        for (held, &filled) in self.entries.chunks_mut(width).zip(&self.filled) {
            for ((entry, carried), head) in
                held.iter_mut().zip(&mut self.incoming).zip(&mut self.head)
            {
                *head = filled.select(*entry, *head);
                (*entry, *carried) = (push.select(*carried, *entry), *entry);
            }
        }
        let (valid, data) = (wires.bit(self.stream.valid), &wires.0[self.stream.data]);
        let wrong = !self.owes() | number::differ(data, &self.head);
        let leaks = !number::is(data, 0) & number::differ(data, &self.last_sent);
        let broken = valid.select(wrong, self.stalled | leaks);

        let pop = wires.transfers(self.stream) & live;
        number::copy(pop, &mut self.last_sent, data);
        self.stalled = wires.stalls(self.stream) & live;
        let mut below = P::ONES;
        for index in 0..self.filled.len() {
            let (own, above) = (self.filled[index], self.filled.get(index + 1).copied());
            let moved = push.select(below, above.unwrap_or(P::ZERO));
            (self.filled[index], below) = (live & (push ^ pop).select(moved, own), own);
        }
        broken | (below & push & !pop)
    }
}
