use std::fmt;
use std::path::{Path, PathBuf};

use rmauth_hdl::Design;
use serde::Serialize;

use crate::args::DesignArgs;
use crate::failure::Result;
use crate::output::Output;
use crate::progress::Progress;
use crate::table::Facts;
use crate::{files, security};

const EXAMPLES: &str = "\
Examples:
  rmauth generate --preset source64-tag32 --name link_tagger --out core
  rmauth generate --config core/link_tagger.toml --role verifier --name link_verifier --out core";

/// Write a core's Verilog, datasheet, test bench and C
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    design: DesignArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let report = generate(&self.design.build()?, &self.out)?;
        output.report(&report, &report)
    }
}

#[derive(Serialize)]
pub(super) struct Report {
    #[serde(skip)]
    design: Design,
    name: String,
    latency: usize,
    cycles_per_tag: usize,
    #[serde(flatten)]
    security: security::Statement,
    pub(super) files: Vec<String>,
}

pub(super) fn generate(design: &Design, folder: &Path) -> Result<Report> {
    let security = security::state(design.scheme());
    let _progress = Progress::new("generating");
    let contents = rmauth_kit::files(design)?.into_iter();
    let contents: Vec<_> = contents.map(|(file, text)| (folder.join(file), text)).collect();
    let files = contents.iter().map(|(path, _)| path.display().to_string()).collect();
    files::write_all(contents)?;
    let (latency, cycles_per_tag) = (design.latency(), design.cycles_per_tag());
    Ok(Report {
        design: design.clone(),
        name: design.name().into(),
        latency,
        cycles_per_tag,
        security,
        files,
    })
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { design, latency, cycles_per_tag, security, files, .. } = self;
        let pace =
            if *cycles_per_tag == 1 { "clock".into() } else { format!("{cycles_per_tag} clocks") };
        Facts::about(design)
            .row("Timing", format_args!("one message every {pace}, latency {latency} clocks"))
            .row("Forgery", security)
            .rows("Wrote", files)
            .fmt(f)
    }
}
