use super::layers::Layers;
use crate::rtl::*;

/// An ECP5's block RAM takes most of a cycle to show a row, so a register follows it.
const BLOCK_RAM_LATENCY: usize = 2;

/// The cycles from a read's address to its row. Whatever reads a [`Ram`] derives its timing from
/// this.
pub(crate) fn read_latency(rows: usize) -> usize {
    if rows > Memory::MAX_SMALL_ROWS { BLOCK_RAM_LATENCY } else { 1 }
}

/// A [`Memory`] whose reads take any number of cycles.
#[derive(Default, LogicBlock)]
pub(crate) struct Ram {
    pub(crate) clock: Signal<In>,
    pub(crate) write: Signal<In>,
    pub(crate) write_address: Signal<In, Word>,
    pub(crate) d: Signal<In, Word>,
    /// Starts a read, and moves on those that are under way.
    pub(crate) read: Signal<In>,
    pub(crate) read_address: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    memory: Memory,
    row: Layers,
}

impl Ram {
    pub(crate) fn new(rows: usize, width: usize, latency: usize) -> Self {
        Self {
            write_address: Signal::word(index_bits(rows)),
            d: Signal::word(width),
            read_address: Signal::word(index_bits(rows)),
            q: Signal::word(width),
            memory: Memory::new(rows, width),
            row: Layers::delay(width, latency - 1),
            ..Self::default()
        }
    }
}

impl Logic for Ram {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, memory, row);
        self.memory.write.next = self.write.val();
        self.memory.write_address.next = self.write_address.val();
        self.memory.d.next = self.d.val();
        self.memory.read.next = self.read.val();
        self.memory.read_address.next = self.read_address.val();
        self.row.advance.next = self.read.val();
        self.row.d.next = self.memory.q.val();
        self.q.next = self.row.q.val();
    }
}
