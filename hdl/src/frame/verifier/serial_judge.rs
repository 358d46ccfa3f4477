//! The outlet of a verifier that has a cycle for each byte of the number and of the tag.

use super::ruling::Ruling;
use super::serial_mark::{READ_LATENCY, SerialMark};
use crate::frame::gauge::Gauge;
use crate::frame::roles::Outlet;
use crate::frame::shape::{NUMBER_BYTES, Shape};
use crate::parts::{LUT_INPUTS, Layers, Pulses, tree};
use crate::rtl::*;

const COMMENT: &str = "\
Gives each frame its verdict, and holds its last beat until then. In the same eight cycles
the tag meets the digest, and the number meets the mark: the highest number accepted, or at
first the key's first. Neither comparison ends early.";

#[derive(Default, LogicBlock)]
pub(in crate::frame) struct SerialJudge {
    about: About,
    io: Outlet,
    starting: Pulses,
    taking_pad: Pulses,
    numbering: Pulses,
    /// Zero but for the eight cycles in which the tag passes.
    pad: Register<Word>,
    unmasked: Register<Word>,
    mark: SerialMark,
    differs: Layers,
    comparing: Register,
    summing: Register,
    differed: Register,
    deciding: Register,
    decided: Register,
    no_pad: Pulses,
    well_formed: Register,
    with_pad: Register,
    malformed: Pulses,
    ruling: Ruling,
    data: Register<Word>,
    valid: Register,
    last: Register,
    refused: Register,
}

variant_of!(Outlet: SerialJudge);

impl SerialJudge {
    /// The digest's first byte comes `latency` cycles after `finish`.
    pub(in crate::frame) fn new(shape: &Shape, latency: usize) -> Self {
        // The tag's first byte is the slot of cycle 1, and passes through `unmasked`.
        let delay = latency - 2;
        let deciding = latency + NUMBER_BYTES;
        let io = Outlet { _linger: deciding + 1, ..Outlet::ports(shape, delay, delay) };
        Self {
            about: About::module("judge", COMMENT).opaque(),
            // `whole` comes one cycle before `finish`, and the turn one before the digest.
            starting: Pulses::new(latency - 1 - READ_LATENCY),
            taking_pad: Pulses::new(READ_LATENCY),
            numbering: Pulses::new(delay + 1),
            pad: Register::word(io.pad.width()),
            unmasked: Register::word(8),
            mark: SerialMark::new(),
            differs: Layers::new(8, &tree(Op::Or, 8, LUT_INPUTS / 2)[..1]),
            no_pad: Pulses::new(Gauge::LATENCY),
            malformed: Pulses::new(deciding - Gauge::LATENCY),
            ruling: Ruling::new(),
            data: Register::word(8),
            io,
            ..Self::default()
        }
    }
}

impl Logic for SerialJudge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.clock, data);
        clock!(self, io.clock, starting, taking_pad, numbering, pad, unmasked, mark, differs);
        clock!(self, io.clock, comparing, summing, differed, deciding, decided, no_pad);
        clock!(self, io.clock, well_formed, with_pad, malformed, ruling, valid, last, refused);
        self.starting.rst.next = self.io.rst.val();
        self.starting.d.next = self.io.whole.val();
        self.taking_pad.rst.next = self.io.rst.val();
        self.taking_pad.d.next = self.starting.q.val();
        self.pad.d.next = self.pad.q.val() >> 8;
        if self.taking_pad.q.val() {
            self.pad.d.next = self.io.pad.val();
        }
        self.unmasked.d.next = self.io.s_slot.tdata.val() ^ bit_cast(self.pad.q.val(), 8);

        self.numbering.rst.next = self.io.rst.val();
        self.numbering.d.next = self.io.in_number.val();
        self.mark.rst.next = self.io.rst.val();
        self.mark.restart.next = self.io.restart.val();
        self.mark.key_byte_next.next = self.io.number_next.val();
        self.mark.key_byte.next = self.io.key_byte.val();
        self.mark.byte_next.next = self.numbering.q.val();
        self.mark.number_byte.next = self.unmasked.q.val();
        self.mark.start.next = self.starting.q.val();
        self.mark.or_equal.next = self.ruling.at_first.val();
        self.mark.swap.next = self.io.keyed.val() || self.ruling.verdict.val().get_bit(0);

        self.io.unload_next.next = self.mark.turning.val();
        self.differs.advance.next = true;
        self.differs.d.next = bit_cast(self.io.digest.val(), 8) ^ self.unmasked.q.val();
        self.comparing.d.next = self.mark.turning.val();
        self.summing.d.next = self.comparing.q.val();
        self.differed.d.next =
            self.summing.q.val() && (self.differed.q.val() || self.differs.q.val().any());
        self.deciding.d.next = self.comparing.q.val() && !self.mark.turning.val();
        self.decided.d.next = self.deciding.q.val();

        // Only a runt can follow before the verdict, and that is never good.
        self.no_pad.rst.next = self.io.rst.val();
        self.no_pad.d.next = self.io.lacking.val();
        self.well_formed.d.next =
            self.io.good.val() || (self.well_formed.q.val() && !self.deciding.q.val());
        self.with_pad.d.next = (self.io.good.val() && !self.no_pad.q.val())
            || (self.with_pad.q.val() && !self.deciding.q.val());
        self.malformed.rst.next = self.io.rst.val();
        self.malformed.d.next = self.io.bad.val();
        self.ruling.rst.next = self.io.rst.val();
        self.ruling.keyed.next = self.io.keyed.val();
        self.ruling.malformed.next = self.malformed.q.val();
        self.ruling.well_formed.next = self.deciding.q.val() && self.well_formed.q.val();
        self.ruling.is_fresh.next = self.mark.is_fresh.val();
        self.ruling.matches.next = self.deciding.q.val()
            && self.with_pad.q.val()
            && !(self.differed.q.val() || self.differs.q.val().any());

        if self.io.s_slot.tvalid.val() {
            self.data.d.next = self.io.s_slot.tdata.val();
        }
        self.valid.d.next =
            self.decided.q.val() || (self.io.s_slot.tvalid.val() && !self.io.s_slot.tlast.val());
        self.last.d.next = self.decided.q.val();
        self.refused.d.next = !self.ruling.verdict.val().get_bit(0);
        if self.io.rst.val() {
            self.comparing.d.next = false;
            self.deciding.d.next = false;
            self.decided.d.next = false;
            self.well_formed.d.next = false;
            self.with_pad.d.next = false;
            self.valid.d.next = false;
        }

        self.io.verdict.next = self.ruling.verdict.val();
        self.io.mark.next = self.mark.number.val();
        self.io.m_beat.tdata.next = self.data.q.val();
        self.io.m_beat.tvalid.next = self.valid.q.val();
        self.io.m_beat.tlast.next = self.last.q.val();
        self.io.m_beat.tuser.next = self.refused.q.val();
    }
}
