//! Placements. Each is kept, and made again only when its sources or tools change.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rmauth_fpga::{Build, BuildError, BuildOptions, Target};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::cases::Case;
use crate::platform::Platform;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Run {
    /// With the harness.
    pub(crate) cells: usize,
    pub(crate) rams: usize,
    pub(crate) mhz: f64,
    pub(crate) tools: Vec<String>,
    critical_path: String,
}

/// The runs of one core on one device, the slowest first. There are none if it does not fit.
pub(crate) struct Runs(pub(crate) Vec<Run>);

impl Runs {
    pub(crate) fn place(case: &Case, platform: Platform, seeds: u32) -> Result<Self> {
        let runs =
            (1..seeds + 1).into_par_iter().with_max_len(1).map(|it| place(case, platform, it));
        let runs: Option<Vec<Run>> = runs.collect::<Result<Vec<_>>>()?.into_iter().collect();
        let mut runs = runs.unwrap_or_default();
        runs.sort_by(|a, b| a.mhz.total_cmp(&b.mhz));
        Ok(Self(runs))
    }

    pub(crate) fn median(&self) -> Option<&Run> {
        self.0.get(self.0.len().saturating_sub(1) / 2)
    }

    /// The median clock rate, and the range if there is one.
    pub(crate) fn mhz(&self) -> String {
        match (&self.0[..], self.median()) {
            ([low, .., high], Some(it)) => {
                format!("{:.0} ({:.0}–{:.0})", it.mhz, low.mhz, high.mhz)
            }
            (_, median) => median.map(|it| format!("{:.0}", it.mhz)).unwrap_or_default(),
        }
    }
}

pub(crate) fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("table").join(name.replace(' ', "-"))
}

/// `None` if it does not fit.
fn place(case: &Case, platform: Platform, seed: u32) -> Result<Option<Run>> {
    let name = format!("{} {} {seed}", case.name, platform.name);
    let mut options = BuildOptions::default();
    options.seed = seed;
    let build = Build::new(&case.design, &Target::Device(platform.part()?), options)?;
    let mut hasher = DefaultHasher::new();
    build.files().hash(&mut hasher);
    let folder = folder(&name);
    let kept = folder.join(format!("{:016x}.json", hasher.finish()));
    let run: Option<Run> = match fs::read(&kept).map(|json| serde_json::from_slice(&json)) {
        Ok(Ok(run)) => run,
        _ => {
            let run = measure(&build, &folder)?;
            fs::write(kept, serde_json::to_vec(&run)?)?;
            run
        }
    };
    if let Some(Run { cells, mhz, critical_path, .. }) = &run {
        eprintln!("{name}: {cells} cells, {mhz:.0} MHz, {critical_path}");
    }
    Ok(run)
}

fn measure(build: &Build, folder: &Path) -> Result<Option<Run>> {
    let report = match build.run(folder, &|_| ()) {
        Err(BuildError::DoesNotFit { .. }) => return Ok(None),
        report => report?,
    };
    let path = report.critical_path;
    Ok(Some(Run {
        cells: report.cells.used,
        rams: report.rams.used,
        mhz: report.mhz,
        tools: report.tools.iter().map(ToString::to_string).collect(),
        critical_path: format!("from {} to {}", path.from, path.to),
    }))
}
