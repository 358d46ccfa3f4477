//! Random traffic on all cores.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Lanes, Progress, Simulation};
use crate::machine::{Machine, Program};
use crate::plane::Plane;
use crate::sliced::{Batch, Bench, Random};
use crate::{Counts, Error, Result};

/// What was exercised, or the lowest lane that failed.
pub(super) type Screened = Result<Counts, u64>;

const MAX_THREADS: usize = 1024;

pub(super) fn run<P: Plane>(
    simulation: &Simulation,
    program: &Arc<Program>,
    lanes: Lanes,
    threads: usize,
    progress: Progress,
) -> Result<Screened> {
    if threads > MAX_THREADS {
        return Err(Error::Usage(format!(
            "{threads} threads is too many: use up to {MAX_THREADS}"
        )));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool =
        pool.map_err(|why| Error::Usage(format!("cannot start {threads} threads: {why}")))?;
    let (done, first_failure) = (AtomicU64::new(0), AtomicU64::new(u64::MAX));
    let run_batch = |index: u64| {
        let batch = lanes.batch(index, P::LANES);
        let screened = episode::<P>(simulation, &mut power_on(program, batch), batch, |_| {});
        let cycles = batch.lanes as u64 * batch.cycles;
        progress(done.fetch_add(cycles, Relaxed) + cycles, lanes.total_cycles());
        screened.unwrap_or_else(|lane| {
            first_failure.fetch_min(lane, Relaxed);
            Counts::default()
        })
    };
    // Batches start in order, so those below a failure all finish and the lowest one is found.
    let batches = (0..lanes.count.div_ceil(P::LANES as u64))
        .take_while(|_| first_failure.load(Relaxed) == u64::MAX);
    let counts =
        pool.install(|| batches.par_bridge().map(run_batch).reduce(Counts::default, Counts::plus));
    Ok(Some(first_failure.into_inner()).filter(|&lane| lane != u64::MAX).map_or(Ok(counts), Err))
}

/// A machine whose flip-flops hold noise, so that reset has to do its job.
pub(crate) fn power_on<P: Plane>(program: &Arc<Program>, batch: Batch) -> Machine<P> {
    let mut random = Random::for_power_on(batch.seed, batch.first_lane);
    Machine::new(Arc::clone(program), || random.next())
}

/// Runs one batch from start to end. `watch` sees the machine before each clock edge.
pub(super) fn episode<P: Plane>(
    simulation: &Simulation,
    machine: &mut Machine<P>,
    batch: Batch,
    mut watch: impl FnMut(&Machine<P>),
) -> Screened {
    let mut bench = Bench::new(&simulation.design, simulation.pace, batch);
    for _ in 0..batch.cycles {
        bench.exercise(machine, &simulation.pins);
        watch(machine);
        machine.clock();
    }
    match (0..batch.lanes).find(|&lane| bench.failed().lane(lane)) {
        Some(lane) => Err(batch.first_lane + lane as u64),
        None => Ok(bench.counts()),
    }
}
