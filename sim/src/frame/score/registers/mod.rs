//! What `--registers` adds to the scoring: the bus, each register's value, and the limit.
//!
//! The frame scoreboard inside sees a core that has a key stream.

mod bus;
mod key;
mod limit;
mod recent;
mod values;

use rmauth_hdl::{FrameDesign, Role};

use self::bus::{Bus, Read, Write};
use self::key::KeyRegister;
use self::limit::Limit;
use self::recent::{LAG, Recent};
use self::values::Values;
use super::{Checked, FrameScoreboard};
use crate::counts::{Counts, RegisterCounts};
use crate::frame::bus::*;
use crate::frame::pins::*;
use crate::kind::Scoreboard;
use crate::ports::Sample;
use crate::report::Violation;

pub(in crate::frame) struct RegisterScoreboard {
    frames: FrameScoreboard,
    /// The ports of the core inside, in this cycle and the last.
    inner: [Sample; 2],
    is_tagger: bool,
    key_bytes: usize,
    state: State,
    counts: RegisterCounts,
}

/// All that a reset clears.
#[derive(Default)]
struct State {
    bus: Bus,
    key: KeyRegister,
    limit: Limit,
    values: Values,
    irq: Recent,
    /// The highest under this key so far, once the key is complete.
    number: Option<u64>,
    counters: [u64; COUNTERS.len()],
    key_begun_at: u64,
    key_written_at: u64,
    /// Discarded frames may still fill a verifier's buffer, ahead of newer ones.
    is_discarding: bool,
}

impl RegisterScoreboard {
    pub(in crate::frame) fn around(inner: &FrameDesign) -> Self {
        Self {
            frames: FrameScoreboard::new(inner),
            inner: [(); 2].map(|()| pinout(inner).idle()),
            is_tagger: inner.role() == Role::Tagger,
            key_bytes: inner.scheme().key_bytes(),
            state: State::default(),
            counts: RegisterCounts::default(),
        }
    }

    fn check(&mut self, sample: &Sample, previous: Option<&Sample>, cycle: u64) -> Checked {
        let (write, read) = self.state.bus.observe(sample, cycle)?;
        write.map_or(Ok(()), |write| self.write(&write, cycle))?;
        self.check_delivery(sample, previous, cycle)?;
        self.check_frames(sample, previous.is_some(), cycle)?;
        self.follow_number(sample, cycle)?;
        self.check_irq(sample, cycle)?;
        self.counts.limit_waits +=
            u64::from(sample.is_high(IRQ) && !previous.is_some_and(|it| it.is_high(IRQ)));
        self.follow_status(sample, cycle);
        self.follow_counters(sample, cycle);
        read.map_or(Ok(()), |read| self.read(&read))?;
        self.state.values.forget_before(self.state.bus.reading_since().unwrap_or(cycle));
        Ok(())
    }

    fn write(&mut self, write: &Write, cycle: u64) -> Checked {
        let (&Write { address, data, is_whole_word, response }, state) = (write, &mut self.state);
        let is_valid = is_whole_word && [KEY_REGISTER, LIMIT_LOW, LIMIT_HIGH].contains(&address);
        let is_busy = address == KEY_REGISTER && state.key.may_be_busy(cycle) && response == SLVERR;
        let right = if is_valid && !is_busy { OKAY } else { SLVERR };
        if response != right {
            let size = if is_whole_word { "a word" } else { "less than a word" };
            return Err(format!(
                "s_axil_bresp is {response} and should be {right}, for {size} at {address:#04x}"
            ));
        }
        self.counts.register_writes += 1;
        match address {
            _ if response == SLVERR => self.counts.refused_writes += 1,
            LIMIT_LOW => state.limit.low_half = data,
            LIMIT_HIGH => state.limit.set(data << 32 | state.limit.low_half, cycle),
            _ => {
                state.key_written_at = cycle;
                if state.key.write(data, cycle) {
                    state.limit.set(0, cycle);
                    (state.number, state.key_begun_at) = (None, cycle);
                    state.values.status[..2].iter_mut().for_each(|bit| bit.expire(cycle));
                }
            }
        }
        Ok(())
    }

    fn read(&mut self, read: &Read) -> Checked {
        self.counts.register_reads += 1;
        let is_fresh = read.since > self.state.key_written_at;
        if read.address == STATUS && read.data & STATUS_KEY_BUSY == 0 && is_fresh {
            self.state.key.note_idle();
        }
        self.state.values.check(read)
    }

    /// A verifier's frame starts to leave only below the limit, and under the present key.
    fn check_delivery(
        &mut self,
        sample: &Sample,
        previous: Option<&Sample>,
        cycle: u64,
    ) -> Checked {
        let state = &mut self.state;
        let is_changing = state.key.is_changing();
        if is_changing && cycle > state.key_begun_at + LAG {
            for frame in self.frames.undelivered() {
                (frame.is_discarded, state.is_discarding) = (true, true);
                self.counts.discarded += 1;
            }
        }
        if sample.is_high(OUT.valid)
            && !previous.is_some_and(|it| it.stalls(OUT))
            && !self.frames.is_delivering()
            && let Some(number) = self.frames.undelivered().find_map(|it| it.number)
        {
            if state.limit.must_stop(number) {
                let limit = state.limit.value;
                return Err(format!("m_axis_frame lets frame {number} through at LIMIT {limit}"));
            }
            state.is_discarding &= is_changing;
        }
        if let Some(receiver) =
            self.frames.receiver.as_mut().filter(|_| state.is_discarding || is_changing)
        {
            receiver.allow_drops(cycle);
        }
        Ok(())
    }

