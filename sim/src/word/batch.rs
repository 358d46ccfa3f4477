//! Random traffic, a batch of lanes at a time.

use super::Word;
use super::compiled_lanes::CompiledLanes;
use super::sliced::{Batch, Bench};
use crate::engine::Engine;
use crate::engine::netlist::Machine;
use crate::error::Result;
use crate::plane::{Plane, Wide};
use crate::ports::Pin;
use crate::report::{Outcome, Violation};
use crate::run::{Lanes, Options, Progress, Rig, on_threads};

/// What a thread's machine may take before it runs fewer lanes at a time.
const MEMORY_BUDGET: usize = 128 << 20;
/// Past this a wide machine outgrows the cache, and pays only when most of its lanes are in use.
const CACHE_BYTES: usize = 4 << 20;

fn suits_wide(planes: usize, lanes: u64) -> bool {
    let bytes = planes * Wide::LANES / 8;
    bytes <= MEMORY_BUDGET && lanes > if bytes <= CACHE_BYTES { 64 } else { 256 }
}

impl Batch {
    /// Batch number `index`, of at most `size` lanes.
    pub(super) fn of(lanes: Lanes, index: u64, size: usize) -> Self {
        let first_lane = index * size as u64;
        let count = (lanes.count - first_lane).min(size as u64) as usize;
        Self { seed: lanes.seed, first_lane, lanes: count, cycles: lanes.cycles_each }
    }
}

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
        options: &Options,
        lanes: Lanes,
        progress: Progress,
    ) -> Result<Outcome> {
        let Options { engine, threads, .. } = *options;
        let is_wide =
            engine == Engine::Netlist && suits_wide(rig.models.program(false)?.size(), lanes.count);
        let size = if is_wide { Wide::LANES } else { 64 };
        let run = |index| match Batch::of(lanes, index, size) {
            batch if is_wide => self.on_netlist::<Wide>(rig, lanes, batch, |_| {}),
            batch => self.narrow_batch(rig, engine, lanes, batch, |_| {}),
        };
        let count = lanes.count.div_ceil(size as u64);
        on_threads(threads, count, run, |done| progress(done, lanes.total_cycles()))
    }

    /// Runs up to 64 lanes from start to end. `watch` sees the bench after each cycle.
    pub(super) fn narrow_batch(
        &self,
        rig: &Rig,
        engine: Engine,
        lanes: Lanes,
        batch: Batch,
        mut watch: impl FnMut(&Bench<u64>),
    ) -> Result<Outcome> {
        if engine == Engine::Netlist {
            return self.on_netlist(rig, lanes, batch, watch);
        }
        let mut cores = CompiledLanes::powered_on(rig.models.compiled(false)?, &self.pinout, batch);
        let mut bench = self.bench(batch);
        for _ in 0..batch.cycles {
            bench.drive();
            cores.cycle(&mut bench.wires);
            bench.observe();
            watch(&bench);
        }
        outcome(rig, engine, lanes, batch, &bench)
    }

    fn on_netlist<P: Plane>(
        &self,
        rig: &Rig,
        lanes: Lanes,
        batch: Batch,
        mut watch: impl FnMut(&Bench<P>),
    ) -> Result<Outcome> {
        let mut machine =
            Machine::powered_on(rig.models.program(false)?, batch.seed, batch.first_lane);
        let (mut bench, pins) = (self.bench(batch), self.pins(rig)?);
        for _ in 0..batch.cycles {
            bench.exercise(&mut machine, &pins);
            machine.clock();
            watch(&bench);
        }
        outcome(rig, Engine::Netlist, lanes, batch, &bench)
    }
}

/// Replays the lowest lane that the screen has failed, if there is one. The engines power on with
/// different noise, so a failure that rests on it may show only on the engine that found it.
fn outcome<P: Plane>(
    rig: &Rig,
    engine: Engine,
    lanes: Lanes,
    batch: Batch,
    bench: &Bench<P>,
) -> Result<Outcome> {
    let Some(lane) = (0..batch.lanes).find(|&lane| bench.failed().lane(lane)) else {
        return Ok(Outcome { counts: bench.counts(), violation: None });
    };
    let lane = batch.first_lane + lane as u64;
    let fastest = rig.models.required_engine().unwrap_or(Engine::Compiled);
    let mut outcome = rig.lane(fastest, lanes, lane, None)?;
    if outcome.violation.is_none() {
        outcome = rig.lane(engine, lanes, lane, None)?;
    }
    let problem = "this run fails among others but not alone";
    outcome.violation.get_or_insert(Violation { lane: Some(lane), ..Violation::new(0, problem) });
    Ok(outcome)
}
