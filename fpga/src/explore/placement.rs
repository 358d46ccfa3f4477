//! Real placements, each kept in a folder named after all that decides its result.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rayon::prelude::*;
use rmauth_hdl::AnyDesign;
use serde::{Deserialize, Serialize};

use super::Point;
use crate::build::{Plan, Toolchain};
use crate::{BuildError, BuildOptions, Target, ToolError};

const RESULT: &str = "result.json";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Outcome {
    Placed { cells: usize, rams: usize, mhz: f64 },
    DoesNotFit(String),
    TimedOut(Duration),
}

/// The outcomes in the order of `points`, and how many came from an earlier run.
pub(super) fn place_all<D: Clone + Into<AnyDesign> + Sync>(
    points: &[Point<D>],
    target: &Target,
    time_limit: Duration,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<(Vec<Outcome>, usize), BuildError> {
    let tools = Toolchain::find(target, None)?;
    let (done, reused) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let place = |point: &Point<D>| -> Result<Outcome, BuildError> {
        let mut plan = Plan::new(&point.design, target, BuildOptions::default(), &tools)?;
        plan.limit_placement(time_limit);
        let folder = folder.join(format!("{:016x}", plan.fingerprint()));
        let outcome = match recall(&folder, time_limit) {
            Some(outcome) => {
                reused.fetch_add(1, Ordering::Relaxed);
                outcome
            }
            None => measure(&plan, &folder)?,
        };
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, points.len());
        Ok(outcome)
    };
    // The largest start first, so that no core idles at the end.
    let mut queue: Vec<_> = points.iter().enumerate().collect();
    queue.sort_by_key(|(_, point)| std::cmp::Reverse(point.cells));
    progress(0, points.len());
    let numbered = queue.into_iter().par_bridge().map(|(index, point)| Ok((index, place(point)?)));
    let mut outcomes = numbered.collect::<Result<Vec<_>, BuildError>>()?;
    outcomes.sort_by_key(|(index, _)| *index);
    Ok((outcomes.into_iter().map(|(_, outcome)| outcome).collect(), reused.into_inner()))
}

/// A result that a kill cut short does not parse, and is measured again. So is one that was given
/// less time than it would get now.
fn recall(folder: &Path, time_limit: Duration) -> Option<Outcome> {
    match serde_json::from_slice(&fs::read(folder.join(RESULT)).ok()?).ok()? {
        Outcome::TimedOut(earlier) if earlier < time_limit => None,
        outcome => Some(outcome),
    }
}

fn measure(plan: &Plan, folder: &Path) -> Result<Outcome, BuildError> {
    let outcome = match plan.run(folder, &|_| ()) {
        Ok(it) => Outcome::Placed { cells: it.cells.used, rams: it.rams.used, mhz: it.mhz },
        Err(BuildError::DoesNotFit { reason, .. }) => Outcome::DoesNotFit(reason),
        Err(BuildError::HoldViolated { .. }) => Outcome::DoesNotFit("it misses a hold time".into()),
        Err(BuildError::Tool(ToolError::TimedOut { limit, .. })) => Outcome::TimedOut(limit),
        Err(error) => return Err(error),
    };
    let path = folder.join(RESULT);
    let written = serde_json::to_vec(&outcome).map_err(Into::into);
    written.and_then(|json| fs::write(&path, json)).map_err(BuildError::writing(&path))?;
    Ok(outcome)
}
