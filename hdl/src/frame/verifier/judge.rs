//! A verifier's outlet.

use super::ruling::Ruling;
use crate::frame::gauge::Gauge;
use crate::frame::roles::Outlet;
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::parts::{Exceeds, Funnel, LUT_INPUTS, Layers, Loadable, Pulses, Relay, tree};
use crate::rtl::*;

const COMMENT: &str = "\
Gives each frame its verdict, and marks the last beat of a refused one. The mark is the
highest number accepted, or at first the key's first number, which may itself be accepted.
The tags' comparison takes the same time wherever they differ.";

/// The stages of a comparison of two numbers.
const MAX_ORDER_LATENCY: usize = 3;

#[derive(Default, LogicBlock)]
pub(in crate::frame) struct Judge {
    about: About,
    io: Outlet,
    matches: Signal<Local>,
    capturing: Pulses,
    aligned: Funnel,
    claim: Relay,
    differs: Layers,
    coming: Relay,
    arriving: Pulses,
    loading: Register,
    numbering: Register,
    with_byte: Join,
    /// The number of the frame that is being judged, or a key's first.
    number: Register<Word>,
    is_fresh: Exceeds,
    no_pad: Pulses,
    well_formed: Pulses,
    with_pad: Pulses,
    malformed: Pulses,
    ruling: Ruling,
    announced: Register<Word>,
    marking: Register,
    highest: Loadable,
    data: Register<Word>,
    keep: Register<Word>,
    valid: Register,
    last: Register,
    refused: Register,
}

variant_of!(Outlet: Judge);

impl Judge {
    /// The digest comes `latency` cycles after `finish`.
    pub(in crate::frame) fn new(shape: &Shape, latency: usize) -> Self {
        let (tag_bits, period, fill_bits) = (shape.tag_bits, shape.period(), shape.fill_bits());
        // A difference of two bits takes two of a LUT's inputs.
        let differs = Layers::new(tag_bits, &tree(Op::Or, tag_bits, LUT_INPUTS / 2));
        let deciding = latency + differs.latency();
        let capturing = fill_bits.saturating_sub(1);
        let claim_held = if fill_bits == 0 { 0 } else { capturing + period };
        // The number stays for a period, until the mark takes it. The next one is compared with the
        // new mark, which limits how long a comparison may take.
        let numbering = (deciding + 1).saturating_sub(period);
        let order_latency = MAX_ORDER_LATENCY.min(period - 2);
        let from_gauge = || Pulses::new(deciding - Gauge::LATENCY);
        // `whole` comes one cycle before `finish`.
        let relay = |width, held: usize, needed: usize| {
            Relay::new(width, period, held + 1, needed + 1..=needed + 1)
        };
        let io = Outlet::ports(shape, deciding + 1, capturing);
        Self {
            about: About::module("judge", COMMENT).opaque(),
            capturing: Pulses::new(capturing + 1),
            aligned: Funnel::new(shape.tag_bytes(), fill_bits),
            claim: relay(tag_bits, claim_held, latency),
            differs,
            coming: relay(NUMBER_BITS, 0, numbering),
            arriving: Pulses::new(numbering),
            number: Register::word(NUMBER_BITS),
            is_fresh: Exceeds::new(NUMBER_BITS, order_latency),
            no_pad: Pulses::new(Gauge::LATENCY),
            well_formed: from_gauge(),
            with_pad: from_gauge(),
            malformed: from_gauge(),
            ruling: Ruling::new(),
            announced: Register::word(4),
            with_byte: Join::new(&[8, NUMBER_BITS - 8]),
            highest: Loadable::new(NUMBER_BITS),
            data: Register::word(shape.width),
            keep: Register::word(io.m_beat.tkeep.width()),
            io,
            ..Self::default()
        }
    }
}

