//! The transmit side: a tagger.
//!
//! ```text
//! key ─▶ key_loader ─▶ number_counter ─▶ keying ◀─▶ pad store
//!                            │             ▼
//!                            ▼         ┌─▶ hash ─────────┐
//! frames ────────────▶ number_insert ──┼─▶ length_check ─┼─▶ tag_append ─▶ fifo ─▶ frames
//!                                      └─▶ beat_delay ───┘
//! ```

mod number_counter;
mod number_insert;
mod tag_append;

use self::number_counter::{NextNumber, NumberCounter};
use self::number_insert::NumberInsert;
use self::tag_append::TagAppend;
use super::beat_delay::BeatDelay;
use super::bundles::{Admission, Beats, Checked, Digest, FrameEnd, HashKey, KeyLoad, PadLookup};
use super::hash::Hash;
use super::key_loader::KeyLoader;
use super::keying::{self, KeyingPorts};
use super::length_check::LengthCheck;
use super::ports::{CorePorts, KeyStatus, Nesting};
use super::shape::Shape;
use super::timing::TxTiming;
use crate::FrameDesign;
use crate::parts::Fifo;
use crate::rtl::*;

/// Numbers and tags each frame. Nothing stalls between `number_insert` and `fifo`.
///
/// frames -> number_insert -> beat_delay -> tag_append -> fifo -> frames
/// tag:      number_counter -> keying -> hash -> tag_append
#[derive(LogicBlock, Documented, DocumentedFields)]
pub(super) struct Tagger {
    about: About,
    io: CorePorts,
    key_loader: KeyLoader,
    number_counter: OneOf<NumberCounter>,
    number_insert: NumberInsert,
    keying: OneOf<KeyingPorts>,
    hash: Hash,
    length_check: LengthCheck,
    beat_delay: BeatDelay,
    tag_append: TagAppend,
    fifo: Fifo,
}

variant_of!(CorePorts: Tagger);

impl Tagger {
    pub(super) fn new(design: &FrameDesign, nesting: Nesting) -> Self {
        let shape = &Shape::of(design);
        let timing = &TxTiming::of(shape);
        Self {
            about: nesting.about(About::of::<Self>("tagger")),
            io: CorePorts::of(design),
            key_loader: KeyLoader::new(shape, &timing.shared),
            number_counter: NumberCounter::build(shape),
            number_insert: NumberInsert::new(shape, timing),
            keying: keying::build(design.scheme().keying(), shape, &timing.shared),
            hash: Hash::new(shape),
            length_check: LengthCheck::new(shape),
            beat_delay: BeatDelay::new(shape, &timing.shared),
            tag_append: TagAppend::new(shape, timing),
            fifo: Fifo::new(timing.shared.fifo(shape)),
        }
    }
}

impl Logic for Tagger {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, key_loader, number_counter, number_insert, keying, hash);
        clock!(self, io.clock, length_check, beat_delay, tag_append, fifo);
        self.key_loader.rst.next = self.io.rst.val();
        self.number_counter.rst.next = self.io.rst.val();
        self.number_insert.rst.next = self.io.rst.val();
        self.keying.rst.next = self.io.rst.val();
        self.length_check.rst.next = self.io.rst.val();
        self.beat_delay.rst.next = self.io.rst.val();
        self.tag_append.rst.next = self.io.rst.val();
        self.fifo.rst.next = self.io.rst.val();

        // The key
        Stream::join(&mut self.io.s_axis_key, &mut self.key_loader.s_key);
        KeyStatus::join(&mut self.key_loader.status, &mut self.io.key);
        Admission::join(&mut self.key_loader.admission, &mut self.number_insert.admission);
        KeyLoad::join(&mut self.key_loader.key, &mut self.number_counter.key);
        KeyLoad::join(&mut self.key_loader.key, &mut self.number_insert.key);
        KeyLoad::join(&mut self.key_loader.key, &mut self.keying.key);
        self.key_loader.keying_busy.next = self.keying.busy.val();
        self.hash.clear.next = self.key_loader.key.loading.val();

        // The number and its pad
        NextNumber::join(&mut self.number_counter.number, &mut self.number_insert.number);
        Stream::join(&mut self.number_counter.m_number, &mut self.keying.s_number);
        Stream::join(&mut self.keying.m_number, &mut self.io.m_axis_number);
        Stream::join(&mut self.io.s_axis_pad, &mut self.keying.s_pad);
        PadLookup::join(&mut self.keying.lookup, &mut self.number_insert.lookup);

        // The frame
        Stream::join(&mut self.io.s_axis_frame, &mut self.number_insert.s_frame);
        Beats::join(&mut self.number_insert.beats, &mut self.keying.beats);
        Beats::join(&mut self.number_insert.beats, &mut self.hash.beats);
        Beats::join(&mut self.number_insert.beats, &mut self.length_check.beats);
        Beats::join(&mut self.number_insert.beats, &mut self.beat_delay.beats);
        Stream::join(&mut self.beat_delay.m_frame, &mut self.tag_append.s_frame);
        Stream::join(&mut self.tag_append.m_frame, &mut self.fifo.s_frame);
        Stream::join(&mut self.fifo.m_frame, &mut self.io.m_axis_frame);
        self.number_insert.room.next = self.fifo.room.val();

        // The tag
        HashKey::join(&mut self.keying.hash_key, &mut self.hash.key);
        Digest::join(&mut self.hash.digest, &mut self.tag_append.digest);
        self.tag_append.pad.next = self.keying.pad.val();
        FrameEnd::join(&mut self.number_insert.end, &mut self.tag_append.end);
        Checked::join(&mut self.length_check.checked, &mut self.tag_append.checked);
    }
}
