//! Holds the key, and shows each lane its entry for the present beat.
//!
//! It stays out of waveforms, which are passed around more freely than a key should be.

use super::shape::Shape;
use crate::parts::Counter;
use crate::rtl::*;

const REGISTERS_COMMENT: &str = "The key, in a shift register. The first entry ends at the top.";
const RING_COMMENT: &str = "\
The key, in a shift register. Once loaded, it turns by one row of entries for each
beat, and the present row is at the bottom.";
const MEMORIES_COMMENT: &str = "\
The key, in one memory for each lane and one row for each beat. The outputs hold the
present beat's row, so the address runs one ahead.";

/// Fewer rows waste too much of a block RAM to be worth one.
const MIN_BLOCK_RAM_ROWS: usize = 4;
/// An iCE40 block RAM reads 16 bits a cycle, and the larger parts have 30 or 32 of them.
const BLOCK_RAM_BITS: usize = 16;
const MAX_BLOCK_RAMS: usize = 30;

#[derive(LogicBlock)]
pub(super) struct KeyStore {
    pub(super) clock: Signal<In>,
    pub(super) rewind: Signal<In>,
    pub(super) write: Signal<In>,
    pub(super) entry: Signal<In, Word>,
    /// Moves on to the next beat's entries.
    pub(super) fetch: Signal<In>,
    pub(super) entries: Signal<Out, Word>,
    /// The next fetch brings the last beat's entries.
    pub(super) last_is_next: Signal<Out>,
}

variant_of!(KeyStore: Registers, Memories);

impl KeyStore {
    pub(super) fn build(shape: &Shape, entry_bits: usize) -> OneOf<Self> {
        let io = Self {
            clock: Signal::bit(),
            rewind: Signal::bit(),
            write: Signal::bit(),
            entry: Signal::word(entry_bits),
            fetch: Signal::bit(),
            entries: Signal::word(shape.lanes * entry_bits),
            last_is_next: Signal::bit().only_if(shape.folded()),
        };
        let block_rams = shape.lanes * entry_bits.div_ceil(BLOCK_RAM_BITS);
        if shape.beats >= MIN_BLOCK_RAM_ROWS && block_rams <= MAX_BLOCK_RAMS {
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
    row: Counter,
    key: Register<Word>,
    folded: Constant<bool>,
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
            row: Counter::new(shape.beats),
            key: Register::word(shape.beats * row_bits),
            folded: Constant::flag(shape.folded()),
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
        self.key.clock.next = self.io.clock.val();
        if self.io.write.val() {
            self.key.d.next = (((self.key.q.val() >> self.slack.val()) << self.entry_bits.val())
                | bit_cast(self.io.entry.val(), self.key.q.width()))
                << self.slack.val();
        } else if self.folded.val() && self.io.fetch.val() {
            self.key.d.next = (self.key.q.val() << self.row_bits.val())
                | (self.key.q.val() >> self.other_rows.val());
        } else {
            self.key.d.next = self.key.q.val();
        }
        self.io.entries.next = bit_cast(self.key.q.val(), self.io.entries.width());

        self.row.clock.next = self.io.clock.val();
        self.row.clear.next = self.io.rewind.val();
        self.row.step.next = self.io.fetch.val();
        self.io.last_is_next.next = self.row.at_end.val();
    }
}

#[derive(LogicBlock)]
struct Memories {
    about: About,
    io: KeyStore,
    row: Counter,
    /// One-hot: the lane that takes the next entry.
    turn: Register<Word>,
    each_turn: Split,
    lane: Vec<Memory>,
    each_entry: Join,
    first_turn: Constant<Word>,
    other_lanes: Constant<usize>,
    single_lane: Constant<bool>,
}

impl Memories {
    fn new(io: KeyStore, shape: &Shape) -> Self {
        let (lanes, entry_bits) = (shape.lanes, io.entry.width());

        Self {
            about: About::module("key_store", MEMORIES_COMMENT).opaque(),
            io,
            row: Counter::new(shape.beats),
            turn: Register::word(lanes).only_if(lanes > 1),
            each_turn: Split::new(&vec![1; lanes]),
            lane: (0..lanes).map(|_| Memory::new(shape.beats, entry_bits)).collect(),
            each_entry: Join::new(&vec![entry_bits; lanes]),
            first_turn: Constant::word(Word::from_fn(lanes, |lane| lane + 1 == lanes)),
            other_lanes: Constant::distance(lanes - 1),
            single_lane: Constant::flag(lanes == 1),
        }
    }
}

impl Logic for Memories {
    #[hdl_gen]
    fn update(&mut self) {
        self.turn.clock.next = self.io.clock.val();
        if self.io.rewind.val() {
            self.turn.d.next = self.first_turn.val();
        } else if self.io.write.val() {
            self.turn.d.next =
                (self.turn.q.val() << self.other_lanes.val()) | (self.turn.q.val() >> 1);
        } else {
            self.turn.d.next = self.turn.q.val();
        }
        self.each_turn.input.next = self.turn.q.val() | self.single_lane.val().into();

        self.row.clock.next = self.io.clock.val();
        self.row.clear.next = self.io.rewind.val();
        self.row.step.next =
            self.io.fetch.val() || (self.io.write.val() && self.each_turn.input.val().get_bit(0));

        for i in 0..self.lane.len() {
            self.lane[i].clock.next = self.io.clock.val();
            self.lane[i].write_address.next = self.row.value.val();
            self.lane[i].read_address.next = self.row.value.val();
            self.lane[i].write.next = self.io.write.val() && self.each_turn.parts[i].val().any();
            self.lane[i].d.next = self.io.entry.val();
            self.lane[i].read.next = self.io.fetch.val();
            self.each_entry.parts[i].next = self.lane[i].q.val();
        }
        self.io.entries.next = self.each_entry.output.val();
        self.io.last_is_next.next = self.row.at_end.val();
    }
}
