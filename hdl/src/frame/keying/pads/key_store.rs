use crate::frame::bundles::KeyLoad;
use crate::frame::hash::Hash;
use crate::frame::shape::{NUMBER_BYTES, Shape};
use crate::parts::{Loadable, Mask, Pointer, Pulses, Ram, read_latency};
use crate::rtl::*;

const MAX_COLUMN_BYTES: usize = 2;

/// The hash key, written a byte at a time and read a beat at a time. Each column is no wider
/// than a block RAM, so that it needs no write mask.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct KeyStore {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) key: KeyLoad<In>,
    /// The next read is of the first word.
    pub(super) rewind: Signal<In>,
    pub(super) read: Signal<In>,
    /// Each word, in time for the beat that it was read for.
    pub(super) word: Signal<Out, Word>,
    fills_column: Signal<Local>,
    rewinding: Pulses,
    reading: Pulses,
    has_byte: Register,
    /// One-hot: the column of the byte that comes next. That is its low byte if `in_low`.
    next_column: Loadable,
    in_low: Register,
    low: Register<Word>,
    high: Register<Word>,
    pair: Join,
    chosen_column: Mask,
    writing: Register<Word>,
    row_is_full: Register,
    write_row: Pointer,
    read_row: Pointer,
    column: Vec<Ram>,
    columns: Join,
    single_lane: Constant<bool>,
    top_column: Constant<usize>,
    each_write: Split,
}

impl KeyStore {
    pub(super) fn new(shape: &Shape) -> Self {
        let lanes = shape.lanes;
        let column_bytes = lanes.min(MAX_COLUMN_BYTES);
        let (columns, column_bits) = (lanes / column_bytes, 8 * column_bytes);
        let rows = (shape.key_bytes - NUMBER_BYTES).div_ceil(lanes).next_power_of_two();
        let latency = read_latency(rows);
        // The time that the RAM does not need goes to registers ahead of its address.
        let slack = Hash::KEY_LEAD.checked_sub(latency).expect("the key comes too late");
        Self {
            about: About::of::<Self>("key_store"),
            key: KeyLoad::new(),
            word: Signal::word(shape.width),
            rewinding: Pulses::new(slack),
            reading: Pulses::new(slack),
            next_column: Loadable::resetting_to(Word::new(1u8, columns)),
            in_low: Register::bit().only_if(lanes > 1),
            low: Register::word(8),
            high: Register::word(column_bits - 8),
            pair: Join::new(&[column_bits - 8, 8]),
            chosen_column: Mask::new(1, columns),
            writing: Register::word(columns),
            write_row: Pointer::new(index_bits(rows)),
            read_row: Pointer::new(index_bits(rows)),
            column: (0..columns).map(|_| Ram::new(rows, column_bits, latency)).collect(),
            columns: Join::new(&vec![column_bits; columns]),
            single_lane: Constant::flag(lanes == 1),
            top_column: Constant::distance(columns - 1),
            each_write: Split::new(&vec![1; columns]),
            ..Self::default()
        }
    }
}

impl Logic for KeyStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low);
        clock!(self, clock, has_byte, next_column, in_low, high, writing, row_is_full);
        clock!(self, clock, write_row, read_row);
        self.has_byte.d.next = self.key.secret_next.val();
        self.in_low.d.next = self.key.start.val() || (self.in_low.q.val() != self.has_byte.q.val());
        self.fills_column.next = self.has_byte.q.val() && !self.in_low.q.val();
        self.next_column.rst.next = self.key.start.val() || self.single_lane.val();
        self.next_column.load.next = self.fills_column.val();
        self.next_column.d.next =
            (self.next_column.q.val() << 1) | (self.next_column.q.val() >> self.top_column.val());

        // A column is written after each of its bytes, since the key may end between them.
        if self.in_low.q.val() || self.single_lane.val() {
            self.low.d.next = self.key.byte.val();
        }
        self.high.d.next = self.key.byte.val();
        self.chosen_column.d.next = self.next_column.q.val();
        self.chosen_column.keep.next = self.has_byte.q.val().into();
        self.writing.d.next = self.chosen_column.q.val();
        self.row_is_full.d.next =
            self.fills_column.val() && self.next_column.q.val().get_bit(self.top_column.val());
        self.write_row.clear.next = self.key.start.val();
        self.write_row.step.next = self.row_is_full.q.val();

        clock!(self, clock, rewinding, reading);
        self.rewinding.rst.next = false;
        self.rewinding.d.next = self.rewind.val();
        self.reading.rst.next = false;
        self.reading.d.next = self.read.val();
        self.read_row.clear.next = self.rewinding.q.val();
        self.read_row.step.next = self.reading.q.val();

        self.pair.parts[0].next = self.high.q.val();
        self.pair.parts[1].next = self.low.q.val();
        self.each_write.input.next = self.writing.q.val();
        for i in 0..self.column.len() {
            clock!(self, clock, column[i]);
            self.column[i].write.next = self.each_write.parts[i].val().any();
            self.column[i].write_address.next = self.write_row.q.val();
            self.column[i].d.next = self.pair.output.val();
            self.column[i].read.next = true;
            self.column[i].read_address.next = self.read_row.q.val();
            self.columns.parts[i].next = self.column[i].q.val();
        }
        self.word.next = self.columns.output.val();
    }
}
