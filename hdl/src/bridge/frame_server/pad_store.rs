//! A pad store of one entry, in place of the user's.

use rmauth_golden::FrameScheme;

use crate::rtl::*;

const NUMBER_BITS: usize = 8 * FrameScheme::NUMBER_BYTES;

const COMMENT: &str = "\
Holds the one pad that came with the request, and answers the core once for each frame.
Any other number has no pad. A tagger that asks ahead waits for the next request.";

#[derive(Default, LogicBlock)]
pub(super) struct PadStore {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) working: Signal<In>,
    /// The pad above its number.
    pub(super) entry: Signal<In, Word>,
    pub(super) s_number: StreamIn,
    pub(super) m_pad: StreamOut,
    listening: Signal<Local>,
    fields: Split,
    asked: Register,
    answering: Register,
    missing: Register,
}

impl PadStore {
    pub(super) fn new(pad_bits: usize) -> Self {
        Self {
            about: About::module("pad_store", COMMENT),
            entry: Signal::word(pad_bits + NUMBER_BITS),
            s_number: StreamIn::new(NUMBER_BITS),
            m_pad: StreamOut::new(pad_bits).with_user(),
            fields: Split::new(&[pad_bits, NUMBER_BITS]),
            ..Self::default()
        }
    }
}

impl Logic for PadStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, answering, missing);
        clock!(self, clock, asked);
        self.fields.input.next = self.entry.val();
        self.listening.next = self.working.val() && !self.asked.q.val();
        self.asked.d.next =
            self.working.val() && (self.asked.q.val() || self.s_number.tvalid.val());
        if self.rst.val() {
            self.answering.d.next = false;
        } else if self.listening.val() && self.s_number.tvalid.val() {
            self.answering.d.next = true;
            self.missing.d.next = self.s_number.tdata.val() != self.fields.parts[1].val();
        } else if self.m_pad.tready.val() {
            self.answering.d.next = false;
        }

        self.s_number.tready.next = self.listening.val();
        self.m_pad.tdata.next = self.fields.parts[0].val();
        self.m_pad.tvalid.next = self.answering.q.val();
        self.m_pad.tuser.next = self.missing.q.val();
    }
}
