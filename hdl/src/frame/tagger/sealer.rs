//! A tagger's outlet.

use crate::frame::gauge::Gauge;
use crate::frame::roles::Outlet;
use crate::frame::shape::Shape;
use crate::parts::{Funnel, Mask, Pulses, Relay};
use crate::rtl::*;

const COMMENT: &str = "\
Appends the tag, from the byte after the payload's last. A bad frame gets zeros in its
place, and `tuser`.";

#[derive(Default, LogicBlock)]
pub(in crate::frame) struct Sealer {
    about: About,
    io: Outlet,
    /// The bytes that are still to go out, from this beat's lane 0 up.
    extent: Signal<Local, Word>,
    kept: Signal<Local, Word>,
    tail: Mask,
    ends: Signal<Local>,
    is_spoiled: Signal<Local>,
    sealing: Pulses,
    spoiling: Pulses,
    free_lanes: Relay,
    /// The tag, above the beat of it that went before.
    rest: Register<Word>,
    tag: Mask,
    aligned: Funnel,
    with_tag: Join,
    later: Register<Word>,
    spoiled: Register,
    data: Register<Word>,
    keep: Register<Word>,
    last: Register,
    user: Register,
    width: Constant<usize>,
    lead: Constant<usize>,
    unloads: Constant<bool>,
    lanes: Constant<usize>,
    tag_lanes: Constant<Word>,
}

variant_of!(Outlet: Sealer);

impl Sealer {
    /// The digest comes `latency` cycles after `finish`.
    pub(in crate::frame) fn new(shape: &Shape, latency: usize) -> Self {
        let Shape { width, lanes, tag_bits, .. } = *shape;
        let (tag_bytes, fill_bits) = (shape.tag_bytes(), shape.fill_bits());
        // With one lane the tag starts a beat of its own, and nothing is shifted.
        let lead = if lanes > 1 { width } else { 0 };
        let delay =
            latency + usize::from(lanes > 1) + fill_bits - usize::from(shape.unloads_digest());
        let shifting = latency + 2..=latency + 2 + shape.tag_beats();
        Self {
            about: About::module("sealer", COMMENT),
            io: Outlet::ports(shape, delay, latency),
            extent: Signal::word(lanes + tag_bytes),
            kept: Signal::word(lanes),
            tail: Mask::new(1, lanes + tag_bytes),
            sealing: Pulses::new(latency - Gauge::LATENCY),
            spoiling: Pulses::new(delay - Gauge::LATENCY),
            free_lanes: Relay::new(fill_bits, shape.period(), 1, shifting),
            rest: Register::word(tag_bits + lead),
            tag: Mask::new(1, tag_bits),
            aligned: Funnel::new(lanes, fill_bits),
            with_tag: Join::new(&[lanes, tag_bytes]),
            later: Register::word(tag_bytes),
            data: Register::word(width),
            keep: Register::word(lanes),
            width: Constant::distance(width),
            lead: Constant::distance(lead),
            unloads: Constant::flag(shape.unloads_digest()),
            lanes: Constant::distance(lanes),
            tag_lanes: Constant::word(!Word::zeros(tag_bytes)),
            ..Self::default()
        }
    }
}

impl Logic for Sealer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, sealing, spoiling, free_lanes, rest, aligned, later, spoiled);
        clock!(self, io.clock, data, keep, last, user);
        self.sealing.rst.next = self.io.rst.val();
        self.sealing.d.next = self.io.good.val();
        self.spoiling.rst.next = self.io.rst.val();
        self.spoiling.d.next = self.io.bad.val();
        self.free_lanes.rst.next = self.io.rst.val();
        self.free_lanes.start.next = self.io.whole.val();
        self.free_lanes.d.next = !self.io.fill.val();

        // The tag before this one has been shifted out.
        self.tag.d.next = self.io.digest.val() ^ self.io.pad.val();
        self.tag.keep.next = self.sealing.q.val().into();
        self.rest.d.next = (self.rest.q.val() >> self.width.val())
            | (bit_cast(self.tag.q.val(), self.rest.q.width()) << self.lead.val());
        self.aligned.d.next = bit_cast(self.rest.q.val(), self.aligned.d.width());
        if self.unloads.val() {
            self.tag.keep.next = (self.later.q.val().get_bit(0) && !self.spoiled.q.val()).into();
            self.aligned.d.next = bit_cast(self.tag.q.val(), self.aligned.d.width());
        }
        self.aligned.places.next = self.free_lanes.q.val();
        self.aligned.addend.next = 0.into();
        self.aligned.capture.next = true;
        self.data.d.next = self.io.s_slot.tdata.val() | self.aligned.q.val();

        self.kept.next =
            self.io.s_slot.tkeep.val() | bit_cast(self.io.s_slot.tvalid.val(), self.kept.width());
        self.with_tag.parts[0].next = self.kept.val();
        self.with_tag.parts[1].next = self.tag_lanes.val();
        self.tail.d.next = self.with_tag.output.val();
        self.tail.keep.next = self.io.s_slot.tlast.val().into();
        self.extent.next = self.tail.q.val()
            | bit_cast(self.kept.val(), self.extent.width())
            | bit_cast(self.later.q.val(), self.extent.width());
        self.keep.d.next = bit_cast(self.extent.val(), self.keep.q.width());
        self.later.d.next = bit_cast(self.extent.val() >> self.lanes.val(), self.later.q.width());
        self.io.unload_next.next = self.extent.val().get_bit(self.lanes.val());
        self.ends.next = (self.io.s_slot.tlast.val() || self.later.q.val().get_bit(0))
            && !self.extent.val().get_bit(self.lanes.val());
        self.is_spoiled.next =
            self.spoiling.q.val() || (self.spoiled.q.val() && self.later.q.val().get_bit(0));
        self.spoiled.d.next = self.is_spoiled.val();
        self.last.d.next = self.ends.val();
        self.user.d.next = self.ends.val() && self.is_spoiled.val();
        if self.io.rst.val() {
            self.later.d.next = 0.into();
            self.keep.d.next = 0.into();
        }

        self.io.m_beat.tdata.next = self.data.q.val();
        self.io.m_beat.tkeep.next = self.keep.q.val();
        self.io.m_beat.tvalid.next = self.keep.q.val().get_bit(0);
        self.io.m_beat.tlast.next = self.last.q.val();
        self.io.m_beat.tuser.next = self.user.q.val();
    }
}
