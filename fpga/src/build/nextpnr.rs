//! Reads what nextpnr has to say.

use std::collections::HashMap;

use rmauth_constraints::Part;
use serde::Deserialize;

use super::{BuildError, CriticalPath, Usage};
use crate::ToolError;

const CELLS: [&str; 3] = ["ICESTORM_LC", "TRELLIS_COMB", "TRELLIS_FF"];
const RAMS: [&str; 2] = ["ICESTORM_RAM", "DP16KD"];

/// The file that `--report` writes.
#[derive(Deserialize)]
struct Report {
    utilization: HashMap<String, Usage>,
    fmax: HashMap<String, Clock>,
    critical_paths: Vec<Path>,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

#[derive(Deserialize)]
struct Path {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    from: Pin,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
}

pub(super) struct Figures {
    pub(super) cells: Usage,
    pub(super) rams: Usage,
    pub(super) mhz: f64,
    /// Its ends are nextpnr's cells.
    pub(super) critical_path: CriticalPath,
}

/// `None` if the report lacks a figure.
pub(super) fn figures(json: &[u8]) -> Option<Figures> {
    let report: Report = serde_json::from_slice(json).ok()?;
    let most = |kinds: &[&str]| {
        kinds.iter().filter_map(|&kind| report.utilization.get(kind)).max_by_key(|it| it.used)
    };
    // There is one clock, under a mangled name. The other paths start or end at a pin.
    let mhz = report.fmax.values().map(|clock| clock.achieved).reduce(f64::min)?;
    let is_clocked = |path: &&Path| path.from == path.to && path.from.contains("edge");
    let segments = &report.critical_paths.iter().find(is_clocked)?.path;
    let (wires, cells): (Vec<_>, Vec<_>) = segments.iter().partition(|it| it.kind == "routing");
    let total = |part: &[&Segment]| rounded(part.iter().map(|segment| segment.delay).sum());
    let critical_path = CriticalPath {
        from: wires.first()?.from.cell.clone(),
        to: segments.last()?.to.cell.clone(),
        logic_ns: total(&cells),
        routing_ns: total(&wires),
    };
    Some(Figures { cells: *most(&CELLS)?, rams: *most(&RAMS)?, mhz, critical_path })
}

pub(super) fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// Tells the user's problems from the tool's. A failed run writes no report, so this reads the log.
pub(super) fn diagnose(error: ToolError, log: &str, part: Part) -> BuildError {
    let ToolError::Failed { reason, .. } = &error else { return error.into() };
    let says = |phrases: &[&str]| phrases.iter().any(|it| reason.to_lowercase().contains(it));
    let sites = ["a pin named", "does not exist for package", "unconstrained"];
    if says(&sites) || says(&["pullup", "io_type", "io type", "sysconfig", "io voltage"]) {
        // The line is one of the rewritten pin file, not of the user's.
        let reason = reason.split(" (on line").next().unwrap_or(reason).to_owned();
        return BuildError::Pins { part, reason };
    }
    let needs = |what, kinds: &[&str]| {
        let Usage { used, available } =
            kinds.iter().filter_map(|kind| logged_usage(log, kind)).max_by_key(|it| it.used)?;
        (used > available).then(|| format!("it needs {used} {what} and there are {available}"))
    };
    let crowded = says(&["legal placement", "to place", "expand region", "routing design failed"]);
    let reason = needs("logic cells", &CELLS)
        .or_else(|| needs("block RAMs", &RAMS))
        .or_else(|| crowded.then(|| format!("it is too crowded for nextpnr ({reason})")));
    reason.map_or(error.into(), |reason| BuildError::DoesNotFit { part, reason })
}

/// Reads a line such as `Info:   ICESTORM_LC:  1400/ 1280   109%`.
fn logged_usage(log: &str, kind: &str) -> Option<Usage> {
    log.lines().find_map(|line| {
        let (used, rest) = line.split_once(kind)?.1.strip_prefix(':')?.split_once('/')?;
        let available = rest.split_whitespace().next()?.parse().ok()?;
        Some(Usage { used: used.trim().parse().ok()?, available })
    })
}
