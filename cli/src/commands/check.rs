use std::path::PathBuf;

use rmauth_hdl::{AnySpec, DesignSpec, FrameDesignSpec, Role};
use rmauth_sim::Trace;

use crate::args::DesignArgs;
use crate::failure::Result;
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::scoring::Score;
use crate::security;

const EXAMPLES: &str = "\
Examples:
  rmauth check dump.vcd --config core/link_tagger.toml
  rmauth check dump.fst --preset source64-tag32 --scope tb.receiver.verifier
  rmauth check dump.vcd --frames pads --max-bytes 256";

/// Score any simulator's waveform of a core
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A VCD or FST file that holds the core's ports, from before a reset
    trace: PathBuf,
    /// The core's place in the hierarchy, where there are several
    #[arg(long, value_name = "PATH")]
    scope: Option<String>,
    /// Accept a trace that ends with messages still in the core
    #[arg(long)]
    allow_in_flight: bool,
    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    design: DesignArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let spec = self.design.any_spec()?;
        match &spec {
            AnySpec::Word(spec) => drop(spec.build()?),
            AnySpec::Frame(spec) => drop(security::state_frames(&spec.scheme.build()?)),
        }
        let progress = Progress::new("checking");
        // The reader of FST panics on some damage, and the library reports that as an error.
        let hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(|_| {}));
        let score = self.score(spec, &progress);
        std::panic::set_hook(hook);
        drop(progress);
        score?.conclude("check", self.junit.as_deref(), output)
    }

    fn score(&self, spec: AnySpec, progress: &Progress) -> Result<Score> {
        let trace = Trace::open(&self.trace, self.scope.as_deref())?;
        let spec = completed(spec, &trace);
        let design = spec.build()?;
        let stimulus = format!("{} in {}", trace.scope(), self.trace.display());
        let outcome = trace
            .score_any(&design, self.allow_in_flight, &|done, total| progress.set(done, total))?;
        if let (AnySpec::Frame(spec), Some(_)) = (spec, &outcome.violation) {
            assumption(&spec).into_iter().for_each(output::note);
        }
        // A waveform does not show the architecture, so the report does not claim one.
        Ok(Score::new(design.role().to_string(), design.scheme(), stimulus, outcome))
    }
}

/// What the ports do not show, the user has not said, and may be behind a failure.
fn assumption(spec: &FrameDesignSpec) -> Option<&'static str> {
    if spec.scheme.ethernet == Some(true) {
        None
    } else if spec.core.role != Some(Role::Verifier) {
        Some("The core was taken to seal plain frames. If they are Ethernet's, add --ethernet.")
    } else {
        (spec.core.cut_through.is_none() && spec.core.registers != Some(true))
            .then_some("The core was taken to buffer its frames. If not, add --cut-through.")
    }
}

/// The ports tell what the user has not.
fn completed(spec: AnySpec, trace: &Trace) -> AnySpec {
    match spec {
        AnySpec::Word(spec) => {
            let shown = DesignSpec { core: trace.core_options(), ..DesignSpec::default() };
            AnySpec::Word(shown.overridden_by(spec))
        }
        AnySpec::Frame(spec) => {
            let mut shown = FrameDesignSpec::default();
            shown.core = trace.frame_core_options();
            AnySpec::Frame(shown.overridden_by(spec))
        }
    }
}
