//! Holds the AXI4-Lite port to its rules, and pairs each response with its request.

use std::collections::VecDeque;

use crate::frame::bus::*;
use crate::frame::pins::Stream;
use crate::ports::Sample;

/// Cycles after an access is valid by which its response must be.
const RESPONSE_TIME: u64 = 16;

pub(super) struct Write {
    pub(super) address: u64,
    pub(super) data: u64,
    pub(super) is_whole_word: bool,
    pub(super) response: u64,
}

pub(super) struct Read {
    pub(super) address: u64,
    /// The cycle in which the address was first valid.
    pub(super) since: u64,
    pub(super) data: u64,
}

/// The beats of one request channel that await their response.
#[derive(Default)]
struct Requests {
    /// Data, strobes and first cycle. Only the last can be yet to be taken.
    beats: VecDeque<(u64, u64, u64)>,
    is_stalled: bool,
}

impl Requests {
    fn observe(&mut self, channel: Stream, sample: &Sample, cycle: u64) {
        if sample.is_high(channel.valid) && !self.is_stalled {
            self.beats.push_back((sample.word(channel.data), sample.word(channel.keep), cycle));
        }
        self.is_stalled = sample.stalls(channel);
    }

    fn pop_taken(&mut self) -> Option<(u64, u64, u64)> {
        if self.beats.len() > usize::from(self.is_stalled) { self.beats.pop_front() } else { None }
    }
}

#[derive(Default)]
struct Responses {
    is_stalled: bool,
    overdue: u64,
}

impl Responses {
    /// Whether a response is newly on offer.
    fn observe(&mut self, channel: Stream, sample: &Sample, is_owed: bool) -> bool {
        let (is_valid, was_stalled) = (sample.is_high(channel.valid), self.is_stalled);
        self.overdue = if is_owed && !is_valid { self.overdue + 1 } else { 0 };
        self.is_stalled = sample.stalls(channel);
        is_valid && !was_stalled
    }
}

#[derive(Default)]
pub(super) struct Bus {
    write_addresses: Requests,
    write_data: Requests,
    write_responses: Responses,
    read_addresses: Requests,
    read_responses: Responses,
}

impl Bus {
    pub(super) fn is_writing(&self) -> bool {
        !self.write_addresses.beats.is_empty() && !self.write_data.beats.is_empty()
    }

    /// The first cycle of the oldest read that has no response yet.
    pub(super) fn reading_since(&self) -> Option<u64> {
        self.read_addresses.beats.front().map(|&(.., since)| since)
    }

    /// The accesses whose responses are newly on offer.
    pub(super) fn observe(
        &mut self,
        sample: &Sample,
        cycle: u64,
    ) -> Result<(Option<Write>, Option<Read>), String> {
        let (is_writing, is_reading) = (self.is_writing(), self.reading_since().is_some());
        let write = self.write_responses.observe(B, sample, is_writing).then(|| self.write(sample));
        let read = self.read_responses.observe(R, sample, is_reading).then(|| self.read(sample));
        for (responses, port) in [(&self.write_responses, "b"), (&self.read_responses, "r")] {
            if responses.overdue >= RESPONSE_TIME {
                return Err(format!(
                    "s_axil_{port}valid is still low {RESPONSE_TIME} cycles after its request"
                ));
            }
        }
        self.write_addresses.observe(AW, sample, cycle);
        self.write_data.observe(W, sample, cycle);
        self.read_addresses.observe(AR, sample, cycle);
        Ok((write.transpose()?, read.transpose()?))
    }

    fn write(&mut self, sample: &Sample) -> Result<Write, String> {
        let request = self.write_addresses.pop_taken().zip(self.write_data.pop_taken());
        let ((address, ..), (data, strobes, _)) =
            request.ok_or("s_axil_bvalid is high before an address and its data were taken")?;
        let (is_whole_word, response) = (strobes == WHOLE_WORD, sample.word(B.data));
        Ok(Write { address: address & WORD_ADDRESS, data, is_whole_word, response })
    }

    fn read(&mut self, sample: &Sample) -> Result<Read, String> {
        let request = self.read_addresses.pop_taken();
        let (address, _, since) =
            request.ok_or("s_axil_rvalid is high before an address was taken")?;
        match sample.word(R.user) {
            OKAY => Ok(Read { address: address & WORD_ADDRESS, since, data: sample.word(R.data) }),
            other => Err(format!("s_axil_rresp is {other}, but every address can be read")),
        }
    }
}
