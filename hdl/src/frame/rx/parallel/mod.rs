//! Checks that take the whole tag and the whole number at once.

mod replay_check;
mod tag_check;

use self::replay_check::ReplayCheck;
use self::tag_check::TagCheck;
use super::bundles::{Freshness, Trailer};
use super::checks::Checks;
use crate::frame::bundles::{Digest, FrameEnd, KeyLoad};
use crate::frame::shape::Shape;
use crate::frame::timing::RxTiming;
use crate::rtl::*;

#[derive(LogicBlock)]
pub(super) struct ParallelChecks {
    io: Checks,
    tag_check: TagCheck,
    replay_check: ReplayCheck,
}

variant_of!(Checks: ParallelChecks);

impl ParallelChecks {
    pub(super) fn new(shape: &Shape, timing: &RxTiming) -> Self {
        Self {
            io: Checks::of(shape),
            tag_check: TagCheck::new(shape, &timing.shared),
            replay_check: ReplayCheck::new(shape, timing),
        }
    }
}

impl Logic for ParallelChecks {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, tag_check, replay_check);
        self.tag_check.rst.next = self.io.rst.val();
        FrameEnd::join(&mut self.io.end, &mut self.tag_check.end);
        Trailer::join(&mut self.io.trailer, &mut self.tag_check.trailer);
        Digest::join(&mut self.io.digest, &mut self.tag_check.digest);
        self.tag_check.pad.next = self.io.pad.val();
        self.io.tag_differs.next = self.tag_check.differs.val();

        self.replay_check.rst.next = self.io.rst.val();
        KeyLoad::join(&mut self.io.key, &mut self.replay_check.key);
        FrameEnd::join(&mut self.io.end, &mut self.replay_check.end);
        self.replay_check.frame_number.next = self.io.number.val();
        Freshness::join(&mut self.replay_check.freshness, &mut self.io.freshness);
        self.io.accepted_number.next = self.replay_check.accepted_number.val();
    }
}
