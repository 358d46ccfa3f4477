//! An AXI4-Lite master. It sends accesses in order, and does not wait for responses.

use std::collections::VecDeque;

use crate::frame::bus::*;
use crate::frame::pins::Stream;
use crate::ports::Sample;

#[derive(Default)]
struct Channel {
    /// Data and strobes.
    beats: VecDeque<(u64, u64)>,
    is_offered: bool,
}

impl Channel {
    fn drive(&mut self, stream: Stream, sample: &mut Sample, is_willing: bool, noise: u64) {
        if !self.is_offered {
            let beat = self.beats.front().filter(|_| is_willing);
            let (data, strobes) = beat.copied().unwrap_or((noise, noise >> 32));
            self.is_offered = beat.is_some();
            sample.set_bit(stream.valid, self.is_offered);
            sample.set_word(stream.data, data);
            sample.set_word(stream.keep, strobes);
        }
    }

    fn observe(&mut self, stream: Stream, sample: &Sample) {
        if sample.transfers(stream) {
            self.beats.pop_front();
            self.is_offered = false;
        }
    }
}

/// Each access has a `Purpose`, which comes back with its response.
pub(super) struct Master<Purpose> {
    channels: [Channel; 3],
    writes: VecDeque<Purpose>,
    reads: VecDeque<Purpose>,
}

const REQUESTS: [Stream; 3] = [AW, W, AR];

impl<Purpose> Master<Purpose> {
    pub(super) fn new() -> Self {
        Self { channels: Default::default(), writes: VecDeque::new(), reads: VecDeque::new() }
    }

    /// Those that have had no response yet.
    pub(super) fn accesses(&self) -> impl Iterator<Item = &Purpose> {
        self.writes.iter().chain(&self.reads)
    }

    pub(super) fn write(&mut self, purpose: Purpose, address: u64, data: u64, strobes: u64) {
        self.channels[0].beats.push_back((address, 0));
        self.channels[1].beats.push_back((data, strobes));
        self.writes.push_back(purpose);
    }

    pub(super) fn read(&mut self, purpose: Purpose, address: u64) {
        self.channels[2].beats.push_back((address, 0));
        self.reads.push_back(purpose);
    }

    /// `willing` is for AW, W, AR, B and R. `noise` goes on the lines that are not valid.
    pub(super) fn drive(&mut self, sample: &mut Sample, willing: [bool; 5], noise: u64) {
        for ((channel, stream), is_willing) in self.channels.iter_mut().zip(REQUESTS).zip(willing) {
            channel.drive(stream, sample, is_willing, noise);
        }
        sample.set_bit(B.ready, willing[3]);
        sample.set_bit(R.ready, willing[4]);
    }

    /// The accesses that end in this cycle: a write with its `bresp`, and a read with its data.
    pub(super) fn observe(&mut self, sample: &Sample) -> [Option<(Purpose, u64)>; 2] {
        self.channels.iter_mut().zip(REQUESTS).for_each(|(it, stream)| it.observe(stream, sample));
        [(B, &mut self.writes), (R, &mut self.reads)].map(|(stream, open)| {
            let purpose = if sample.transfers(stream) { open.pop_front() } else { None };
            purpose.map(|it| (it, sample.word(stream.data)))
        })
    }
}
