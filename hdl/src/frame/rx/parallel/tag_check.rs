use crate::frame::bundles::{Digest, FrameEnd};
use crate::frame::rx::bundles::Trailer;
use crate::frame::shape::Shape;
use crate::frame::timing::{END, Timing, delay, difference_tree};
use crate::parts::{Funnel, Hold, Layers, Pulses};
use crate::rtl::*;

/// Picks a frame's tag out of its last bytes, takes the pad off, and compares it with the digest.
/// That takes the same time wherever they differ.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct TagCheck {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) end: FrameEnd<In>,
    pub(super) trailer: Trailer<In>,
    pub(super) digest: Digest<In>,
    pub(super) pad: Signal<In, Word>,
    pub(super) differs: Signal<Out>,
    capturing: Pulses,
    aligned: Funnel,
    /// The digest that the tag stands for.
    claimed: Hold,
    difference: Layers,
}

impl TagCheck {
    pub(super) fn new(shape: &Shape, timing: &Timing) -> Self {
        let (tag_bits, lane_bits) = (shape.tag_bits, shape.lane_bits());
        // The shifter's last stage holds the tag until the next frame's. One byte lane needs no
        // shifter, and so has no such register.
        let steady = timing.pad + if lane_bits == 0 { 0 } else { timing.period };
        Self {
            about: About::of::<Self>("tag_check").opaque(),
            end: FrameEnd::of(shape),
            trailer: Trailer::of(shape),
            digest: Digest::of(shape),
            pad: Signal::word(shape.pad_bits()),
            capturing: delay(END, timing.pad),
            aligned: Funnel::new(shape.tag_bytes(), lane_bits),
            claimed: timing.hold(tag_bits, steady, timing.digest),
            difference: Layers::new(tag_bits, &difference_tree(tag_bits)),
            ..Self::default()
        }
    }
}

impl Logic for TagCheck {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, capturing, aligned, claimed, difference);
        self.capturing.rst.next = self.rst.val();
        self.capturing.d.next = self.end.pulse.val();
        self.aligned.d.next = self.trailer.bytes.val();
        self.aligned.places.next = self.end.last_lane.val();
        self.aligned.addend.next = bit_cast(self.pad.val(), self.aligned.addend.width());
        self.aligned.capture.next = self.capturing.q.val();
        self.claimed.rst.next = self.rst.val();
        self.claimed.start.next = self.end.pulse.val();
        self.claimed.d.next = self.aligned.q.val();
        self.difference.advance.next = true;
        self.difference.d.next = self.digest.value.val() ^ self.claimed.q.val();
        self.differs.next = self.difference.q.val().any();
    }
}
