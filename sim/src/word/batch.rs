//! Random traffic on the netlist engine, a batch of lanes at a time.

use super::Word;
use super::sliced::{Batch, Bench};
use crate::engine::Engine;
use crate::engine::netlist::Machine;
use crate::error::Result;
use crate::plane::{Plane, Wide};
use crate::ports::Pin;
use crate::report::{Outcome, Violation};
use crate::run::{Lanes, Progress, Rig, on_threads};

/// What a thread's machine may take before it runs fewer lanes at a time.
const MEMORY_BUDGET: usize = 128 << 20;

impl Word {
    pub(crate) fn bench<P: Plane>(&self, batch: Batch) -> Bench<P> {
        Bench::new(&self.design, &self.pinout, self.pace, batch)
    }

    /// The pin of each port of the netlist.
    pub(crate) fn pins(&self, rig: &Rig) -> Result<Vec<Pin>> {
        Ok(rig.models.taps(false)?.iter().map_while(|tap| self.pinout.find(&tap.name)).collect())
    }

    pub(crate) fn in_batches(
        &self,
        rig: &Rig,
        lanes: Lanes,
        threads: usize,
        progress: Progress,
    ) -> Result<Outcome> {
        let is_wide = lanes.count > 64
            && rig.models.program(false)?.size() * Wide::LANES / 8 <= MEMORY_BUDGET;
        let size = if is_wide { Wide::LANES } else { 64 } as u64;
        let run = |index: u64| {
            let (seed, first_lane, cycles) = (lanes.seed, index * size, lanes.cycles_each);
            let batch = Batch {
                seed,
                first_lane,
                lanes: size.min(lanes.count - first_lane) as usize,
                cycles,
            };
            if is_wide {
                self.run::<Wide>(rig, lanes, batch)
            } else {
                self.run::<u64>(rig, lanes, batch)
            }
        };
        on_threads(threads, lanes.count.div_ceil(size), run, |done| {
            progress(done, lanes.total_cycles())
        })
    }

    fn run<P: Plane>(&self, rig: &Rig, lanes: Lanes, batch: Batch) -> Result<Outcome> {
        let mut machine =
            Machine::powered_on(rig.models.program(false)?, batch.seed, batch.first_lane);
        let (mut bench, pins) = (self.bench::<P>(batch), self.pins(rig)?);
        for _ in 0..batch.cycles {
            bench.exercise(&mut machine, &pins);
            machine.clock();
        }
        match (0..batch.lanes).find(|&lane| bench.failed().lane(lane)) {
            Some(lane) => explain(rig, lanes, batch.first_lane + lane as u64),
            None => Ok(Outcome { counts: bench.counts(), violation: None }),
        }
    }
}

/// Replays a lane that the screen has failed. The engines power on with different noise, so a
/// failure that rests on it may show on the netlist alone.
fn explain(rig: &Rig, lanes: Lanes, lane: u64) -> Result<Outcome> {
    let first = rig.models.required_engine().unwrap_or(Engine::Compiled);
    let mut outcome = rig.lane(first, lanes, lane, None)?;
    if outcome.violation.is_none() {
        outcome = rig.lane(Engine::Netlist, lanes, lane, None)?;
    }
    let problem = "this lane fails among others but not alone";
    outcome.violation.get_or_insert(Violation { lane: Some(lane), ..Violation::new(0, problem) });
    Ok(outcome)
}
