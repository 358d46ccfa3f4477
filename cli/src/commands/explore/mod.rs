mod plot;
mod report;

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use rmauth_constraints::Part;
use rmauth_fpga::{Effort, ForgeryBound, Goal};
use rmauth_hdl::Role;

use self::report::Report;
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::progress::Progress;
use crate::{files, security};

const EXAMPLES: &str = "\
Examples:
  rmauth explore --source-bits 64 --max-forgery 2^-32 --device up5k
  rmauth explore --source-bits 128 --max-forgery 1e-12 --device hx8k --estimate-only

One placement runs on each processor core; RAYON_NUM_THREADS sets another number.";

/// Find the best designs for a security target and a device
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Bits in a source
    #[arg(short = 'M', long, value_name = "M")]
    source_bits: usize,
    /// The most that P_S may be, such as 2^-32 or 1e-9
    #[arg(long, value_name = "P")]
    max_forgery: ForgeryBound,
    /// hx1k, hx8k, up5k, lp8k or another iCE40 of `rmauth boards`
    #[arg(long, value_name = "NAME")]
    device: String,
    /// tagger or verifier
    #[arg(long, default_value_t = Role::Tagger)]
    role: Role,
    /// The folder for the plot and the placements, from which a later run resumes
    #[arg(long, value_name = "DIR", default_value = "rmauth-explore")]
    out: PathBuf,
    /// Place at most this many designs, spread from the smallest to the fastest
    #[arg(long, value_name = "N", default_value_t = Effort::default().max_placements)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    max_placements: usize,
    /// Give up on a design that nextpnr has not placed and routed in this time
    #[arg(long, value_name = "SECONDS", default_value_t = Effort::default().time_limit.as_secs())]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    time_limit: u64,
    /// Run no tool, and print estimates
    #[arg(long, conflicts_with = "max_placements")]
    estimate_only: bool,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let Self { source_bits, max_forgery, role, .. } = self;
        let goal = Goal::new(source_bits, max_forgery, Part::new(&self.device, None)?, role);
        let mut effort = Effort::default();
        effort.max_placements = if self.estimate_only { 0 } else { self.max_placements };
        effort.time_limit = Duration::from_secs(self.time_limit);
        let found = {
            let bar = Progress::new("estimating");
            let progress = |done: usize, total: usize| {
                bar.relabel(format!("placed {done} of {total}"));
                bar.set(done as u64, total as u64);
            };
            rmauth_fpga::explore(&goal, effort, &self.out.join("placements"), &progress)?
        };
        let plot = found.closest.is_none().then(|| self.out.join("front.svg"));
        if let Some(path) = &plot {
            files::write_all([(path, plot::svg(&goal, &found)?)])?;
        }
        for scheme in found.front.iter().map(|point| point.design.scheme()) {
            security::warn_if_weak(scheme, &scheme.security());
        }
        let report = Report { goal: &goal, found: &found, plot: plot.as_deref() };
        output.report(&report, &report.json())?;
        if found.closest.is_some() {
            let device = goal.part.device().name;
            return Err(Failure::check(format!("no design reaches {max_forgery} on the {device}")));
        }
        Ok(())
    }
}
