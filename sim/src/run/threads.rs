//! Shares independent runs among threads, with a result that does not depend on how.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::report::Outcome;

const MAX_THREADS: usize = 1024;

/// The sum of the runs `0..count`, or the lowest that failed. `progress` gets the cycles so far.
pub(crate) fn on_threads(
    threads: usize,
    count: u64,
    run: impl Fn(u64) -> Result<Outcome> + Sync,
    progress: impl Fn(u64) + Sync,
) -> Result<Outcome> {
    if threads > MAX_THREADS {
        return Err(Error::Usage(format!(
            "{threads} threads is too many: use up to {MAX_THREADS}"
        )));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool =
        pool.map_err(|why| Error::Usage(format!("cannot start {threads} threads: {why}")))?;
    let (done, has_failed) = (AtomicU64::new(0), AtomicBool::new(false));
    let attempt = |index| match run(index) {
        Ok(Outcome { counts, violation: None }) => {
            progress(done.fetch_add(counts.cycles, Relaxed) + counts.cycles);
            Ok(counts)
        }
        failure => {
            has_failed.store(true, Relaxed);
            Err((index, Box::new(failure)))
        }
    };
    // Runs start in order, so those below a failure all finish and the lowest one is found.
    let runs = (0..count).take_while(|_| !has_failed.load(Relaxed)).par_bridge().map(attempt);
    let total = pool.install(|| {
        runs.reduce_with(|left, right| match (left, right) {
            (Ok(left), Ok(right)) => Ok(left.plus(right)),
            (Err(left), Err(right)) => Err(if left.0 < right.0 { left } else { right }),
            (Err(failure), _) | (_, Err(failure)) => Err(failure),
        })
    });
    match total.transpose() {
        Ok(counts) => Ok(Outcome { counts: counts.unwrap_or_default(), violation: None }),
        Err((_, failure)) => *failure,
    }
}
