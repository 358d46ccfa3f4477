//! Holds the key, and shows each lane its entry for the present beat.
//!
//! It stays out of waveforms, which are passed around more freely than a key should be.

use super::shape::Shape;
use crate::parts::Counter;
use crate::rtl::*;

const REGISTERS_COMMENT: &str = "The key, in a shift register. The first entry ends at the top.";
const RING_COMMENT: &str = "\
The key, in a shift register. Once loaded, it turns by one row of entries for each
beat, and the present row is at the top.";
const MEMORIES_COMMENT: &str = "\
The key, in one memory for each lane and one row for each beat. The outputs hold the
present beat's row, so the address runs one ahead.";

#[derive(LogicBlock)]
pub(super) struct KeyStore {
    pub(super) clock: Signal<In>,
    pub(super) rewind: Signal<In>,
    pub(super) write: Signal<In>,
    pub(super) entry: Signal<In, Word>,
    /// A ring turns on `step`. Memories read `next_row` on `advance`.
    pub(super) step: Signal<In>,
    pub(super) advance: Signal<In>,
    pub(super) next_row: Signal<In, Word>,
    pub(super) entries: Signal<Out, Word>,
}

port_group!(KeyStore);
variant_of!(KeyStore: Registers, Memories);

impl KeyStore {
    pub(super) fn build(shape: &Shape) -> OneOf<Self> {
        let in_rams = shape.key_in_ram();
        let io = Self {
            clock: Signal::bit(),
            rewind: Signal::bit().only_if(in_rams),
            write: Signal::bit(),
            entry: Signal::word(shape.entry_bits),
            step: Signal::bit().only_if(shape.key_turns()),
            advance: Signal::bit().only_if(in_rams),
            next_row: Signal::word(shape.key_address_bits()),
            entries: Signal::word(shape.lanes * shape.entry_bits),
        };
        if in_rams {
            OneOf::new(Memories::new(io, shape))
        } else {
            OneOf::new(Registers::new(io, shape))
        }
    }
}

#[derive(LogicBlock)]
struct Registers {
    about: About,
    io: KeyStore,
    key: Register<Word>,
    entry_bits: Constant<usize>,
    /// The room for the lanes that the last beat does not use.
    slack: Constant<usize>,
    row_bits: Constant<usize>,
    other_rows: Constant<usize>,
}

impl Registers {
    fn new(io: KeyStore, shape: &Shape) -> Self {
        let (entry_bits, row_bits) = (io.entry.width(), io.entries.width());
        let comment = if shape.folded() { RING_COMMENT } else { REGISTERS_COMMENT };
        Self {
            about: About::module("key_store", comment).opaque(),
            io,
            key: Register::word(shape.beats * row_bits),
            entry_bits: Constant::distance(entry_bits),
            slack: Constant::distance((shape.padded_bits() - shape.tag_bits) * entry_bits),
            row_bits: Constant::distance(row_bits),
            other_rows: Constant::distance((shape.beats - 1) * row_bits),
        }
    }
}

impl Logic for Registers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.clock, key);
        if self.io.write.val() {
            self.key.d.next = (((self.key.q.val() >> self.slack.val()) << self.entry_bits.val())
                | bit_cast(self.io.entry.val(), self.key.q.width()))
                << self.slack.val();
        } else if self.io.step.val() {
            self.key.d.next = (self.key.q.val() << self.row_bits.val())
                | (self.key.q.val() >> self.other_rows.val());
        }
        self.io.entries.next =
            bit_cast(self.key.q.val() >> self.other_rows.val(), self.io.entries.width());
    }
}

#[derive(LogicBlock)]
struct Memories {
    about: About,
    io: KeyStore,
    /// The row that takes the next entry.
    row: Counter,
    /// Zero for the one lane that takes the next entry, and all ones once the key is complete. That
    /// lane writes in every cycle until its entry has come, so no gate lies before a write port.
    /// An iCE40's write mask is active low.
    closed: Register<Word>,
    turn: Signal<Local, Word>,
    next_turn: Signal<Local, Word>,
    each_turn: Split,
    lane: Vec<Memory>,
    each_entry: Join,
    first_turn: Constant<Word>,
    /// The turns that follow the first in the last row.
    last_turns: Constant<Word>,
    other_lanes: Constant<usize>,
}

impl Memories {
    fn new(io: KeyStore, shape: &Shape) -> Self {
        let Shape { lanes, entry_bits, .. } = *shape;
        let unused_lanes = shape.padded_bits() - shape.tag_bits;
        let last_turns = Word::from_fn(lanes, |lane| (unused_lanes..lanes - 1).contains(&lane));
        Self {
            about: About::module("key_store", MEMORIES_COMMENT).opaque(),
            io,
            row: Counter::new(shape.beats),
            closed: Register::word(lanes),
            turn: Signal::word(lanes),
            next_turn: Signal::word(lanes),
            each_turn: Split::new(&vec![1; lanes]),
            lane: (0..lanes).map(|_| Memory::new(shape.beats, entry_bits)).collect(),
            each_entry: Join::new(&vec![entry_bits; lanes]),
            first_turn: Constant::word(Word::from_fn(lanes, |lane| lane + 1 == lanes)),
            last_turns: Constant::word(last_turns),
            other_lanes: Constant::distance(lanes - 1),
        }
    }
}

impl Logic for Memories {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.clock, closed);
        self.turn.next = !self.closed.q.val();
        if self.row.at_end.val() {
            self.next_turn.next = (self.turn.val() >> 1) & self.last_turns.val();
        } else {
            self.next_turn.next =
                (self.turn.val() << self.other_lanes.val()) | (self.turn.val() >> 1);
        }
        if self.io.rewind.val() {
            self.closed.d.next = !self.first_turn.val();
        } else if self.io.write.val() {
            self.closed.d.next = !self.next_turn.val();
        }
        self.each_turn.input.next = self.turn.val();

        self.row.clock.next = self.io.clock.val();
        self.row.clear.next = self.io.rewind.val();
        self.row.step.next = self.io.write.val() && self.turn.val().get_bit(0);

        for i in 0..self.lane.len() {
            self.lane[i].clock.next = self.io.clock.val();
            self.lane[i].write_address.next = self.row.value.val();
            self.lane[i].read_address.next = self.io.next_row.val();
            self.lane[i].write.next = self.each_turn.parts[i].val().any();
            self.lane[i].d.next = self.io.entry.val();
            self.lane[i].read.next = self.io.advance.val();
            self.each_entry.parts[i].next = self.lane[i].q.val();
        }
        self.io.entries.next = self.each_entry.output.val();
    }
}
