//! A simulated frame core whose neighbours never make it wait.

mod key;
mod log;
mod pad_store;

use std::collections::VecDeque;

use rmauth_golden::FrameKey;
use rmauth_hdl::{FrameDesign, Hardware, Result, Role};
use rmauth_sim::Stepper;

use self::key::KeyFeed;
pub(super) use self::key::KeyPort;
pub(super) use self::log::Log;
use self::pad_store::PadStore;
use super::noise;
use crate::timing::Stream;

/// Far longer than a core with work in hand goes without a transfer.
const PATIENCE: usize = 1000;
/// Far longer than a cipher takes for each byte of the hash key.
const PATIENCE_A_KEY_BYTE: usize = 8;
/// Longer than a core takes to prepare for the next frame.
const REST: usize = 128;
const VERDICTS: [&str; 4] =
    ["frame_authentic", "frame_forged", "frame_replayed", "frame_malformed"];

/// A frame to send. For a verifier it is sealed first.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) payload_bytes: usize,
    /// When its first beat arrives, in clocks from the run's start. The others follow one a clock,
    /// and wait in a FIFO until the core takes them. With `None` they are all there from the start.
    pub(super) arrival: Option<usize>,
    /// The numbers that the link has lost just before it.
    pub(super) lost: u64,
    pub(super) is_forged: bool,
}

impl Frame {
    pub(super) fn of(payload_bytes: usize) -> Self {
        Self { payload_bytes, ..Self::default() }
    }
}

struct Beat {
    data: u64,
    bytes: usize,
    is_last: bool,
    arrival: usize,
}

pub(super) struct Rig<'a> {
    pub(super) design: &'a FrameDesign,
    pub(super) core: Stepper,
    pub(super) cycle: usize,
    pub(super) key: KeyFeed,
    pub(super) input: Stream,
    pub(super) output: Stream,
    pub(super) pads: Option<PadStore>,
    secret: FrameKey,
    next_number: u64,
    resets: bool,
}

impl<'a> Rig<'a> {
    /// Its first run starts with a reset and a key.
    pub(super) fn new(design: &'a FrameDesign, hardware: &Hardware) -> Result<Self> {
        let secret = noise::key(design.scheme(), 0)?;
        Ok(Self {
            design,
            core: Stepper::compiled(hardware)?,
            cycle: 0,
            key: KeyFeed::new(design, &secret),
            input: Stream::new("s_axis_frame"),
            output: Stream::new("m_axis_frame"),
            pads: design.scheme().needs_pads().then(PadStore::new),
            secret,
            next_number: 0,
            resets: true,
        })
    }

    /// The next run starts with a reset and a key too.
    pub(super) fn restart(&mut self) {
        self.key = KeyFeed::new(self.design, &self.secret);
        self.pads = self.pads.as_ref().map(|_| PadStore::new());
        (self.next_number, self.resets) = (0, true);
    }

    /// The beats in which a payload of this length comes to the core.
    pub(super) fn input_beats(&self, payload_bytes: usize) -> usize {
        let bytes = match self.design.role() {
            Role::Tagger => payload_bytes,
            Role::Verifier => self.design.scheme().sealed_bytes(payload_bytes),
        };
        bytes.div_ceil(self.design.width() / 8)
    }

    /// Clocks the core until it has taken these frames, and then until it is at rest.
    pub(super) fn run(&mut self, frames: impl IntoIterator<Item = Frame>) -> Result<Log> {
        self.run_observed(frames, |_| {})
    }

    /// As [`Self::run`], with a look at each cycle.
    pub(super) fn run_observed(
        &mut self,
        frames: impl IntoIterator<Item = Frame>,
        mut observe: impl FnMut(&mut Self),
    ) -> Result<Log> {
        let mut beats = VecDeque::new();
        for frame in frames {
            beats.extend(self.beats_of(frame)?);
        }
        let patience = PATIENCE + PATIENCE_A_KEY_BYTE * self.design.scheme().max_bytes();
        let (mut log, mut quiet) = (Log::default(), 0);
        while !beats.is_empty() || quiet <= REST {
            assert!(quiet < patience, "the core hangs in cycle {}", self.cycle);
            let resets = std::mem::take(&mut self.resets);
            if self.key.is_in_place(&mut self.core, self.cycle) {
                log.start.get_or_insert(self.cycle);
            }
            let wait = |beat: &Beat| self.cycle.checked_sub(log.start? + beat.arrival);
            let wait = beats.front().and_then(wait);
            log.longest_wait = log.longest_wait.max(wait.unwrap_or(0));
            self.drive(resets, wait.and(beats.front()));
            observe(self);
            quiet += 1;
            if !resets && self.watch(&mut beats, &mut log) {
                quiet = 0;
            }
            self.core.clock();
            self.cycle += 1;
        }
        Ok(log)
    }

    fn beats_of(&mut self, frame: Frame) -> Result<Vec<Beat>> {
        let number = self.next_number + frame.lost;
        self.next_number = number + 1;
        let mut bytes = match self.design.role() {
            Role::Tagger => noise::payload(number, frame.payload_bytes),
            Role::Verifier => noise::sealed(&self.secret, number, frame.payload_bytes)?,
        };
        *bytes.last_mut().expect("no frame is empty") ^= u8::from(frame.is_forged);
        let count = self.input_beats(frame.payload_bytes);
        let beat = |(index, bytes): (usize, &[u8])| Beat {
            data: noise::little_endian(bytes) as u64,
            bytes: bytes.len(),
            is_last: index + 1 == count,
            arrival: frame.arrival.map_or(0, |first| first + index),
        };
        Ok(bytes.chunks(self.design.width() / 8).enumerate().map(beat).collect())
    }

    fn drive(&mut self, resets: bool, beat: Option<&Beat>) {
        let core = &mut self.core;
        core.set_bit("rst", resets);
        self.key.drive(core, resets);
        core.set_bit(&self.input.valid, beat.is_some());
        core.set_u64(&self.input.data, beat.map_or(0, |it| it.data));
        core.set_bit("s_axis_frame_tlast", beat.is_some_and(|it| it.is_last));
        if self.design.width() > 8 {
            core.set_u64("s_axis_frame_tkeep", beat.map_or(0, |it| (1 << it.bytes) - 1));
        }
        core.set_bit(&self.output.ready, true);
        if let Some(pads) = &self.pads {
            pads.drive(core, self.design.scheme());
        }
    }

    /// Notes what the coming clock edge does, and tells whether anything happens.
    fn watch(&mut self, beats: &mut VecDeque<Beat>, log: &mut Log) -> bool {
        let (core, cycle) = (&mut self.core, self.cycle);
        let key_moves = self.key.watch(core, cycle);
        if let Some(pads) = &mut self.pads {
            pads.watch(core, cycle);
        }
        let taken = self.input.watch(core, cycle).then(|| beats.pop_front()).flatten();
        if let Some(beat) = &taken {
            log.input.add_beat(cycle, beat.is_last);
        }
        let sends = self.output.watch(core, cycle);
        let ends = sends && core.bit("m_axis_frame_tlast");
        if sends {
            log.output.add_beat(cycle, ends);
        }
        let has_result = match self.design.role() {
            Role::Tagger => ends,
            Role::Verifier => VERDICTS.iter().any(|port| core.bit(port)),
        };
        log.results.extend(has_result.then_some(cycle));
        key_moves || taken.is_some() || sends || has_result
    }
}
