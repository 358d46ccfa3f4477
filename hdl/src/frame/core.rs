//! The whole core. Both roles and both keyings share this one path:
//!
//! ```text
//! key ──▶ key_loader ──▶ keying ◀──▶ pad store
//!                          ▼
//!                     ┌─▶ hash ─────┐
//! frames ──▶ intake ──┼─▶ gauge ────┼─▶ outlet ──▶ queue ──▶ frames
//!                     └─▶ transit ──┘
//! ```
//!
//! A tagger's intake is the stamper and its outlet the sealer. A verifier's are the parser and
//! one of two judges.

use super::gauge::Gauge;
use super::hash::Hash;
use super::key_loader::KeyLoader;
use super::keying::{Grain, Keying, Pads};
use super::ports::{CorePorts, Nesting};
use super::queue::Queue;
use super::roles::{Intake, Outlet};
use super::shape::Shape;
use super::tagger::{Sealer, Stamper};
use super::transit::Transit;
use super::verifier::{Judge, Parser, SerialJudge};
use crate::FrameDesign;
use crate::rtl::*;

#[derive(LogicBlock)]
pub(super) struct Core {
    about: About,
    io: CorePorts,
    key_loader: KeyLoader,
    intake: OneOf<Intake>,
    keying: OneOf<Keying>,
    hash: Hash,
    gauge: Gauge,
    transit: Transit,
    outlet: OneOf<Outlet>,
    queue: Queue,
}

variant_of!(CorePorts: Core);

impl Core {
    pub(super) fn new(design: &FrameDesign, nesting: Nesting) -> Self {
        let shape = &Shape::of(design);
        let hash = Hash::new(shape);
        let latency = hash.latency();
        let (intake, outlet): (_, OneOf<Outlet>) = if shape.judges_serially() {
            (OneOf::new(Parser::new(shape)), OneOf::new(SerialJudge::new(shape, latency)))
        } else if shape.verifier {
            (OneOf::new(Parser::new(shape)), OneOf::new(Judge::new(shape, latency)))
        } else {
            (OneOf::new(Stamper::new(shape)), OneOf::new(Sealer::new(shape, latency)))
        };
        let keying = if shape.has_pads {
            OneOf::new(Pads::new(shape, outlet._pad_cycle))
        } else {
            OneOf::new(Grain::new(shape))
        };
        Self {
            about: nesting.about(About::module("bare_core", "")),
            io: CorePorts::of(design),
            key_loader: KeyLoader::new(shape, outlet._linger),
            gauge: Gauge::new(shape),
            transit: Transit::new(shape, outlet._delay),
            queue: Queue::new(shape, outlet._delay),
            intake,
            keying,
            hash,
            outlet,
        }
    }
}

impl Logic for Core {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, key_loader, intake, keying, hash, gauge, transit, outlet, queue);

        self.key_loader.rst.next = self.io.rst.val();
        Stream::join(&mut self.io.s_axis_key, &mut self.key_loader.s_key);
        self.key_loader.intake_busy.next = self.intake.busy.val();
        self.key_loader.keying_busy.next = self.keying.busy.val();
        self.key_loader.exhausted.next = bit_cast(self.intake.exhausted.val(), 1).any();
        self.io.key.loaded.next = self.key_loader.loaded.val();
        self.io.key.error.next = self.key_loader.error.val();

        self.intake.rst.next = self.io.rst.val();
        Stream::join(&mut self.io.s_axis_frame, &mut self.intake.s_frame);
        self.intake.open.next = self.key_loader.open.val();
        self.intake.room.next = self.queue.room.val();
        self.intake.restart.next = self.key_loader.restart.val();
        self.intake.number_next.next = self.key_loader.number_next.val();
        self.intake.key_byte.next = self.key_loader.key_byte.val();
        self.intake.keyed.next = self.key_loader.keyed.val();
        self.intake.answered.next = self.keying.answered.val();
        self.intake.missing.next = self.io.s_axis_pad.tuser.val();

        self.keying.rst.next = self.io.rst.val();
        Stream::join(&mut self.intake.m_number, &mut self.keying.s_number);
        Stream::join(&mut self.keying.m_number, &mut self.io.m_axis_number);
        Stream::join(&mut self.io.s_axis_pad, &mut self.keying.s_pad);
        self.keying.restart.next = self.key_loader.restart.val();
        self.keying.secret_next.next = self.key_loader.secret_next.val();
        self.keying.key_byte.next = self.key_loader.key_byte.val();
        self.keying.keyed.next = self.key_loader.keyed.val();
        self.keying.drained.next = self.key_loader.drained.val();
        self.keying.used.next = self.intake.used.val();
        self.keying.fetch.next = self.intake.fetch.val();
        self.keying.finish.next = self.intake.finish.val();

        self.hash.clear.next = self.key_loader.s_key.tready.val();
        self.hash.fetch.next = self.intake.fetch.val();
        self.hash.finish.next = self.intake.finish.val();
        self.hash.word.next = self.intake.word.val();
        self.hash.keep.next = self.intake.keep.val();
        self.hash.unload_next.next = self.outlet.unload_next.val();
        self.hash.opening.next = self.keying.opening.val();
        self.hash.shift.next = self.keying.shift.val();
        self.hash.key.next = self.keying.key.val();

        self.gauge.rst.next = self.io.rst.val();
        self.gauge.flawed.next = self.intake.flawed.val();
        self.gauge.finish.next = self.intake.finish.val();
        self.gauge.payload.next = self.intake.payload.val();
        self.gauge.keep.next = self.intake.keep.val();

        self.transit.rst.next = self.io.rst.val();
        self.transit.word.next = self.intake.word.val();
        self.transit.keep.next = self.intake.keep.val();
        self.transit.last.next = self.intake.last.val();
        self.transit.valid.next =
            self.intake.valid.val() && (self.intake.last.val() || !self.gauge.overflow.val());

        self.outlet.rst.next = self.io.rst.val();
        Stream::join(&mut self.transit.m_slot, &mut self.outlet.s_slot);
        self.outlet.whole.next = self.intake.whole.val();
        self.outlet.fill.next = self.intake.fill.val();
        self.outlet.good.next = self.gauge.good.val();
        self.outlet.bad.next = self.gauge.bad.val();
        self.outlet.digest.next = self.hash.digest.val();
        self.outlet.pad.next = self.keying.pad.val();
        self.outlet.number.next = self.intake.m_number.tdata.val();
        self.outlet.lacking.next = self.intake.lacking.val();
        self.outlet.tail.next = self.intake.tail.val();
        self.outlet.in_number.next = self.intake.in_number.val();
        self.outlet.restart.next = self.key_loader.restart.val();
        self.outlet.keyed.next = self.key_loader.keyed.val();
        self.outlet.number_next.next = self.key_loader.number_next.val();
        self.outlet.key_byte.next = self.key_loader.key_byte.val();
        self.io.frame.authentic.next = self.outlet.verdict.val().get_bit(0);
        self.io.frame.forged.next = self.outlet.verdict.val().get_bit(1);
        self.io.frame.replayed.next = self.outlet.verdict.val().get_bit(2);
        self.io.frame.malformed.next = self.outlet.verdict.val().get_bit(3);
        self.io.accepted_number.next = self.outlet.mark.val();

        self.queue.rst.next = self.io.rst.val();
        Stream::join(&mut self.outlet.m_beat, &mut self.queue.s_beat);
        Stream::join(&mut self.queue.m_frame, &mut self.io.m_axis_frame);
    }
}
