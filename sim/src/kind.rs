//! What a kind of core supplies. The engines, threads, waveforms and reports serve any kind.

use std::panic::RefUnwindSafe;

use rmauth_hdl::{Reference, Tap};

use crate::counts::Counts;
use crate::error::Result;
use crate::ports::{Pinout, Sample};
use crate::report::Violation;
use crate::scorer::Scorer;
use crate::wave::View;

pub(crate) trait Kind: Send + Sync + RefUnwindSafe {
    fn pinout(&self) -> &Pinout;

    fn scoreboard(&self) -> Box<dyn Scoreboard>;

    /// Random traffic that depends on `lane` alone. It starts with a reset and ends drained.
    fn traffic(&self, lane: Lane) -> Box<dyn Traffic>;

    /// The usual length of a lane. A simulation is split into lanes of once to twice this.
    fn lane_cycles(&self) -> u64;

    /// About the cycle of a lane's first result.
    fn first_result(&self) -> u64;

    /// The fewest cycles in which a lane still shows a result.
    fn shortest_lane(&self) -> u64;

    /// Roughly the picoseconds that traffic and scoring add to a cycle.
    fn bench_time(&self) -> u64 {
        200_000
    }

    fn view(&self) -> View;

    /// The core in rust-hdl's own engine.
    fn reference(&self, taps: &[Tap]) -> Result<Reference>;
}

/// One independent run of the core, from power-on.
#[derive(Clone, Copy)]
pub(crate) struct Lane {
    pub(crate) seed: u64,
    pub(crate) number: u64,
    pub(crate) cycles: u64,
}

pub(crate) trait Traffic {
    /// Sets a cycle's inputs, or returns `false` when it is over. `sample` comes with the inputs
    /// and outputs of the cycle before.
    fn drive(&mut self, sample: &mut Sample) -> bool;

    /// Sees the whole cycle, after the scoreboard, and judges what only a bench can: whether the
    /// core is stuck, say.
    fn observe(&mut self, sample: &Sample, scorer: &Scorer) -> Result<(), Violation>;
}

/// Holds a core to the golden model. It also scores other simulators' traces, so it sees ports
/// alone and assumes no latency.
pub(crate) trait Scoreboard {
    /// A cycle with `rst` high.
    fn reset(&mut self);

    /// Any other cycle after the first reset, once the shared port rules hold. There is no
    /// `previous` just after a reset.
    fn observe(
        &mut self,
        sample: &Sample,
        previous: Option<&Sample>,
        cycle: u64,
    ) -> Result<(), Violation>;

    /// What has gone in and is not yet answered.
    fn in_flight(&self) -> usize;

    /// All but the cycles, stalls and resets, which are counted alike for every kind.
    fn counts(&self) -> Counts;
}
