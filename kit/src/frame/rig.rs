//! A simulated frame core whose neighbours never make it wait.

use std::collections::VecDeque;

use rmauth_golden::{Bits, FrameKey, Keying};
use rmauth_hdl::{FrameDesign, Hardware, Result, Role};
use rmauth_sim::Stepper;

use super::noise;
use crate::timing::Stream;

/// Far longer than a core with work in hand goes without a transfer.
const PATIENCE: usize = 1000;
/// Longer than a core takes to prepare for the next frame.
const REST: usize = 128;
const VERDICTS: [&str; 4] =
    ["frame_authentic", "frame_forged", "frame_replayed", "frame_malformed"];

pub(super) struct Rig<'a> {
    pub(super) design: &'a FrameDesign,
    pub(super) core: Stepper,
    pub(super) cycle: usize,
    pub(super) key: Stream,
    pub(super) input: Stream,
    pub(super) output: Stream,
    /// Requests and answers, in a core that takes pads.
    pub(super) pads: Option<[Stream; 2]>,
    /// The numbers whose pads are asked for and not yet taken.
    pub(super) asked: VecDeque<u64>,
    /// The cycle in which each frame was done with: a tagger's last beat out, or a verdict.
    pub(super) results: Vec<usize>,
    /// When the latest run's first beat was offered. A tagger may answer before it takes that beat.
    pub(super) first_offer: Option<usize>,
    secret: FrameKey,
    key_bytes: Vec<u8>,
    /// The beats yet to go in, each with whether it ends its frame.
    beats: VecDeque<(Vec<u8>, bool)>,
    next_number: u64,
    last_transfer: usize,
}

impl<'a> Rig<'a> {
    /// The first cycles reset the core and load a key.
    pub(super) fn new(design: &'a FrameDesign, hardware: &Hardware) -> Result<Self> {
        let secret = noise::key(design.scheme(), 0)?;
        let has_pads = design.scheme().keying() == Keying::Pads;
        Ok(Self {
            design,
            core: Stepper::compiled(hardware)?,
            cycle: 0,
            key: Stream::new("s_axis_key"),
            input: Stream::new("s_axis_frame"),
            output: Stream::new("m_axis_frame"),
            pads: has_pads.then(|| ["m_axis_number", "s_axis_pad"].map(Stream::new)),
            asked: VecDeque::new(),
            results: Vec::new(),
            first_offer: None,
            key_bytes: secret.to_bytes().to_vec(),
            secret,
            beats: VecDeque::new(),
            next_number: 0,
            last_transfer: 0,
        })
    }

    /// Queues a payload of this length, sealed for a verifier. A forgery has one bit changed.
    pub(super) fn send(&mut self, length: usize, is_forged: bool) -> Result<()> {
        let mut bytes = match self.design.role() {
            Role::Tagger => noise::payload(self.next_number, length),
            Role::Verifier => noise::sealed(&self.secret, self.next_number, length)?,
        };
        *bytes.last_mut().expect("no frame is empty") ^= u8::from(is_forged);
        let beats = bytes.chunks(self.design.width() / 8);
        let count = beats.len();
        self.beats.extend(beats.zip(1..).map(|(beat, nth)| (beat.to_vec(), nth == count)));
        self.next_number += 1;
        Ok(())
    }

    /// Clocks the core until it has judged or sealed all frames, and then until it is at rest.
    pub(super) fn run(&mut self, mut observe: impl FnMut(&mut Self)) {
        (self.last_transfer, self.first_offer) = (self.cycle, None);
        loop {
            let quiet = self.cycle - self.last_transfer;
            if quiet > REST && self.results.len() as u64 == self.next_number {
                return;
            }
            assert!(quiet < PATIENCE, "the core hangs in cycle {}", self.cycle);
            self.drive();
            observe(self);
            self.clock();
        }
    }

    fn drive(&mut self) {
        let Self { core, key, input, output, .. } = self;
        core.set_bit("rst", self.cycle == 0);
        let byte = self.key_bytes.get(key.count()).filter(|_| self.cycle > 0);
        core.set_bit(&key.valid, byte.is_some());
        core.set_u64(&key.data, byte.map_or(0, |&byte| byte.into()));
        core.set_bit("s_axis_key_tlast", key.count() + 1 == self.key_bytes.len());

        let beat = self.beats.front().filter(|_| core.bit("key_loaded"));
        let (bytes, is_last) = beat.map_or((&[][..], false), |(bytes, last)| (bytes, *last));
        self.first_offer = self.first_offer.or(beat.map(|_| self.cycle));
        core.set_bit(&input.valid, beat.is_some());
        core.set_u64(&input.data, noise::little_endian(bytes) as u64);
        core.set_bit("s_axis_frame_tlast", is_last);
        if self.design.width() > 8 {
            core.set_u64("s_axis_frame_tkeep", (1 << bytes.len()) - 1);
        }
        core.set_bit(&output.ready, true);

        if let Some([request, answer]) = &self.pads {
            let scheme = self.design.scheme();
            core.set_bit(&request.ready, true);
            core.set_bit(&answer.valid, !self.asked.is_empty());
            if let Some(pad) = self.asked.front().map(|&number| noise::pad(scheme, number)) {
                let pad = Bits::from_fn(scheme.tag_bits(), |bit| pad >> bit & 1 == 1);
                core.set(&answer.data, &pad);
            }
        }
    }

    fn clock(&mut self) {
        let (core, cycle) = (&mut self.core, self.cycle);
        let [key, input, output] =
            [&mut self.key, &mut self.input, &mut self.output].map(|it| it.watch(core, cycle));
        if key || input || output {
            self.last_transfer = cycle;
        }
        if input {
            self.beats.pop_front();
        }
        let has_result = match self.design.role() {
            Role::Tagger => output && core.bit("m_axis_frame_tlast"),
            Role::Verifier => VERDICTS.iter().any(|port| core.bit(port)),
        };
        self.results.extend(has_result.then_some(cycle));
        if let Some([request, answer]) = &mut self.pads {
            if answer.watch(core, cycle) {
                self.asked.pop_front();
            }
            if request.watch(core, cycle) {
                self.asked.push_back(core.get_u64(&request.data));
            }
        }
        core.clock();
        self.cycle += 1;
    }
}
