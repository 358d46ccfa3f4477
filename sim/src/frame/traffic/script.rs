//! Given frames at full rate: a reset, a key, and then one frame after another. For an Ethernet
//! verifier, which cannot make them wait, full rate is the line rate.

use rmauth_golden::{FrameKey, FrameVerdict};
use rmauth_hdl::{FrameDesign, Role};

use super::bench::{Bench, LINGERING, Willing};
use super::ethernet::GAP_BYTES;
use super::store::Answer;
use crate::frame::beat::Beat;
use crate::frame::pins::*;
use crate::kind::Traffic;
use crate::ports::Sample;
use crate::report::Violation;
use crate::scorer::Scorer;

/// What the core made of the frames.
#[derive(Default)]
pub(in crate::frame) struct Record {
    /// Those that left without `tuser`.
    pub(in crate::frame) frames: Vec<Vec<u8>>,
    pub(in crate::frame) verdicts: Vec<FrameVerdict>,
    /// The cycle of each frame's last beat on the sealed side.
    pub(in crate::frame) ends: Vec<u64>,
}

pub(in crate::frame) struct Script<'a> {
    bench: Bench,
    width: usize,
    sealed_side: Stream,
    pad: &'a dyn Fn(u64) -> Option<u128>,
    unsent: &'a [Vec<u8>],
    leaving: Vec<u8>,
    is_reset: bool,
    has_key: bool,
    lingered: u64,
    /// Before an Ethernet verifier, the byte times until the wire is free.
    wire_busy_for: Option<usize>,
    record: &'a mut Record,
}

impl<'a> Script<'a> {
    pub(in crate::frame) fn new(
        design: &FrameDesign,
        key: &FrameKey,
        pad: &'a dyn Fn(u64) -> Option<u128>,
        frames: &'a [Vec<u8>],
        record: &'a mut Record,
    ) -> Self {
        let mut bench = Bench::new(design);
        bench.keys.start().bytes.extend_from_slice(&key.to_bytes());
        Self {
            bench,
            width: design.width() / 8,
            sealed_side: if design.role() == Role::Tagger { OUT } else { IN },
            pad,
            unsent: frames,
            leaving: Vec::new(),
            is_reset: true,
            has_key: false,
            lingered: 0,
            wire_busy_for: is_ethernet_verifier(design).then_some(0),
            record,
        }
    }
}

impl Traffic for Script<'_> {
    fn drive(&mut self, sample: &mut Sample) -> bool {
        sample.set_bit(RST, self.is_reset);
        if std::mem::take(&mut self.is_reset) {
            return true;
        }
        let is_wire_free = self.wire_busy_for.is_none_or(|time| time < self.width);
        if self.has_key
            && is_wire_free
            && self.bench.frames.is_done()
            && let Some(frame) = self.unsent.split_off_first()
        {
            self.bench.frames.start().bytes.extend(frame);
            self.wire_busy_for = self.wire_busy_for.map(|time| time + frame.len() + GAP_BYTES);
        }
        self.wire_busy_for = self.wire_busy_for.map(|time| time.saturating_sub(self.width));
        self.bench.drive(sample, Willing::ALL, 0);
        self.lingered <= LINGERING
    }

    fn observe(&mut self, sample: &Sample, scorer: &Scorer) -> Result<(), Violation> {
        if sample.is_high(RST) {
            return Ok(());
        }
        // The scoreboard sees to it that this comes.
        self.has_key |= self.bench.keys.is_done() && sample.is_high(LOADED);
        if sample.is_high(DROPPED) {
            return Err(
                scorer.violation("frame_dropped pulses at line rate, with the output ready")
            );
        }
        self.record.verdicts.extend(verdicts(sample));
        if sample.transfers(self.sealed_side) && sample.is_high(self.sealed_side.last) {
            self.record.ends.push(scorer.last_cycle());
        }
        if sample.transfers(OUT) {
            let beat = Beat::on(OUT, sample, self.width);
            beat.append_to(&mut self.leaving, beat.keep.count_ones() as usize);
            let frame = beat.is_last.then(|| std::mem::take(&mut self.leaving));
            self.record.frames.extend(frame.filter(|_| !beat.user));
        }
        self.bench.observe(sample, scorer, |number| {
            let pad = (self.pad)(number);
            Answer { pad: pad.unwrap_or(0), is_missing: pad.is_none() }
        })?;
        let is_over = self.has_key && self.unsent.is_empty() && self.bench.is_drained(scorer);
        self.lingered = if is_over { self.lingered + 1 } else { 0 };
        Ok(())
    }
}
