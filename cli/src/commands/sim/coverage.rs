//! The report of `sim --faults`.

use std::collections::BTreeMap;

use rmauth_hdl::AnyDesign;
use rmauth_sim::{Coverage, Escape, Simulation};

use crate::failure::Result;
use crate::output::Output;
use crate::progress::Progress;
use crate::table::table;

const FAULTS_SHOWN: usize = 6;

pub(super) fn report(design: &AnyDesign, seed: u64, output: &Output) -> Result {
    let progress = Progress::new("injecting faults");
    let coverage =
        Simulation::of(design)?.fault_coverage(seed, &|done, total| progress.set(done, total))?;
    drop(progress);
    let Coverage { faults, caught, invisible, lawful, .. } = &coverage;
    // Rounded down, so that a miss never reads as 100%.
    let share = (10_000 * caught / faults) as f64 / 100.0;
    let kind = if matches!(design, AnyDesign::Frame(_)) { " on flip-flops" } else { "" };
    let mut text = format!(
        "Caught {caught} of the {faults} stuck-at faults{kind} with a path to a port: {share:.2}%\n"
    );
    for (escapes, fate) in
        [(invisible, "never changed a port"), (lawful, "changed a port within the rules")]
    {
        if !escapes.is_empty() {
            text += &format!("\n{} {fate}, near:\n{}", escapes.len(), by_place(escapes));
        }
    }
    output.report(text, &coverage)
}

fn by_place(escapes: &[Escape]) -> String {
    let mut places: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for escape in escapes {
        places.entry(&escape.near).or_default().push(&escape.fault);
    }
    let row = |(place, faults): (&&str, &Vec<&str>)| {
        let more = if faults.len() > FAULTS_SHOWN { " …" } else { "" };
        let shown = faults[..faults.len().min(FAULTS_SHOWN)].join(" ") + more;
        [format!("  {place}"), faults.len().to_string(), shown]
    };
    table(&places.iter().map(row).collect::<Vec<_>>())
}
