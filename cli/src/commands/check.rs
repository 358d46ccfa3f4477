use std::path::PathBuf;

use rmauth_hdl::DesignSpec;
use rmauth_sim::Trace;

use crate::args::DesignArgs;
use crate::failure::Result;
use crate::output::Output;
use crate::progress::Progress;
use crate::scoring::Score;

const EXAMPLES: &str = "\
Examples:
  rmauth check dump.vcd --config core/link_tagger.toml
  rmauth check dump.fst --preset source64-tag32 --scope tb.receiver.verifier";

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
        let spec = self.design.spec()?;
        spec.build()?;
        let progress = Progress::new("checking");
        // The reader of waveforms panics on some damage, and the library reports that as an error.
        let hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(|_| {}));
        let score = self.score(spec, &progress);
        std::panic::set_hook(hook);
        drop(progress);
        score?.conclude("check", self.junit.as_deref(), output)
    }

    fn score(&self, spec: DesignSpec, progress: &Progress) -> Result<Score> {
        let trace = Trace::open(&self.trace, self.scope.as_deref())?;
        let shown = DesignSpec { core: trace.core_options(), ..DesignSpec::default() };
        let design = shown.overridden_by(spec).build()?;
        let stimulus = format!("{} in {}", trace.scope(), self.trace.display());
        let outcome =
            trace.score(&design, self.allow_in_flight, &|done, total| progress.set(done, total))?;
        // A waveform does not show the architecture, so the report does not claim one.
        Ok(Score::new(design.role().to_string(), design.scheme(), stimulus, outcome))
    }
}
