//! A run's waveform, and the view of it that GTKWave opens.

use std::path::{self, Path};

use rmauth_sim::{Outcome, Simulation};

use crate::failure::{Failure, Result};
use crate::files::{self, Draft};

/// Viewers choose their reader by the name, so VCD text must not go under one of these.
const OTHER_FORMATS: [&str; 11] =
    ["fst", "ghw", "lxt", "lxt2", "lx2", "vzt", "fsdb", "wlf", "vpd", "gz", "zip"];

pub(super) fn check_name(vcd: &Path, junit: Option<&Path>) -> Result {
    let gtkw = vcd.with_extension("gtkw");
    if junit.is_some_and(|it| files::resolve(it) == files::resolve(&gtkw)) {
        return Err(Failure::input(format_args!("{} is named for two files", gtkw.display())));
    }
    let extension = vcd.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let why = match extension.as_str() {
        "gtkw" => "the view that is written beside it takes that name",
        "fst" => "rmauth writes VCD only, which GTKWave's vcd2fst converts",
        other if OTHER_FORMATS.contains(&other) => "rmauth writes plain VCD only",
        _ => return Ok(()),
    };
    let (given, better) = (vcd.display(), vcd.with_extension("vcd"));
    Err(Failure::input(format_args!("--vcd {given} should be {}: {why}", better.display())))
}

/// Returns the files that were written. One that cannot be does not hide the verdict.
pub(super) fn publish(
    draft: Draft,
    vcd: &Path,
    simulation: &Simulation,
    outcome: &Outcome,
) -> Vec<String> {
    if files::aside(draft.publish()).is_none() {
        return Vec::new();
    }
    let gtkw = vcd.with_extension("gtkw");
    let absolute = |it: &Path| path::absolute(it).unwrap_or_else(|_| it.into());
    let view = simulation.gtkw(&absolute(vcd), &absolute(&gtkw), outcome);
    let gtkw = files::aside(files::write_all([(&gtkw, view)])).map(|()| gtkw.as_path());
    [vcd].into_iter().chain(gtkw).map(|path| path.display().to_string()).collect()
}
