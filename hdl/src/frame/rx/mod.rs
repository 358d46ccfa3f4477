//! The receive side: a verifier.
//!
//! ```text
//! key ─▶ key_loader ─▶ keying ◀─▶ pad store
//!                       ▲  └──────────────────┐     replay_check ─┐
//!                       │                     ▼                   ▼
//! frames ─▶ number_capture ─▶ tag_strip ─┬─▶ hash ─▶ tag_check ─▶ verdict ─▶ pulses
//!                                        ├─▶ length_check ────────▲  ▼
//!                                        └─▶ beat_delay ─▶ verdict_insert ─▶ fifo ─▶ frames
//! ```

mod bundles;
mod checks;
mod number_capture;
mod parallel;
mod serial;
mod tag_ring;
mod tag_strip;
mod verdict;
mod verdict_insert;

use self::bundles::{Freshness, SealedBeats, Trailer};
use self::checks::Checks;
use self::number_capture::NumberCapture;
use self::parallel::ParallelChecks;
use self::serial::SerialChecks;
use self::tag_strip::TagStrip;
use self::verdict::VerdictLogic;
use self::verdict_insert::VerdictInsert;
use super::beat_delay::BeatDelay;
use super::bundles::{Admission, Beats, Checked, Digest, FrameEnd, HashKey, KeyLoad, PadLookup};
use super::hash::Hash;
use super::key_loader::KeyLoader;
use super::keying::{self, KeyingPorts};
use super::length_check::LengthCheck;
use super::ports::{CorePorts, KeyStatus, Nesting, Verdict};
use super::shape::Shape;
use super::timing::RxTiming;
use crate::FrameDesign;
use crate::parts::Fifo;
use crate::rtl::*;

/// Lets only authentic, fresh frames through. Nothing stalls between `number_capture` and `fifo`.
///
/// frames -> number_capture -> tag_strip -> beat_delay -> verdict_insert -> fifo -> frames
/// verdict:  keying -> hash -> tag_check, with length_check and replay_check -> verdict
#[derive(LogicBlock, Documented, DocumentedFields)]
pub(super) struct Verifier {
    about: About,
    io: CorePorts,
    key_loader: KeyLoader,
    number_capture: NumberCapture,
    tag_strip: TagStrip,
    keying: OneOf<KeyingPorts>,
    hash: Hash,
    length_check: LengthCheck,
    beat_delay: BeatDelay,
    checks: OneOf<Checks>,
    verdict: VerdictLogic,
    verdict_insert: VerdictInsert,
    fifo: Fifo,
}

variant_of!(CorePorts: Verifier);

impl Verifier {
    pub(super) fn new(design: &FrameDesign, nesting: Nesting) -> Self {
        let shape = &Shape::of(design);
        let timing = &RxTiming::of(shape);
        Self {
            about: nesting.about(About::of::<Self>("verifier")),
            io: CorePorts::of(design),
            key_loader: KeyLoader::new(shape, &timing.shared),
            number_capture: NumberCapture::new(shape),
            tag_strip: TagStrip::new(shape),
            keying: keying::build(design.scheme().keying(), shape, &timing.shared),
            hash: Hash::new(shape),
            length_check: LengthCheck::new(shape),
            beat_delay: BeatDelay::new(shape, &timing.shared),
            checks: if shape.serial.checks {
                OneOf::new(SerialChecks::new(shape, timing))
            } else {
                OneOf::new(ParallelChecks::new(shape, timing))
            },
            verdict: VerdictLogic::new(shape, timing),
            verdict_insert: VerdictInsert::new(shape, timing),
            fifo: Fifo::new(timing.shared.fifo(shape)),
        }
    }
}

impl Logic for Verifier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, key_loader, number_capture, tag_strip, keying, hash, length_check);
        clock!(self, io.clock, beat_delay, checks, verdict, verdict_insert, fifo);
        self.key_loader.rst.next = self.io.rst.val();
        self.number_capture.rst.next = self.io.rst.val();
        self.tag_strip.rst.next = self.io.rst.val();
        self.keying.rst.next = self.io.rst.val();
        self.length_check.rst.next = self.io.rst.val();
        self.beat_delay.rst.next = self.io.rst.val();
        self.checks.rst.next = self.io.rst.val();
        self.verdict.rst.next = self.io.rst.val();
        self.verdict_insert.rst.next = self.io.rst.val();
        self.fifo.rst.next = self.io.rst.val();

        // The key
        Stream::join(&mut self.io.s_axis_key, &mut self.key_loader.s_key);
        KeyStatus::join(&mut self.key_loader.status, &mut self.io.key);
        Admission::join(&mut self.key_loader.admission, &mut self.number_capture.admission);
        KeyLoad::join(&mut self.key_loader.key, &mut self.keying.key);
        KeyLoad::join(&mut self.key_loader.key, &mut self.checks.key);
        KeyLoad::join(&mut self.key_loader.key, &mut self.verdict.key);
        self.key_loader.keying_busy.next = self.keying.busy.val();
        self.hash.clear.next = self.key_loader.key.loading.val();

        // The number and its pad
        Stream::join(&mut self.number_capture.m_number, &mut self.keying.s_number);
        Stream::join(&mut self.keying.m_number, &mut self.io.m_axis_number);
        Stream::join(&mut self.io.s_axis_pad, &mut self.keying.s_pad);
        PadLookup::join(&mut self.keying.lookup, &mut self.number_capture.lookup);

        // The frame
        Stream::join(&mut self.io.s_axis_frame, &mut self.number_capture.s_frame);
        SealedBeats::join(&mut self.number_capture.sealed, &mut self.tag_strip.sealed);
        Beats::join(&mut self.tag_strip.beats, &mut self.keying.beats);
        Beats::join(&mut self.tag_strip.beats, &mut self.hash.beats);
        Beats::join(&mut self.tag_strip.beats, &mut self.length_check.beats);
        Beats::join(&mut self.tag_strip.beats, &mut self.beat_delay.beats);
        self.beat_delay.overflow.next = self.length_check.overflow.val();
        Stream::join(&mut self.beat_delay.m_frame, &mut self.verdict_insert.s_frame);
        Stream::join(&mut self.verdict_insert.m_frame, &mut self.fifo.s_frame);
        Stream::join(&mut self.fifo.m_frame, &mut self.io.m_axis_frame);
        self.number_capture.room.next = self.fifo.room.val();

        // The checks
        HashKey::join(&mut self.keying.hash_key, &mut self.hash.key);
        Digest::join(&mut self.hash.digest, &mut self.checks.digest);
        FrameEnd::join(&mut self.tag_strip.end, &mut self.checks.end);
        Trailer::join(&mut self.tag_strip.trailer, &mut self.checks.trailer);
        self.checks.number.next = self.number_capture.m_number.tdata.val();
        self.checks.delayed_bytes.next = self.beat_delay.all_bytes.val();
        self.checks.pad.next = self.keying.pad.val();
        self.io.accepted_number.next = self.checks.accepted_number.val();

        // The verdict
        FrameEnd::join(&mut self.tag_strip.end, &mut self.verdict.end);
        Checked::join(&mut self.length_check.checked, &mut self.verdict.checked);
        Freshness::join(&mut self.checks.freshness, &mut self.verdict.freshness);
        self.verdict.pad_missing.next = self.keying.lookup.missing.val();
        self.verdict.tag_differs.next = self.checks.tag_differs.val();
        self.verdict_insert.decided.next = self.verdict.decided.val();
        self.verdict_insert.accepted.next = self.verdict.accepted.val();
        Verdict::join(&mut self.verdict.verdict, &mut self.io.frame);
    }
}