    fn check_frames(&mut self, sample: &Sample, has_previous: bool, cycle: u64) -> Checked {
        self.inner.swap(0, 1);
        let [inner, previous] = &mut self.inner;
        inner.copy_pins(sample, 0..IRQ);
        self.state.key.drive(inner);
        if self.state.key.is_first_pending() {
            self.frames.intake.keys.expect_change();
        }
        self.frames.check(inner, has_previous.then_some(previous), cycle)
    }

    /// A tagger's frame takes its number only below the limit.
    fn follow_number(&mut self, sample: &Sample, cycle: u64) -> Checked {
        let (state, intake, inner) = (&mut self.state, &mut self.frames.intake, &self.inner[0]);
        let is_key_end = inner.transfers(KEY) && inner.is_high(KEY.last);
        if is_key_end && !state.key.is_first_pending() {
            state.number = intake.keys.current().map(|it| it.borrow().model.key().first_number());
        }
        let taken = intake.last_numbered.take();
        if let Some(number) = taken.filter(|&it| state.limit.must_stop(it)) {
            let limit = state.limit.value;
            return Err(format!("a frame has taken the number {number} at LIMIT {limit}"));
        }
        let accepted = sample.is_high(AUTHENTIC).then(|| sample.word(ACCEPTED));
        state.number = state.number.map(|number| number.max(taken.or(accepted).unwrap_or(0)));
        let is_idle = match self.is_tagger {
            true => self.frames.offered_number().is_none(),
            false => self.frames.in_flight() == 0,
        };
        if is_key_end || is_idle {
            self.state.limit.forget_earlier_values(cycle);
        }
        Ok(())
    }

    fn check_irq(&mut self, sample: &Sample, cycle: u64) -> Checked {
        let State { key, limit, irq, values, number, is_discarding, .. } = &mut self.state;
        let (first, highest) = match self.is_tagger {
            true => (self.frames.offered_number(), self.frames.offered_number()),
            false => {
                let first =
                    self.frames.undelivered().find(|it| it.has_pulsed).and_then(|it| it.number);
                let is_output_free = !sample.is_high(OUT.valid);
                (first.filter(|_| is_output_free), first.map(|_| number.unwrap_or(u64::MAX)))
            }
        };
        let may_wait = highest.is_some_and(|it| limit.may_stop(it, cycle));
        let must_wait = first.is_some_and(|it| limit.must_stop(it))
            && sample.is_high(LOADED)
            && !(*is_discarding || key.is_changing());
        if may_wait {
            irq.allow(true, cycle);
        }
        if !must_wait {
            irq.allow(false, cycle);
        }
        match number.filter(|_| sample.is_high(LOADED)) {
            Some(_) if self.is_tagger && must_wait && sample.is_high(IRQ) => {}
            Some(number) => values.number.allow(number, cycle),
            None => values.keyless_until = cycle + LAG,
        }
        if let Some(offered) = first.filter(|_| self.is_tagger) {
            values.number.allow(offered, cycle);
        }
        match sample.is_high(IRQ) {
            level if irq.since(cycle).any(|it| it == u64::from(level)) => Ok(()),
            true => Err("irq is high, but no frame waits at the limit".into()),
            false => Err("irq is low, but a frame waits at the limit".into()),
        }
    }

    fn follow_status(&mut self, sample: &Sample, cycle: u64) {
        let State { bus, key, limit, values, .. } = &mut self.state;
        let [loaded, error, waiting, busy] = &mut values.status;
        let (is_checked, is_good) = (!key.is_midway(), key.length == self.key_bytes);
        loaded.allow(sample.is_high(LOADED) && is_checked && is_good, cycle);
        error.allow(sample.is_high(ERROR) && is_checked && !is_good, cycle);
        if key.may_be_busy(cycle) {
            error.allow(false, cycle);
        }
        waiting.allow(sample.is_high(IRQ), cycle);
        busy.allow(false, cycle);
        busy.allow(key.may_be_busy(cycle) || bus.is_writing(), cycle);
        values.limit.allow_until(limit.value, cycle);
    }

    fn follow_counters(&mut self, sample: &Sample, cycle: u64) {
        let is_end = self.is_tagger && sample.is_high(OUT.valid) && sample.is_high(OUT.last);
        let (is_good, is_bad) =
            (is_end && !sample.is_high(OUT.user), is_end && sample.is_high(OUT.user));
        let [authentic, forged, replayed, malformed] = VERDICTS.map(|(pin, _)| sample.is_high(pin));
        let [unsealed, dropped] = [UNSEALED, DROPPED].map(|pin| sample.is_high(pin));
        let events =
            [authentic || is_good, forged, replayed, malformed || is_bad, unsealed, dropped];
        let State { counters, values, .. } = &mut self.state;
        for ((count, values), happens) in counters.iter_mut().zip(&mut values.counters).zip(events)
        {
            // A tagger's frame may count from when its last beat is offered.
            values.allow(*count, cycle);
            values.allow(*count + u64::from(happens), cycle);
            *count += u64::from(happens && !(is_end && sample.stalls(OUT)));
        }
    }
}

impl Scoreboard for RegisterScoreboard {
    fn reset(&mut self) {
        self.frames.reset();
        self.state = State::default();
    }

    fn observe(
        &mut self,
        sample: &Sample,
        previous: Option<&Sample>,
        cycle: u64,
    ) -> Result<(), Violation> {
        self.check(sample, previous, cycle).map_err(|problem| Violation::new(cycle, problem))
    }

    fn in_flight(&self) -> usize {
        self.frames.in_flight()
    }

    fn counts(&self) -> Counts {
        Counts { registers: Some(self.counts), ..self.frames.counts() }
    }
}
