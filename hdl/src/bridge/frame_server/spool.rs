//! Holds a request's frame.

use crate::bridge::protocol::CRC_BYTES;
use crate::parts::Counter;
use crate::rtl::*;

const COMMENT: &str = "\
Keeps a frame from the core until its packet is known to be intact, and then plays it as
beats, without the CRC behind it. Lanes that are not kept repeat the last byte.";

#[derive(Default, LogicBlock)]
pub(super) struct Spool {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) clear: Signal<In>,
    pub(super) valid: Signal<In>,
    pub(super) data: Signal<In, Word>,
    pub(super) fits: Signal<Out>,
    pub(super) is_bad: Signal<In>,
    pub(super) working: Signal<In>,
    pub(super) m_frame: StreamOut,
    at_last_byte: Signal<Local>,
    /// `keep` with the next lane set.
    one_more: Signal<Local, Word>,
    memory: Memory,
    stored: Counter,
    /// The bytes stored beyond a CRC's worth.
    length: Register<Word>,
    past_crc: Register,
    fetched_bytes: Register<Word>,
    fetched: Register,
    lanes: Vec<Register<Word>>,
    beat: Join,
    keep: Register<Word>,
    kept: Split,
    offering: Register,
    over: Register,
    crc_end: Constant<Word>,
}

impl Spool {
    pub(super) fn new(longest: usize, width: usize) -> Self {
        // `stored` counts from none to one too many.
        let rows = longest + CRC_BYTES + 2;
        let lanes = width / 8;
        Self {
            about: About::module("spool", COMMENT),
            data: Signal::word(8),
            m_frame: StreamOut::new(width).with_last().with_keep().with_user(),
            one_more: Signal::word(lanes),
            memory: Memory::new(rows, 8),
            stored: Counter::new(rows),
            length: Register::word(index_bits(rows)),
            fetched_bytes: Register::word(index_bits(rows)),
            lanes: (0..lanes).map(|_| Register::word(8)).collect(),
            beat: Join::new(&vec![8; lanes]),
            keep: Register::word(lanes),
            kept: Split::new(&vec![1; lanes]),
            crc_end: Constant::word(Word::new(CRC_BYTES - 1, index_bits(rows))),
            ..Self::default()
        }
    }
}

impl Logic for Spool {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, length, past_crc, fetched_bytes, keep, offering, over);
        clock!(self, clock, memory, stored, fetched);
        self.stored.clear.next = self.clear.val();
        self.stored.step.next = self.valid.val() && !self.stored.at_end.val();
        self.memory.write.next = self.valid.val();
        self.memory.write_address.next = self.stored.value.val();
        self.memory.d.next = self.data.val();
        if self.clear.val() {
            self.past_crc.d.next = false;
            self.length.d.next = 0.into();
        } else if self.valid.val() && self.past_crc.q.val() {
            self.length.d.next = self.length.q.val() + 1;
        } else if self.valid.val() {
            self.past_crc.d.next = self.stored.value.val() == self.crc_end.val();
        }
        self.fits.next = self.length.q.val().any() && !self.stored.at_end.val();

        self.memory.read.next = self.working.val();
        self.memory.read_address.next = self.fetched_bytes.q.val();
        self.at_last_byte.next = self.fetched_bytes.q.val() == self.length.q.val();
        self.one_more.next = (self.keep.q.val() << 1) | bit_cast(true, self.keep.q.width());
        self.fetched.d.next = false;
        if !self.working.val() {
            self.fetched_bytes.d.next = 0.into();
            self.keep.d.next = 0.into();
            self.offering.d.next = false;
            self.over.d.next = false;
        } else if self.offering.q.val() {
            if self.m_frame.tready.val() {
                self.keep.d.next = 0.into();
                self.offering.d.next = false;
            }
        } else if self.fetched.q.val() {
            self.keep.d.next = self.one_more.val();
            self.offering.d.next = self.at_last_byte.val() || self.one_more.val().all();
            self.over.d.next = self.at_last_byte.val();
        } else if !self.over.q.val() {
            self.fetched_bytes.d.next = self.fetched_bytes.q.val() + 1;
            self.fetched.d.next = true;
        }
        self.kept.input.next = self.keep.q.val();
        for i in 0..self.lanes.len() {
            dff_setup!(self, clock, lanes[i]);
            if self.fetched.q.val() && !self.kept.parts[i].val().any() {
                self.lanes[i].d.next = self.memory.q.val();
            }
            self.beat.parts[i].next = self.lanes[i].q.val();
        }

        self.m_frame.tdata.next = self.beat.output.val();
        self.m_frame.tkeep.next = self.keep.q.val();
        self.m_frame.tvalid.next = self.offering.q.val();
        self.m_frame.tlast.next = self.over.q.val();
        self.m_frame.tuser.next = self.is_bad.val();
    }
}
