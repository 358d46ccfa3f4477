use std::fmt;
use std::path::{Path, PathBuf};

use rmauth_hdl::{AnyDesign, AnySpec};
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
  rmauth generate --config core/link_tagger.toml --role verifier --name link_verifier --out core
  rmauth generate --preset frames-1g --name frame_tagger --out core";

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
        let report = generate(&self.design.build_any()?, &self.out)?;
        output.report(&report, &report)
    }
}

#[derive(Serialize)]
pub(super) struct Report {
    #[serde(skip)]
    design: AnyDesign,
    name: String,
    #[serde(flatten)]
    timing: Timing,
    #[serde(flatten)]
    security: security::Statement,
    pub(super) files: Vec<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Timing {
    Word { latency: usize, cycles_per_tag: usize },
    Frame { width: usize, added_bytes: usize },
}

pub(super) fn generate(design: &AnyDesign, folder: &Path) -> Result<Report> {
    let security = security::state_any(design);
    let _progress = Progress::new("generating");
    let contents = rmauth_kit::files_of(design)?.into_iter();
    let mut contents: Vec<_> = contents.map(|(file, text)| (folder.join(file), text)).collect();
    // The --config of this very design stays as it is, with any comments of the user's.
    let describes = |path: &Path| Some(AnySpec::read(path).ok()?.build().ok()? == *design);
    contents.retain(|(path, _)| !(files::is_input(path) && describes(path) == Some(true)));
    let files = contents.iter().map(|(path, _)| path.display().to_string()).collect();
    files::write_all(contents)?;
    let timing = match design {
        AnyDesign::Word(it) => {
            Timing::Word { latency: it.latency(), cycles_per_tag: it.cycles_per_tag() }
        }
        AnyDesign::Frame(it) => {
            Timing::Frame { width: it.width(), added_bytes: it.scheme().added_bytes() }
        }
    };
    Ok(Report { design: design.clone(), name: design.name().into(), timing, security, files })
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Facts::about(&self.design)
            .row("Timing", &self.timing)
            .row("Forgery", &self.security)
            .rows("Wrote", &self.files)
            .fmt(f)
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Word { latency, cycles_per_tag: 1 } => {
                write!(f, "one message every clock, latency {latency} clocks")
            }
            Self::Word { latency, cycles_per_tag } => {
                write!(f, "one message every {cycles_per_tag} clocks, latency {latency} clocks")
            }
            Self::Frame { width, added_bytes } => {
                write!(f, "{width} bits a beat, and {added_bytes} bytes more in each sealed frame")
            }
        }
    }
}
