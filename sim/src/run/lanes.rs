//! How a simulation's cycles are shared out among its runs, which the code calls lanes.

use crate::error::{Error, Result};
use crate::kind::Lane;

const MAX_CYCLES: u64 = 1_000_000_000_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Lanes {
    pub(crate) seed: u64,
    pub(crate) count: u64,
    pub(crate) cycles_each: u64,
}

impl Lanes {
    /// Equally long lanes of about `usual` cycles each, with at least `cycles` in all.
    pub(crate) fn new(seed: u64, cycles: u64, usual: u64, only_lane: Option<u64>) -> Result<Self> {
        if cycles > MAX_CYCLES {
            return Err(Error::Usage(format!(
                "{cycles} cycles is too many: use up to {MAX_CYCLES}"
            )));
        }
        let count = (cycles / usual).max(1);
        if let Some(lane) = only_lane.filter(|&lane| lane >= count) {
            let last = count - 1;
            return Err(Error::Usage(format!(
                "there is no run {lane}: {cycles} cycles make runs 0 to {last}"
            )));
        }
        Ok(Self { seed, count, cycles_each: cycles.div_ceil(count) })
    }

    pub(crate) fn lane(self, number: u64) -> Lane {
        Lane { seed: self.seed, number, cycles: self.cycles_each }
    }

    pub(crate) fn total_cycles(self) -> u64 {
        self.count * self.cycles_each
    }
}
