mod report;
mod target;

use std::path::{Path, PathBuf};
use std::time::Duration;

use rmauth_constraints::Frequency;
use rmauth_fpga::{Build, BuildError, BuildOptions, Target, Tool};
use rmauth_hdl::AnyDesign;
use rmauth_link::BitstreamCheck;

pub(super) use self::report::Report;
use self::target::TargetArgs;
use crate::args::DesignArgs;
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::progress::Progress;
use crate::security;

const EXAMPLES: &str = "\
Examples:
  rmauth build --preset source64-tag32 --device hx8k --out measured
  rmauth build --preset ethernet-10g --device ecp5-25k --speed 8 --out measured
  rmauth build --preset source64-tag32 --lanes 1 --board icebreaker --out board --program
  rmauth build --preset source64-tag32 --lanes 1 --out board \\
      --device up5k --package sg48 --clock 12MHz --pins mine.pcf";

/// Make a bitstream, or measure a core's area and clock rate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder for the sources, scripts, logs and bitstream
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The placer's seed
    #[arg(long, default_value_t = BuildOptions::default().seed, value_name = "S")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
    seed: u32,
    /// Fail unless the design reaches this clock rate, such as 200MHz
    #[arg(long, value_name = "RATE")]
    frequency: Option<Frequency>,
    /// Stop a tool that has not finished in this time
    #[arg(long, value_name = "SECONDS", default_value_t = 1800)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    time_limit: u64,
    /// Simulate the finished iCE40 bitstream through its UART, against the golden model
    #[arg(long, requires = "wiring")]
    verify: bool,
    /// Load the bitstream into the board
    #[arg(long, requires = "wiring")]
    program: bool,
    #[command(flatten)]
    target: TargetArgs,
    #[command(flatten)]
    design: DesignArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let (design, target) = (self.design.build_any()?, self.target.build()?);
        if self.program {
            check_programmer(&target)?;
        }
        let check = match &target {
            Target::Board { board, baud } if self.verify => Some(
                BitstreamCheck::new(board, *baud)?.within(Duration::from_secs(self.time_limit)),
            ),
            _ => None,
        };
        let mut options = BuildOptions::default();
        (options.seed, options.frequency) = (self.seed, self.frequency);
        options.time_limit = Some(Duration::from_secs(self.time_limit));
        let extras = [(self.verify, "verify"), (self.program, "program.log")];
        let extras: Vec<_> = extras.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        let mut report = build_reserving(&design, &target, options, &self.out, &extras)?;
        // The figures are worth having even if the check fails or the board is not plugged in.
        let outcome = check.map_or(Ok(()), |check| report.verify(&check));
        let outcome = outcome.and_then(|()| if self.program { report.program() } else { Ok(()) });
        output.report(&report, &report)?;
        report.check().and(outcome)
    }
}

/// Runs the flow. Missed timing still gives a report, which then fails [`Report::check`].
pub(super) fn build(
    design: &AnyDesign,
    target: &Target,
    options: BuildOptions,
    folder: &Path,
) -> Result<Report> {
    build_reserving(design, target, options, folder, &[])
}

/// `extras` are the names in the folder that later steps write.
fn build_reserving(
    design: &AnyDesign,
    target: &Target,
    options: BuildOptions,
    folder: &Path,
    extras: &[&str],
) -> Result<Report> {
    let security = security::state_any(design);
    let progress = Progress::new("preparing");
    let mut build = Build::new(design, target, options)?;
    extras.iter().for_each(|name| build.reserve(name));
    let step = |tool: &str| progress.relabel(format!("running {tool}"));
    let (figures, timing_met) = match build.run(folder, &step) {
        Ok(figures) => (figures, true),
        Err(BuildError::MissedTiming(figures)) => (*figures, false),
        Err(error) => return Err(error.into()),
    };
    Ok(Report::new(design, target, folder, security, figures, timing_met))
}

/// Fails now what would otherwise fail after the whole build.
fn check_programmer(target: &Target) -> Result {
    let program = target.board().and_then(|board| board.programmer.first());
    let unknown =
        || Failure::input("--program needs --programmer, the command that loads the board");
    Ok(Tool::find(program.ok_or_else(unknown)?).map(drop)?)
}
