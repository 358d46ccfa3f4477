//! Checks that take the tag and the number a byte a cycle, in the same eight cycles.

mod replay_check;
mod tag_check;

use self::replay_check::ReplayCheck;
use self::tag_check::TagCheck;
use super::bundles::Freshness;
use super::checks::Checks;
use crate::frame::bundles::{Digest, FrameEnd, KeyLoad};
use crate::frame::shape::Shape;
use crate::frame::timing::RxTiming;
use crate::rtl::*;

#[derive(LogicBlock)]
pub(super) struct SerialChecks {
    io: Checks,
    tag_check: TagCheck,
    replay_check: ReplayCheck,
}

variant_of!(Checks: SerialChecks);

impl SerialChecks {
    pub(super) fn new(shape: &Shape, timing: &RxTiming) -> Self {
        Self {
            io: Checks::of(shape),
            tag_check: TagCheck::new(shape, &timing.shared),
            replay_check: ReplayCheck::new(shape, timing),
        }
    }
}

impl Logic for SerialChecks {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, tag_check, replay_check);
        self.tag_check.rst.next = self.io.rst.val();
        FrameEnd::join(&mut self.io.end, &mut self.tag_check.end);
        Digest::join(&mut self.io.digest, &mut self.tag_check.digest);
        self.tag_check.delayed_byte.next = self.io.delayed_bytes.val();
        self.tag_check.pad.next = self.io.pad.val();
        self.tag_check.compare_next.next = self.replay_check.turning.val();
        self.io.tag_differs.next = self.tag_check.differs.val();

        self.replay_check.rst.next = self.io.rst.val();
        KeyLoad::join(&mut self.io.key, &mut self.replay_check.key);
        FrameEnd::join(&mut self.io.end, &mut self.replay_check.end);
        self.replay_check.number_next.next = self.io.trailer.number_next.val();
        self.replay_check.number_byte.next = self.tag_check.unmasked_byte.val();
        Freshness::join(&mut self.replay_check.freshness, &mut self.io.freshness);
        self.io.accepted_number.next = self.replay_check.accepted_number.val();
    }
}
