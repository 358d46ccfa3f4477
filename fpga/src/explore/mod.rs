//! Searches for the designs that meet a goal on a device.

mod candidates;
mod found;
mod frames;
mod front;
mod goal;
mod placement;
mod point;
mod words;

use std::path::Path;
use std::time::Duration;

use candidates::{Candidates, SAFE_FILL};
pub use found::{Closest, Exploration};
use frames::Frames;
pub use goal::{ForgeryBound, FrameGoal, Goal};
use placement::Outcome;
pub use point::Point;
use rmauth_constraints::{Device, Part};
use rmauth_hdl::FrameDesign;
use words::Words;

use crate::{BuildError, Target};

/// An estimate that overfills the device by this little may still fit, so it is placed.
const HOPEFUL_FILL: f64 = 1.1;
/// The same for a rate that falls short.
const HOPEFUL_RATE: f64 = 1.5;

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

/// Estimates every word core that meets `goal`, and places the best in parallel.
///
/// Placements stay under `folder`, and serve any later search while the Verilog and the tools
/// are the same. `progress` gets the placements done and their total.
pub fn explore(
    goal: &Goal,
    effort: Effort,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Exploration, BuildError> {
    let words = Words::new(goal).map_err(rmauth_hdl::Error::from)?;
    search(&words, goal.part, effort, folder, progress)
}

/// As [`explore`], for frame cores. Each one's clocks for a frame come from simulating it.
pub fn explore_frames(
    goal: &FrameGoal,
    effort: Effort,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Exploration<FrameDesign>, BuildError> {
    search(&Frames::new(goal)?, goal.part, effort, folder, progress)
}

fn search<C: Candidates>(
    candidates: &C,
    part: Part,
    Effort { max_placements, time_limit }: Effort,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Exploration<C::Design>, BuildError> {
    let (device, least_mbps) = (part.device(), candidates.least_mbps());
    let mut estimates = candidates.estimated(part);
    let mut found = Exploration::among(estimates.len());
    if max_placements == 0 {
        estimates.retain(|point| point.fill(part) <= 1.0 && point.mbps() >= least_mbps);
        found.front = front::split(estimates).0;
    } else {
        estimates.retain(|point| point.rams <= device.rams && point.fill(part) <= HOPEFUL_FILL);
        estimates.retain(|point| point.mbps() * HOPEFUL_RATE >= least_mbps);
        let mut shortlist = front::shortlist(estimates);
        found.unplaced = shortlist.split_off(max_placements.min(shortlist.len()));
        found.unplaced.sort_by_key(|point| point.cells);
        if !shortlist.is_empty() {
            let (outcomes, reused) = placement::place_all(
                &shortlist,
                &Target::Device(part),
                time_limit,
                folder,
                progress,
            )?;
            record(&mut found, shortlist.into_iter().zip(outcomes), least_mbps);
            found.reused = reused;
        }
    }
    found.closest = found.front.is_empty().then(|| closest(candidates, part));
    Ok(found)
}

fn record<D>(
    found: &mut Exploration<D>,
    outcomes: impl Iterator<Item = (Point<D>, Outcome)>,
    least_mbps: f64,
) {
    let mut placed = Vec::new();
    for (mut point, outcome) in outcomes {
        let reason = match outcome {
            Outcome::Placed { cells, rams, mhz } => {
                point = Point { cells, rams, mhz, is_estimate: false, ..point };
                if point.mbps() >= least_mbps {
                    placed.push(point);
                    continue;
                }
                format!("it carries only {} Mb/s, at {mhz:.0} MHz", point.mbps().floor())
            }
            Outcome::DoesNotFit(reason) => reason,
            Outcome::TimedOut(limit) => {
                format!("nextpnr did not finish within {} s", limit.as_secs())
            }
        };
        found.failed.push((point, reason));
    }
    found.failed.sort_by_key(|(point, _)| point.cells);
    (found.front, found.beaten) = front::split(placed);
}

fn closest<C: Candidates>(candidates: &C, part: Part) -> Closest<C::Design> {
    let serves = |other| candidates.smallest(other).is_some_and(|it| it.fill(other) <= SAFE_FILL);
    let mut larger = Device::all().iter().filter(|it| it.cells > part.device().cells);
    let mut faster = part.device().speed_grades.iter().filter(|&&it| Some(it) > part.speed_grade());
    Closest {
        smallest: candidates.smallest(part),
        larger_device: larger.find(|&device| serves(device.into())),
        faster_grade: faster.find(|&&grade| part.at_speed(grade).is_ok_and(serves)).copied(),
        strongest: candidates.strongest(part),
    }
}
