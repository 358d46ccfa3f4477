//! Searches for the designs that meet a security target on a device.

mod candidates;
mod front;
mod goal;
mod placement;
mod point;

use std::path::Path;
use std::time::Duration;

use candidates::Candidates;
pub use goal::{ForgeryBound, Goal};
use placement::Outcome;
pub use point::Point;
use rmauth_constraints::{Device, Family};

use crate::{BuildError, Target};

/// An estimate that overfills the device by this little may still fit, so it is placed.
const HOPEFUL_FILL: f64 = 1.1;
/// Advice that is not placed leaves room for the estimate's error.
const SAFE_FILL: f64 = 0.9;
/// No tag is longer, so no P_S is below two to the minus this.
const MAX_SECURITY_BITS: f64 = 512.0;

/// How much real placing a search may do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Effort {
    /// The most designs to place. With zero no tool runs, and the front is one of estimates.
    pub max_placements: usize,
    /// How long nextpnr may take over one design.
    pub time_limit: Duration,
}

impl Default for Effort {
    fn default() -> Self {
        Self { max_placements: 12, time_limit: Duration::from_secs(300) }
    }
}

/// What a search found. Each list has the fewest cells first.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Exploration {
    /// How many designs meet the security target, whatever their size.
    pub considered: usize,
    /// Those that no other beats on cells, RAMs, tags a second and key size together.
    pub front: Vec<Point>,
    /// Those that were placed, and beaten.
    pub beaten: Vec<Point>,
    /// Those that were tried and did not fit or ran out of time, each with the reason.
    pub failed: Vec<(Point, String)>,
    /// Those that look promising, but were past the limit on placements.
    pub unplaced: Vec<Point>,
    /// How many placements an earlier run had made.
    pub reused: usize,
    /// What comes closest, if nothing fits.
    pub closest: Option<Closest>,
}

/// The ways out when no design fits. All are estimates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closest {
    /// The smallest design that meets the security target, if any does.
    pub smallest: Option<Point>,
    /// The smallest device that would hold it.
    pub larger_device: Option<&'static Device>,
    /// The most secure design that fits the device, if any does.
    pub strongest: Option<Point>,
}

/// Estimates every design that meets `goal`, and places the best in parallel.
///
/// Placements stay under `folder`, and serve any later search while the Verilog and the tools
/// are the same. `progress` gets the placements done and their total.
pub fn explore(
    goal: &Goal,
    Effort { max_placements, time_limit }: Effort,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Exploration, BuildError> {
    let device = goal.part.device();
    if device.family != Family::Ice40 {
        return Err(BuildError::NoEstimates(device));
    }
    let candidates =
        Candidates::new(goal.source_bits, goal.role).map_err(rmauth_hdl::Error::from)?;
    let mut estimates = estimated(&candidates, goal.max_forgery.log2(), device);
    let mut found = Exploration { considered: estimates.len(), ..Exploration::default() };
    if max_placements == 0 {
        estimates.retain(|point| point.fill(device) <= 1.0);
        found.front = front::split(estimates).0;
    } else {
        estimates.retain(|point| point.rams <= device.rams && point.fill(device) <= HOPEFUL_FILL);
        let mut shortlist = front::shortlist(estimates);
        found.unplaced = shortlist.split_off(max_placements.min(shortlist.len()));
        found.unplaced.sort_by_key(|point| point.cells);
        if !shortlist.is_empty() {
            let target = Target::Device(goal.part);
            let (outcomes, reused) =
                placement::place_all(&shortlist, &target, time_limit, folder, progress)?;
            found.record(shortlist, outcomes);
            found.reused = reused;
        }
    }
    found.closest = found.front.is_empty().then(|| Closest::to(goal, &candidates));
    Ok(found)
}

impl Exploration {
    fn record(&mut self, points: Vec<Point>, outcomes: Vec<Outcome>) {
        let mut placed = Vec::new();
        for (point, outcome) in points.into_iter().zip(outcomes) {
            match outcome {
                Outcome::Placed { cells, rams, mhz } => {
                    placed.push(Point { cells, rams, mhz, is_estimate: false, ..point });
                }
                Outcome::DoesNotFit(reason) => self.failed.push((point, reason)),
                Outcome::TimedOut(limit) => {
                    let reason = format!("nextpnr did not finish within {} s", limit.as_secs());
                    self.failed.push((point, reason));
                }
            }
        }
        self.failed.sort_by_key(|(point, _)| point.cells);
        (self.front, self.beaten) = front::split(placed);
    }
}

impl Closest {
    fn to(goal: &Goal, candidates: &Candidates) -> Self {
        let (device, log2) = (goal.part.device(), goal.max_forgery.log2());
        let smallest_at = |log2| {
            let points = estimated(candidates, log2, device).into_iter();
            points.min_by(|a, b| a.fill(device).total_cmp(&b.fill(device)))
        };
        let smallest = smallest_at(log2);
        let holds =
            |other: &&Device| smallest.as_ref().is_some_and(|it| it.fill(other) <= SAFE_FILL);
        let larger_device = Device::all().iter().filter(|it| it.cells > device.cells).find(holds);
        let weaker = (1..(-log2).ceil().min(MAX_SECURITY_BITS + 1.0) as u32).rev();
        let mut weaker = weaker.filter_map(|bits| smallest_at(-f64::from(bits)));
        let strongest = weaker.find(|point| point.fill(device) <= SAFE_FILL);
        Self { smallest, larger_device, strongest }
    }
}

fn estimated(candidates: &Candidates, forgery_log2: f64, device: &Device) -> Vec<Point> {
    let designs = candidates.reaching(forgery_log2).into_iter();
    designs.map(|design| Point::estimated(design, device)).collect()
}
