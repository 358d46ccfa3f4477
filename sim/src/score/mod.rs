//! Scores one core's ports, cycle by cycle, against the golden model and the port rules.
//!
//! It assumes nothing about latency, or about which streams transfer together.

mod keys;
mod messages;

use rmauth_golden::Bits;
use rmauth_hdl::Design;

use self::keys::Keys;
use self::messages::Messages;
use crate::pins::*;
use crate::report::{Counts, Violation};

pub(crate) struct Scoreboard {
    pinout: Pinout,
    keys: Keys,
    messages: Messages,
    counts: Counts,
    /// Nothing is scored before the first reset.
    was_reset: bool,
    /// The cycle before, unless it was one of reset.
    previous: Option<Sample>,
    last_result: Option<Bits>,
}

impl Scoreboard {
    pub(crate) fn new(design: &Design) -> Self {
        Self {
            pinout: Pinout::of(design),
            keys: Keys::new(design),
            messages: Messages::new(design),
            counts: Counts::default(),
            was_reset: false,
            previous: None,
            last_result: None,
        }
    }

    pub(crate) fn counts(&self) -> Counts {
        self.counts
    }

    /// Sources that were accepted and whose results have not all been taken.
    pub(crate) fn in_flight(&self) -> usize {
        self.messages.in_flight()
    }

    pub(crate) fn observe(&mut self, sample: Sample) -> Result<(), Violation> {
        let cycle = self.counts.cycles;
        self.counts.cycles += 1;
        if sample.is_high(RST) {
            self.counts.resets += u64::from(self.previous.take().is_some());
            self.was_reset = true;
            self.keys.reset();
            self.messages.reset();
        } else if self.was_reset {
            let rules = self.check_known(&sample).and_then(|()| self.check_handshakes(&sample));
            let rules = rules.and_then(|()| self.keys.check_status(&sample));
            rules.map_err(|problem| Violation::new(cycle, problem))?;
            self.count(&sample);
            self.messages.take_inputs(&sample, self.keys.current());
            if let Some(key) = self.keys.observe(&sample, &mut self.counts) {
                self.messages.release(key);
            }
            self.check_outputs(&sample, cycle)?;
            self.previous = Some(sample);
        }
        Ok(())
    }

    fn name(&self, pin: Pin) -> &str {
        &self.pinout.0[pin].name
    }

    /// An input's data may be unknown while it is not valid. Nothing else may.
    fn check_known(&self, sample: &Sample) -> Result<(), String> {
        for pin in (0..PINS).filter(|&pin| sample.0[pin].is_none()) {
            let mut streams = INPUT_STREAMS.into_iter().chain(OUTPUT_STREAMS);
            let payload_of = streams.find(|it| it.data == pin || (*it == KEY && pin == KEY_LAST));
            let when = match payload_of {
                Some(stream) if sample.is_high(stream.valid) => "in a transfer",
                Some(_) if self.pinout.0[pin].is_input => continue,
                _ => "after reset",
            };
            return Err(format!("{} is X or Z {when}", self.name(pin)));
        }
        Ok(())
    }

    fn check_handshakes(&self, sample: &Sample) -> Result<(), String> {
        let Some(previous) = &self.previous else { return Ok(()) };
        for stream in INPUT_STREAMS.into_iter().chain(OUTPUT_STREAMS) {
            let last = Some(KEY_LAST).filter(|_| stream == KEY);
            let mut held = [stream.valid, stream.data].into_iter().chain(last);
            if previous.stalls(stream)
                && let Some(pin) = held.find(|&pin| sample.0[pin] != previous.0[pin])
            {
                let (name, ready) = (self.name(pin), self.name(stream.ready));
                return Err(format!("{name} changed while it waited for {ready}"));
            }
        }
        Ok(())
    }

    fn count(&mut self, sample: &Sample) {
        let stalled = |streams: &[Stream]| u64::from(streams.iter().any(|&it| sample.stalls(it)));
        self.counts.input_stalls += stalled(&INPUT_STREAMS);
        self.counts.output_stalls += stalled(&OUTPUT_STREAMS);
        let was_offered = self.previous.as_ref().is_some_and(|it| it.stalls(KEY));
        let is_new_key = sample.is_high(KEY.valid) && !was_offered && !self.keys.is_loading();
        self.counts.key_changes_in_flight += u64::from(is_new_key && self.in_flight() > 0);
    }

    fn check_outputs(&mut self, sample: &Sample, cycle: u64) -> Result<(), Violation> {
        for stream in OUTPUT_STREAMS.into_iter().filter(|it| sample.is_high(it.valid)) {
            let name = &self.pinout.0[stream.data].name;
            self.messages.check_output(stream, name, sample, cycle, &mut self.counts)?;
        }
        let data = &sample.0[RESULT.data];
        if sample.transfers(RESULT) {
            self.last_result.clone_from(data);
        }
        let shown = data.as_ref().filter(|it| it.words().iter().any(|&word| word != 0));
        match shown.filter(|_| !sample.is_high(RESULT.valid) && *data != self.last_result) {
            Some(shown) => {
                let name = self.name(RESULT.data);
                let problem =
                    format!("{name} shows {shown} while idle, not zero or the last value sent");
                Err(Violation::new(cycle, problem))
            }
            None => Ok(()),
        }
    }
}