impl Logic for Judge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.clock, number);
        clock!(self, io.clock, coming, arriving, numbering, highest);
        clock!(self, io.clock, capturing, aligned, claim, differs, is_fresh, no_pad);
        clock!(self, io.clock, well_formed, with_pad, malformed, ruling, announced);
        clock!(self, io.clock, loading, marking, data, keep, valid, last, refused);
        self.capturing.rst.next = self.io.rst.val();
        self.capturing.d.next = self.io.whole.val();
        self.aligned.d.next = self.io.tail.val();
        self.aligned.places.next = self.io.fill.val();
        self.aligned.addend.next = bit_cast(self.io.pad.val(), self.aligned.addend.width());
        self.aligned.capture.next = self.capturing.q.val();
        self.claim.rst.next = self.io.rst.val();
        self.claim.start.next = self.io.whole.val();
        self.claim.d.next = self.aligned.q.val();
        self.differs.advance.next = true;
        self.differs.d.next = self.io.digest.val() ^ self.claim.q.val();

        self.coming.rst.next = self.io.rst.val();
        self.coming.start.next = self.io.whole.val();
        self.coming.d.next = self.io.number.val();
        self.arriving.rst.next = self.io.rst.val();
        self.arriving.d.next = self.io.whole.val();
        self.loading.d.next = self.io.number_next.val();
        self.numbering.d.next = self.io.number_next.val() || self.arriving.q.val();
        self.with_byte.parts[0].next = self.io.key_byte.val();
        self.with_byte.parts[1].next = bit_cast(self.number.q.val() >> 8, NUMBER_BITS - 8);
        if self.numbering.q.val() {
            self.number.d.next = self.coming.q.val();
            if self.loading.q.val() {
                self.number.d.next = self.with_byte.output.val();
            }
        }
        self.is_fresh.left.next = self.number.q.val();
        self.is_fresh.right.next = self.highest.q.val();
        self.is_fresh.or_equal.next = self.ruling.at_first.val();

        self.no_pad.rst.next = self.io.rst.val();
        self.no_pad.d.next = self.io.lacking.val();
        self.well_formed.rst.next = self.io.rst.val();
        self.well_formed.d.next = self.io.good.val();
        self.with_pad.rst.next = self.io.rst.val();
        self.with_pad.d.next = self.io.good.val() && !self.no_pad.q.val();
        self.malformed.rst.next = self.io.rst.val();
        self.malformed.d.next = self.io.bad.val();

        self.matches.next = self.with_pad.q.val() && !self.differs.q.val().any();
        self.ruling.rst.next = self.io.rst.val();
        self.ruling.keyed.next = self.io.keyed.val();
        self.ruling.malformed.next = self.malformed.q.val();
        self.ruling.well_formed.next = self.well_formed.q.val();
        self.ruling.is_fresh.next = self.is_fresh.q.val();
        self.ruling.matches.next = self.matches.val();
        self.announced.d.next = self.ruling.verdict.val();

        self.marking.d.next = self.io.keyed.val() || (self.matches.val() && self.is_fresh.q.val());
        self.highest.rst.next = self.io.rst.val();
        self.highest.load.next = self.marking.q.val();
        self.highest.d.next = self.number.q.val();

        // The payload's last beat is in one of two slots, which meet the verdict's two registers.
        self.refused.d.next = self.io.s_slot.tlast.val()
            && !(self.ruling.verdict.val().get_bit(0) || self.announced.q.val().get_bit(0));
        self.data.d.next = self.io.s_slot.tdata.val();
        self.keep.d.next = self.io.s_slot.tkeep.val();
        self.valid.d.next = self.io.s_slot.tvalid.val();
        self.last.d.next = self.io.s_slot.tlast.val();
        if self.io.rst.val() {
            self.announced.d.next = 0.into();
            self.marking.d.next = false;
            self.valid.d.next = false;
        }

        self.io.verdict.next = self.announced.q.val();
        self.io.mark.next = self.highest.q.val();
        self.io.m_beat.tdata.next = self.data.q.val();
        self.io.m_beat.tkeep.next = self.keep.q.val();
        self.io.m_beat.tvalid.next = self.valid.q.val();
        self.io.m_beat.tlast.next = self.last.q.val();
        self.io.m_beat.tuser.next = self.refused.q.val();
    }
}
