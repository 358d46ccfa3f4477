mod plot;
mod question;
mod report;

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use rmauth_constraints::Part;
use rmauth_fpga::{Effort, ForgeryBound, FrameGoal, Goal};
use rmauth_golden::KeySource;
use rmauth_hdl::Role;

use self::question::Question;
use self::report::Report;
use crate::args::SpeedArgs;
use crate::failure::{Failure, Result};
use crate::files;
use crate::output::Output;
use crate::progress::Progress;

const EXAMPLES: &str = "\
Examples:
  rmauth explore --mbps 1000 --device hx8k
  rmauth explore --mbps 5000 --payload-bytes 64 --role verifier --device ecp5-25k --speed 8
  rmauth explore --frames ascon --ethernet --device hx8k --estimate-only
  rmauth explore --source-bits 64 --max-forgery 2^-32 --device up5k
  rmauth explore --source-bits 128 --max-forgery 1e-12 --device hx8k --estimate-only

One placement runs on each processor core; RAYON_NUM_THREADS sets another number.";

/// Find the best designs on a device for a rate or a security target
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("goal").args(["source_bits", "mbps", "frames", "ethernet"]).required(true).multiple(true))]
pub(crate) struct Args {
    /// Search word cores, for messages (sources) of this many bits
    #[arg(short = 'M', long, value_name = "M", requires = "max_forgery")]
    #[arg(conflicts_with_all = ["mbps", "frames", "ethernet", "max_bytes", "payload_bytes", "cut_through"])]
    source_bits: Option<usize>,
    /// Search frame cores that carry at least this many Mb/s of payload
    #[arg(long, value_name = "RATE", value_parser = rate)]
    mbps: Option<f64>,
    /// Search frame cores with this key source alone
    #[arg(long, value_name = "ascon|grain|pads")]
    frames: Option<KeySource>,
    /// Search frame cores for Ethernet frames
    #[arg(long)]
    ethernet: bool,
    /// The longest payload of a frame [default: 1536]
    #[arg(long, value_name = "N")]
    max_bytes: Option<usize>,
    /// The payload length at which the rate must hold; short frames are slower [default: the longest]
    #[arg(long, value_name = "N")]
    payload_bytes: Option<usize>,
    /// Frame verifiers without a buffer
    #[arg(long)]
    cut_through: bool,
    /// The most that P_S may be, such as 2^-32 or 1e-9 [default for frames: 2^-64]
    #[arg(long, value_name = "P")]
    max_forgery: Option<ForgeryBound>,
    /// hx1k, hx8k, up5k, ecp5-25k or another device of `rmauth boards`
    #[arg(long, value_name = "NAME")]
    device: String,
    #[command(flatten)]
    speed: SpeedArgs,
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
        let part = self.speed.apply(Part::new(&self.device, None)?)?;
        if let Some((source_bits, max_forgery)) = self.source_bits.zip(self.max_forgery) {
            return self.answer(&Goal::new(source_bits, max_forgery, part, self.role), output);
        }
        let mut goal = FrameGoal::new(self.mbps.unwrap_or(0.0), part, self.role);
        (goal.key_source, goal.ethernet) = (self.frames, self.ethernet);
        (goal.max_bytes, goal.payload_bytes) = (self.max_bytes, self.payload_bytes);
        (goal.max_forgery, goal.cut_through) = (self.max_forgery, self.cut_through);
        self.answer(&goal, output)
    }

    fn answer<Q: Question>(&self, goal: &Q, output: &Output) -> Result {
        let mut effort = Effort::default();
        effort.max_placements = if self.estimate_only { 0 } else { self.max_placements };
        effort.time_limit = Duration::from_secs(self.time_limit);
        let found = {
            let bar = Progress::new("estimating");
            let progress = |done: usize, total: usize| {
                bar.relabel(format!("placed {done} of {total}"));
                bar.set(done as u64, total as u64);
            };
            goal.search(effort, &self.out.join("placements"), &progress)?
        };
        let draw = |path: PathBuf| {
            let svg = plot::svg(goal, &found);
            files::aside(svg.and_then(|svg| Ok(files::write_all([(&path, svg)])?))).map(|()| path)
        };
        let plot = found.closest.is_none().then(|| self.out.join("front.svg")).and_then(draw);
        found.front.iter().for_each(|point| Q::warn_if_weak(&point.design));
        let report = Report { goal, found: &found, plot: plot.as_deref() };
        output.report(&report, &report.json())?;
        if found.closest.is_some() {
            let (aim, device) = (goal.aim(), goal.place());
            return Err(Failure::check(format!("no design {aim} on the {device}")));
        }
        Ok(())
    }
}

fn rate(text: &str) -> Result<f64, &'static str> {
    let rate = text.parse().ok().filter(|rate: &f64| rate.is_finite() && *rate > 0.0);
    rate.ok_or("write a number of Mb/s above 0, without a unit, such as 1000")
}
