use crate::frame::bundles::{Digest, FrameEnd};
use crate::frame::shape::Shape;
use crate::frame::timing::{END, Timing, delay, difference_tree};
use crate::parts::{Layers, Pulses};
use crate::rtl::*;

/// Takes the pad off a frame's tag and compares it with the digest, a byte a cycle. It never ends
/// early.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct TagCheck {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) end: FrameEnd<In>,
    pub(super) delayed_byte: Signal<In, Word>,
    pub(super) pad: Signal<In, Word>,
    /// That byte a cycle later, and without its pad if it is part of the tag.
    pub(super) unmasked_byte: Signal<Out, Word>,
    pub(super) compare_next: Signal<In>,
    pub(super) digest: Digest<In>,
    /// In the cycle after the last byte.
    pub(super) differs: Signal<Out>,
    taking_pad: Pulses,
    /// Zero but for the eight cycles in which the tag passes.
    pad_bytes: Register<Word>,
    unmasked: Register<Word>,
    difference: Layers,
    comparing: Register,
    summing: Register,
    differed: Register,
}

impl TagCheck {
    pub(super) fn new(shape: &Shape, timing: &Timing) -> Self {
        Self {
            about: About::of::<Self>("tag_check").opaque(),
            end: FrameEnd::of(shape),
            delayed_byte: Signal::word(8),
            pad: Signal::word(shape.pad_bits()),
            unmasked_byte: Signal::word(8),
            digest: Digest::of(shape),
            taking_pad: delay(END, timing.pad),
            pad_bytes: Register::word(shape.pad_bits()),
            unmasked: Register::word(8),
            difference: Layers::new(8, &difference_tree(8)[..1]),
            ..Self::default()
        }
    }
}

impl Logic for TagCheck {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, taking_pad, pad_bytes, unmasked, difference);
        clock!(self, clock, comparing, summing, differed);
        self.taking_pad.rst.next = self.rst.val();
        self.taking_pad.d.next = self.end.pulse.val();
        self.pad_bytes.d.next = self.pad_bytes.q.val() >> 8;
        if self.taking_pad.q.val() {
            self.pad_bytes.d.next = self.pad.val();
        }
        self.unmasked.d.next = self.delayed_byte.val() ^ bit_cast(self.pad_bytes.q.val(), 8);
        self.unmasked_byte.next = self.unmasked.q.val();

        self.digest.shift_next.next = self.compare_next.val();
        self.difference.advance.next = true;
        self.difference.d.next = bit_cast(self.digest.value.val(), 8) ^ self.unmasked.q.val();
        self.comparing.d.next = self.compare_next.val();
        self.summing.d.next = self.comparing.q.val();
        self.differs.next = self.differed.q.val() || self.difference.q.val().any();
        self.differed.d.next = self.summing.q.val() && self.differs.val();
    }
}
