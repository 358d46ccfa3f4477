//! Holds one word core to the golden model.
//!
//! It assumes nothing about latency, or about which streams transfer together.

mod keys;
mod messages;

use rmauth_hdl::Design;

use self::keys::Keys;
use self::messages::Messages;
use super::pins::*;
use crate::counts::Counts;
use crate::kind::Scoreboard;
use crate::ports::{Pinout, Sample};
use crate::report::Violation;

pub(super) struct WordScoreboard {
    /// Those of the output streams' data.
    names: [String; 2],
    keys: Keys,
    messages: Messages,
    counts: Counts,
    last_result: Vec<u64>,
}

impl WordScoreboard {
    pub(super) fn new(design: &Design, pinout: &Pinout) -> Self {
        Self {
            names: OUTPUT_STREAMS.map(|stream| pinout[stream.data].name.clone()),
            keys: Keys::new(design),
            messages: Messages::new(design),
            counts: Counts::default(),
            last_result: Vec::new(),
        }
    }

    fn check_outputs(&mut self, sample: &Sample, cycle: u64) -> Result<(), Violation> {
        for (stream, name) in OUTPUT_STREAMS.into_iter().zip(&self.names) {
            if sample.is_high(stream.valid) {
                self.messages.check_output(stream, name, sample, cycle, &mut self.counts)?;
            }
        }
        let data = sample.words(RESULT.data);
        if sample.transfers(RESULT) {
            data.clone_into(&mut self.last_result);
        }
        if sample.is_high(RESULT.valid)
            || data.iter().all(|&it| it == 0)
            || data == self.last_result
        {
            return Ok(());
        }
        let (name, shown) = (&self.names[0], sample.bits(RESULT.data));
        let problem = format!("{name} shows {shown} while idle, not zero or the last value sent");
        Err(Violation::new(cycle, problem))
    }
}

impl Scoreboard for WordScoreboard {
    fn reset(&mut self) {
        self.keys.reset();
        self.messages.reset();
    }

    fn observe(
        &mut self,
        sample: &Sample,
        previous: Option<&Sample>,
        cycle: u64,
    ) -> Result<(), Violation> {
        self.keys.check_status(sample).map_err(|problem| Violation::new(cycle, problem))?;
        let was_offered = previous.is_some_and(|it| it.stalls(KEY));
        let is_new_key = sample.is_high(KEY.valid) && !was_offered && !self.keys.is_loading();
        self.counts.key_changes_in_flight += u64::from(is_new_key && self.in_flight() > 0);
        self.messages.take_inputs(sample, self.keys.current());
        if let Some(key) = self.keys.observe(sample, &mut self.counts) {
            self.messages.release(key);
        }
        self.check_outputs(sample, cycle)
    }

    fn in_flight(&self) -> usize {
        self.messages.in_flight()
    }

    fn counts(&self) -> Counts {
        self.counts
    }
}
