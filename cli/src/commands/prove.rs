use std::io::{IsTerminal, stderr};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use rmauth_hdl::AnyDesign;
use rmauth_prove::{Cover, Finding, Options, Outcome, Partial, Property, Report, Status};
use serde::Serialize;

use crate::args::DesignArgs;
use crate::failure::{Failure, Result};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::security;
use crate::table::{Facts, table};

const EXAMPLES: &str = "\
Examples:
  rmauth prove -m 6 -r 2 -l 16 --out proofs
  rmauth prove --frames pads --max-bytes 16 --property key,tag --out proofs
  rmauth prove --config core/link_tagger.toml --verilog core/link_tagger.v --out proofs";

/// Prove a core's Verilog against the port rules and the scheme
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder for scripts, logs and counterexamples
    #[arg(long, value_name = "DIR", default_value = "rmauth-proofs")]
    out: PathBuf,
    /// Prove this copy of the core in place of a newly generated one
    #[arg(long, value_name = "FILE")]
    verilog: Option<PathBuf>,
    /// Only these, by their names in the report
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    property: Vec<Property>,
    /// Exit with 1 unless every property is proved without bound
    #[arg(long)]
    strict: bool,
    /// The solver's time for each property and each cover
    #[arg(long, value_name = "SECONDS", default_value_t = Options::default().timeout.as_secs())]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=10_000_000))]
    timeout: u64,
    /// Clock cycles to search where no proof is found [default: enough for two keys]
    #[arg(long, value_name = "CYCLES", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    depth: Option<u32>,
    #[command(flatten)]
    design: DesignArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let design = self.design.build_any()?;
        let mut options = Options::default();
        options.verilog = self.verilog;
        options.timeout = Duration::from_secs(self.timeout);
        options.depth = self.depth.map(|depth| depth as usize);
        if !self.property.is_empty() {
            (options.properties, options.covers) = (self.property, false);
        }
        let security = security::state_any(&design);
        let report = {
            let progress = Progress::new("proving");
            let tell = |status: &Status| tell(&progress, status);
            rmauth_prove::prove_any(&design, &options, &self.out, &tell)?
        };
        let folder = self.out.display().to_string();
        let passed = if self.strict { report.passed_strictly() } else { report.passed() };
        let object = Json { passed, report: &report, security: &security, folder: &folder };
        output.report(text(&design, &report, &security, &folder), &object)?;
        let partial: Vec<_> = report.partial.iter().map(|it| it.property.name()).collect();
        let unproved = format!("shown only in part, and not proved: {}", partial.join(", "));
        if !passed && report.passed() {
            return Err(Failure::check(unproved));
        }
        if !partial.is_empty() {
            output::warn(unproved);
        }
        verdict(&report)
    }
}

/// A terminal gets a spinner, and a log gets a line as each check begins.
fn tell(progress: &Progress, Status { done, total, current, .. }: &Status) {
    static BEGUN: AtomicUsize = AtomicUsize::new(usize::MAX);
    let doing = match &current[..] {
        [] if *done == 0 => "reading the Verilog".into(),
        [] => return,
        names => format!("checking {}", names.join(", ")),
    };
    let line = format!("{done} of {total} done, {doing}");
    let begun = done + current.len();
    if stderr().is_terminal() {
        progress.relabel(line);
    } else if BEGUN.swap(begun, Ordering::Relaxed) != begun || begun == *total {
        output::note(line);
    }
}

#[derive(Serialize)]
struct Json<'a> {
    passed: bool,
    #[serde(flatten)]
    report: &'a Report,
    #[serde(flatten)]
    security: &'a security::Statement,
    folder: &'a str,
}

fn text(
    design: &AnyDesign,
    report: &Report,
    security: &security::Statement,
    folder: &str,
) -> String {
    let mut facts = Facts::about(design).row("Forgery", security).row("Folder", folder);
    let mut rows = Vec::new();
    for Finding { property, outcome, .. } in &report.properties {
        let status = match outcome {
            Outcome::Proved { .. } => "proved".into(),
            Outcome::Bounded { depth } => format!("bounded to {depth} cycles"),
            Outcome::TimedOut => "timed out".into(),
            Outcome::Failed { cycle, counterexample } => {
                facts = match counterexample.as_os_str().is_empty() {
                    true => facts.row("Waveform", format!("{property}'s could not be written")),
                    false => facts.row("Waveform", counterexample.display()),
                };
                format!("FAILED in cycle {cycle}")
            }
        };
        rows.push([property.to_string(), status, property.summary().into()]);
    }
    for Partial { property, extent, .. } in &report.partial {
        rows.push([property.to_string(), extent.to_string(), property.summary().into()]);
    }
    for Cover { name, summary, reached, .. } in &report.covers {
        let status = reached.map_or("timed out", |it| if it { "reached" } else { "NOT REACHED" });
        rows.push([format!("cover {name}"), status.into(), summary.to_string()]);
    }
    format!("{facts}\n{}", table(&rows))
}

fn verdict(report: &Report) -> Result {
    let properties = |wanted: fn(&Outcome) -> bool| -> Vec<&str> {
        let findings = report.properties.iter().filter(|it| wanted(&it.outcome));
        findings.map(|it| it.property.name()).collect()
    };
    let covers = |wanted: Option<bool>| -> Vec<&str> {
        report.covers.iter().filter(|it| it.reached == wanted).map(|it| it.name).collect()
    };
    let open = properties(|it| matches!(it, Outcome::Bounded { .. } | Outcome::TimedOut));
    let complaints = [
        ("the core breaks", properties(|it| matches!(it, Outcome::Failed { .. }))),
        ("no run shows", covers(Some(false))),
        ("--timeout ran out, or the method gave no answer, on", [open, covers(None)].concat()),
    ];
    let complaints = complaints.iter().filter(|(_, names)| !names.is_empty());
    let complaints: Vec<_> =
        complaints.map(|(what, names)| format!("{what}: {}", names.join(", "))).collect();
    if report.passed() { Ok(()) } else { Err(Failure::check(complaints.join("; "))) }
}
