//! What a run found.

use std::fmt;

use rmauth_golden::{Bits, Key};
use serde::Serialize;

use crate::counts::Counts;

/// The result of a simulation, or of checking a waveform.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// What was exercised. After a violation it covers the failing run alone, up to that cycle.
    pub counts: Counts,
    /// The first thing that was wrong. A run that checked no message has one too.
    pub violation: Option<Violation>,
}

impl Outcome {
    /// The outcome of a whole run, which is a pass only if it saw a message.
    pub(crate) fn concluded(self) -> Self {
        let Self { counts, violation } = self;
        let problem = "no message was checked, so nothing was shown";
        let empty = (counts.messages == 0).then(|| Violation::new(counts.cycles, problem));
        Self { counts, violation: violation.or(empty) }
    }
}

/// A broken port rule or a wrong value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// What went wrong.
    pub problem: String,
    /// The rising clock edge at which it showed, counted from 0.
    pub cycle: u64,
    /// The run of random traffic in which it happened.
    pub lane: Option<u64>,
    /// The values, if one was wrong.
    pub mismatch: Option<Box<Mismatch>>,
}

impl Violation {
    pub(crate) fn new(cycle: u64, problem: impl Into<String>) -> Self {
        Self { problem: problem.into(), cycle, lane: None, mismatch: None }
    }
}

/// A message whose result was wrong. Values are spelt as the command line takes them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Mismatch {
    /// The key's positions.
    pub key: String,
    /// The source.
    pub source: String,
    /// The pad.
    pub pad: String,
    /// What should have come out.
    pub expected: String,
    /// What did.
    pub actual: String,
}

impl Mismatch {
    pub(crate) fn new(key: &Key, [source, pad, expected, actual]: [&Bits; 4]) -> Box<Self> {
        let key = key.positions().iter().map(Bits::to_decimal).collect::<Vec<_>>().join(",");
        let [source, pad, expected, actual] = [source, pad, expected, actual].map(Bits::to_string);
        Box::new(Self { key, source, pad, expected, actual })
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(lane) = self.lane {
            write!(f, "run {lane}, ")?;
        }
        write!(f, "cycle {}: {}", self.cycle, self.problem)?;
        let Some(mismatch) = &self.mismatch else { return Ok(()) };
        let Mismatch { key, source, pad, expected, actual } = &**mismatch;
        write!(f, "\n  key       {key}\n  source    {source}\n  pad       {pad}")?;
        write!(f, "\n  expected  {expected}\n  actual    {actual}")
    }
}
