//! Runs any kind of core under its traffic, and scores it.

mod lanes;
mod length;
mod pairs;
mod player;
mod threads;

use std::io::Write;
use std::sync::Arc;

pub(crate) use self::lanes::Lanes;
pub(crate) use self::length::affords_gates;
pub(crate) use self::player::Player;
pub(crate) use self::threads::on_threads;
use crate::engine::{CorePair, Engine, Models};
use crate::error::Result;
use crate::kind::Kind;
use crate::report::Outcome;

/// Fewer runs do not repay the compiling of code for pairs.
const LEAST_PAIRED_RUNS: u64 = 16;

/// How to run. Vectors heed the engine alone, and given payloads the seed too.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The engine. It changes no result, unless reset leaves some of the power-on state.
    pub engine: Engine,
    /// The seed of the random traffic.
    pub seed: u64,
    /// Cycles summed over all runs; see [`default_cycles`](crate::Simulation::default_cycles).
    pub cycles: u64,
    /// Repeats this one of the runs alone.
    pub only_lane: Option<u64>,
    /// Zero means all cores. It changes no result.
    pub threads: usize,
}

/// Called with the work done and its total: cycles, faults or bytes.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// A core, and what its kind supplies to test it.
#[derive(Clone)]
pub(crate) struct Rig {
    pub(crate) kind: Arc<dyn Kind>,
    pub(crate) models: Models,
}

impl Rig {
    /// One lane alone, from its own power-on state.
    pub(crate) fn lane(
        &self,
        engine: Engine,
        lanes: Lanes,
        number: u64,
        vcd: Option<&mut dyn Write>,
    ) -> Result<Outcome> {
        Player::new(self, engine, vcd)?.lanes(lanes, number..number + 1, &|_, _| {})
    }

    /// Every run: one at a time on each thread, or two if the engine can.
    pub(crate) fn each_lane(
        &self,
        options: &Options,
        lanes: Lanes,
        progress: Progress,
    ) -> Result<Outcome> {
        let (kind, engine) = (&*self.kind, options.engine);
        let pair = || CorePair::new(&self.models, kind, engine);
        let step = if lanes.count >= LEAST_PAIRED_RUNS && pair()?.is_some() { 2 } else { 1 };
        let job = |index: u64| {
            let first = step * index;
            match if step == 2 && first + 1 < lanes.count { pair()? } else { None } {
                Some(cores) => Ok(pairs::play(cores, kind, lanes, [first, first + 1])),
                None => self.lane(engine, lanes, first, None),
            }
        };
        let progress = |done| progress(done, lanes.total_cycles());
        on_threads(options.threads, lanes.count.div_ceil(step), job, progress)
    }
}
