use super::map::{BusRegister, KEY, LIMIT_HIGH, LIMIT_LOW};
use crate::frame::ports::AxiLite;
use crate::parts::{LUT_INPUTS, Layers, Loadable, Mask, Pulses, tree};
use crate::rtl::*;

pub(super) const WORD_BITS: usize = 32;

bundle! {
    /// A write that succeeds.
    pub(super) struct Write { key: bool, limit_low: bool, limit_high: bool, data: Word } back {
        /// A write to KEY would fail.
        key_busy: bool,
    }
}

impl<D: Way> Write<D> {
    pub(super) fn new() -> Self {
        Self { data: Signal::word(WORD_BITS), ..Self::default() }
    }
}

/// Serves one write and one read at a time. Each is decoded while it is valid and not yet taken.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct AxiLiteSlave {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_axil: AxiLite<In>,
    pub(super) write: Write<Out>,
    /// The registers that can be read, the first at the bottom.
    pub(super) values: Signal<In, Word>,
    /// A one for the register whose value is taken in this cycle.
    pub(super) read: Signal<Out, Word>,

    write_starts: Signal<Local>,
    writes_word: Signal<Local>,
    taking_write: Register,
    writing_key: Register,
    writing_limit_low: Register,
    writing_limit_high: Register,
    write_answered: Register,
    write_failed: Register,

    read_starts: Signal<Local>,
    addressed: Join,
    taking_read: Register,
    /// From a read's address until its data has been taken.
    reading: Register,
    selected: Register<Word>,
    selected_values: Mask,
    picked: Layers,
    picking: Pulses,
    read_data: Loadable,
    read_answered: Register,

    key_index: Constant<Word>,
    limit_low_index: Constant<Word>,
    limit_high_index: Constant<Word>,
    /// In the order of a `Join`'s parts.
    read_index: Vec<Constant<Word>>,
}

fn index(register: &BusRegister) -> Constant<Word> {
    Constant::word(Word::new(register.address / 4, AxiLite::ADDRESS_BITS))
}

impl AxiLiteSlave {
    pub(super) fn new(readable: &[BusRegister]) -> Self {
        let count = readable.len();
        // A word and its select take two of a LUT's inputs.
        let picked = Layers::of_words(WORD_BITS, count, &tree(Op::Or, count, LUT_INPUTS / 2));
        Self {
            about: About::of::<Self>("axi_lite"),
            s_axil: AxiLite::new(),
            write: Write::new(),
            values: Signal::word(count * WORD_BITS),
            read: Signal::word(count),
            addressed: Join::new(&vec![1; count]),
            selected: Register::word(count),
            selected_values: Mask::new(count, WORD_BITS),
            picking: Pulses::new(picked.latency()),
            picked,
            read_data: Loadable::new(WORD_BITS),
            key_index: index(&KEY),
            limit_low_index: index(&LIMIT_LOW),
            limit_high_index: index(&LIMIT_HIGH),
            read_index: readable.iter().rev().map(index).collect(),
            ..Self::default()
        }
    }
}

impl Logic for AxiLiteSlave {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, write_failed);
        clock!(self, clock, taking_write, writing_key, writing_limit_low, writing_limit_high);
        clock!(self, clock, write_answered, taking_read, reading, selected, picked, picking);
        clock!(self, clock, read_data, read_answered);
        self.write_starts.next = self.s_axil.awvalid.val()
            && self.s_axil.wvalid.val()
            && !(self.taking_write.q.val() || self.write_answered.q.val());
        self.writes_word.next = self.write_starts.val() && self.s_axil.wstrb.val().all();
        self.taking_write.d.next = self.write_starts.val();
        self.writing_key.d.next = self.writes_word.val()
            && (self.s_axil.awaddr.val() >> 2) == self.key_index.val()
            && !self.write.key_busy.val();
        self.writing_limit_low.d.next =
            self.writes_word.val() && (self.s_axil.awaddr.val() >> 2) == self.limit_low_index.val();
        self.writing_limit_high.d.next = self.writes_word.val()
            && (self.s_axil.awaddr.val() >> 2) == self.limit_high_index.val();
        self.write_answered.d.next =
            self.taking_write.q.val() || (self.write_answered.q.val() && !self.s_axil.bready.val());
        if self.taking_write.q.val() {
            self.write_failed.d.next = !(self.writing_key.q.val()
                || self.writing_limit_low.q.val()
                || self.writing_limit_high.q.val());
        }

        self.read_starts.next = self.s_axil.arvalid.val() && !self.reading.q.val();
        self.taking_read.d.next = self.read_starts.val();
        self.reading.d.next = self.read_starts.val()
            || (self.reading.q.val() && !(self.read_answered.q.val() && self.s_axil.rready.val()));
        for i in 0..self.read_index.len() {
            self.addressed.parts[i].next = (self.read_starts.val()
                && (self.s_axil.araddr.val() >> 2) == self.read_index[i].val())
            .into();
        }
        self.selected.d.next = self.addressed.output.val();
        self.selected_values.d.next = self.values.val();
        self.selected_values.keep.next = self.selected.q.val();
        self.picked.advance.next = true;
        self.picked.d.next = self.selected_values.q.val();
        self.picking.rst.next = self.rst.val();
        self.picking.d.next = self.taking_read.q.val();
        self.read_data.rst.next = self.rst.val();
        self.read_data.load.next = self.picking.q.val();
        self.read_data.d.next = self.picked.q.val();
        self.read_answered.d.next =
            self.picking.q.val() || (self.read_answered.q.val() && !self.s_axil.rready.val());
        if self.rst.val() {
            self.taking_write.d.next = false;
            self.writing_key.d.next = false;
            self.writing_limit_low.d.next = false;
            self.writing_limit_high.d.next = false;
            self.write_answered.d.next = false;
            self.write_failed.d.next = false;
            self.taking_read.d.next = false;
            self.reading.d.next = false;
            self.selected.d.next = 0.into();
            self.read_answered.d.next = false;
        }

        self.write.key.next = self.writing_key.q.val();
        self.write.limit_low.next = self.writing_limit_low.q.val();
        self.write.limit_high.next = self.writing_limit_high.q.val();
        self.write.data.next = self.s_axil.wdata.val();
        self.read.next = self.selected.q.val();
        self.s_axil.awready.next = self.taking_write.q.val();
        self.s_axil.wready.next = self.taking_write.q.val();
        self.s_axil.bvalid.next = self.write_answered.q.val();
        // SLVERR is 2, and OKAY is 0.
        self.s_axil.bresp.next = bit_cast(self.write_failed.q.val(), 2) << 1;
        self.s_axil.arready.next = self.taking_read.q.val();
        self.s_axil.rvalid.next = self.read_answered.q.val();
        self.s_axil.rdata.next = self.read_data.q.val();
        self.s_axil.rresp.next = 0.into();
    }
}
