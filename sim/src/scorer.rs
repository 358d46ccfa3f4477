//! Scores one core, cycle by cycle: by the port rules of every kind, then by its own scoreboard.

use crate::counts::Counts;
use crate::kind::{Kind, Scoreboard};
use crate::ports::{Pin, Pinout, RST, Sample, Stream};
use crate::report::Violation;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Nothing is scored before the first reset.
    PoweredOn,
    JustReset,
    Running,
}

pub(crate) struct Scorer {
    pinout: Pinout,
    scoreboard: Box<dyn Scoreboard>,
    counts: Counts,
    phase: Phase,
    previous: Sample,
    /// A bit for each of the pinout's streams that is an input, and for each that waited last cycle.
    inputs: u32,
    stalled: u32,
}

impl Scorer {
    pub(crate) fn new(kind: &dyn Kind) -> Self {
        let pinout = kind.pinout().clone();
        let is_input = pinout.streams().iter().map(|stream| pinout[stream.data].is_input);
        Self {
            scoreboard: kind.scoreboard(),
            counts: Counts::default(),
            phase: Phase::PoweredOn,
            previous: pinout.idle(),
            inputs: mask(is_input),
            stalled: 0,
            pinout,
        }
    }

    pub(crate) fn cycles(&self) -> u64 {
        self.counts.cycles
    }

    /// The one that it has just observed.
    pub(crate) fn last_cycle(&self) -> u64 {
        self.counts.cycles - 1
    }

    /// For what a bench finds wrong in the last cycle.
    pub(crate) fn violation(&self, problem: impl Into<String>) -> Violation {
        Violation::new(self.last_cycle(), problem)
    }

    pub(crate) fn counts(&self) -> Counts {
        self.counts.plus(self.scoreboard.counts())
    }

    /// What has gone in and is not yet answered.
    pub(crate) fn in_flight(&self) -> usize {
        self.scoreboard.in_flight()
    }

    #[inline(always)]
    pub(crate) fn observe(&mut self, sample: &Sample) -> Result<(), Violation> {
        let cycle = self.counts.cycles;
        self.counts.cycles += 1;
        if sample.is_high(RST) {
            self.counts.resets += u64::from(self.phase == Phase::Running);
            (self.phase, self.stalled) = (Phase::JustReset, 0);
            self.scoreboard.reset();
        } else if self.phase != Phase::PoweredOn {
            let unknown = if sample.is_all_known() { None } else { self.unknown(sample) };
            if let Some(problem) = unknown.or_else(|| self.not_held(sample)) {
                return Err(Violation::new(cycle, problem));
            }
            self.stalled = mask(self.pinout.streams().iter().map(|&it| sample.stalls(it)));
            self.counts.input_stalls += u64::from(self.stalled & self.inputs != 0);
            self.counts.output_stalls += u64::from(self.stalled & !self.inputs != 0);
            let previous = (self.phase == Phase::Running).then_some(&self.previous);
            self.scoreboard.observe(sample, previous, cycle)?;
            self.previous.copy_from(sample);
            self.phase = Phase::Running;
        }
        Ok(())
    }

    /// An input's payload may be unknown while it is not valid. Nothing else may.
    #[cold]
    fn unknown(&self, sample: &Sample) -> Option<String> {
        let problem = |pin: Pin| {
            let when = match self.pinout.streams().iter().find(|it| it.payload().contains(&pin)) {
                Some(stream) if sample.is_high(stream.valid) => "in a transfer",
                Some(_) if self.pinout[pin].is_input => return None,
                _ => "after reset",
            };
            Some(format!("{} is X or Z {when}", self.pinout[pin].name))
        };
        (0..self.pinout.pins().len()).filter(|&pin| !sample.is_known(pin)).find_map(problem)
    }

    /// A stream that waits keeps its valid and its payload.
    #[inline]
    fn not_held(&self, sample: &Sample) -> Option<String> {
        let mut stalled = self.stalled;
        while stalled != 0 {
            let stream = self.pinout.streams()[stalled.trailing_zeros() as usize];
            if sample.differs_on(&self.previous, stream) {
                return self.change(sample, stream);
            }
            stalled &= stalled - 1;
        }
        None
    }

    #[cold]
    fn change(&self, sample: &Sample, stream: Stream) -> Option<String> {
        let mut held = [stream.valid].into_iter().chain(stream.payload());
        let pin = held.find(|&pin| sample.differs_at(&self.previous, pin))?;
        let (name, ready) = (&self.pinout[pin].name, &self.pinout[stream.ready].name);
        Some(format!("{name} changed while it waited for {ready}"))
    }
}

#[inline]
fn mask(bits: impl DoubleEndedIterator<Item = bool>) -> u32 {
    bits.rev().fold(0, |mask, bit| mask << 1 | u32::from(bit))
}
