//! A pad store that is always ready, and answers in the next cycle.

use std::collections::VecDeque;

use rmauth_golden::{Bits, FrameScheme};
use rmauth_sim::Stepper;

use crate::frame::noise;
use crate::timing::Stream;

pub(crate) struct PadStore {
    pub(crate) request: Stream,
    pub(crate) answer: Stream,
    /// The numbers whose pads are asked for and not yet taken.
    pub(crate) asked: VecDeque<u64>,
}

impl PadStore {
    pub(super) fn new() -> Self {
        let [request, answer] = ["m_axis_number", "s_axis_pad"].map(Stream::new);
        Self { request, answer, asked: VecDeque::new() }
    }

    pub(super) fn drive(&self, core: &mut Stepper, scheme: &FrameScheme) {
        core.set_bit(&self.request.ready, true);
        core.set_bit(&self.answer.valid, !self.asked.is_empty());
        if let Some(pad) = self.asked.front().map(|&number| noise::pad(scheme, number)) {
            let pad = Bits::from_fn(scheme.tag_bits(), |bit| pad >> bit & 1 == 1);
            core.set(&self.answer.data, &pad);
        }
    }

    pub(super) fn watch(&mut self, core: &mut Stepper, cycle: usize) {
        if self.answer.watch(core, cycle) {
            self.asked.pop_front();
        }
        if self.request.watch(core, cycle) {
            self.asked.push_back(core.get_u64(&self.request.data));
        }
    }
}
