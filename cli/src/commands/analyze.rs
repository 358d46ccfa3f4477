mod frames;
mod matrix;
mod paper;
mod plot;
mod report;

use std::path::PathBuf;

use rmauth_golden::{FrameScheme, Scheme, Security};
use rmauth_hdl::AnySpec;

use crate::args::SchemeArgs;
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::progress::Progress;
use crate::{files, security};
use matrix::Matrix;
use report::Report;

const EXAMPLES: &str = "\
Examples:
  rmauth analyze --frames grain
  rmauth analyze -M 512 -l 64
  rmauth analyze -m 64 -r 1 -l 32 --selection independent
  rmauth analyze -m 5 -r 2 -M 9 -l 6 --exact
  rmauth analyze -m 64 -r 1 -l 64 --plot forgery.svg
  rmauth analyze --generator golay-24.txt --drop-all-ones -l 56 --selection independent
  rmauth analyze --paper";

/// State a scheme's forgery probabilities and key sizes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Count over all codewords, or refuse if that is out of reach
    #[arg(long)]
    exact: bool,
    /// Also print a small scheme's authentication matrix: every tag under every key and pad
    #[arg(long)]
    matrix: bool,
    /// Also draw P_S against tag lengths up to l, for both selection rules, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print the two tables of Liu and Mahdavifar's paper, computed afresh
    #[arg(long, conflicts_with_all = ["exact", "matrix", "plot"])]
    paper: bool,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        if self.paper {
            if self.scheme != SchemeArgs::default() {
                return Err(Failure::input("--paper has its own schemes: drop the scheme's flags"));
            }
            let tables = paper::Tables::new()?;
            return output.report(&tables, &tables);
        }
        match self.scheme.any_spec()? {
            AnySpec::Word(design) => {
                let scheme = design.scheme.build()?;
                security::note_chosen_code(&design.scheme);
                self.words(scheme, output)
            }
            AnySpec::Frame(design) => self.frames(&design.scheme.build()?, output),
        }
    }

    fn frames(&self, scheme: &FrameScheme, output: &Output) -> Result {
        if self.exact || self.matrix || self.plot.is_some() {
            return Err(Failure::input(
                "--exact, --matrix and --plot are for word schemes: drop them, as a frame's \
                 chance of forgery is 2^-l at every size",
            ));
        }
        let (text, object) = frames::report(scheme);
        output.report(text, &object)
    }

    fn words(&self, scheme: Scheme, output: &Output) -> Result {
        let matrix = self.matrix.then(|| Matrix::new(&scheme)).transpose()?;
        let figures = self.figures(&scheme)?;
        if let Some(path) = &self.plot {
            files::write_all([(path, plot::svg(&scheme)?)])?;
        }
        let report = Report::new(&scheme, &figures, matrix, self.plot.as_deref());
        output.report(&report, &report)?;
        security::warn_if_weak(&scheme, &figures);
        Ok(())
    }

    fn figures(&self, scheme: &Scheme) -> Result<Security> {
        let bar = Progress::new("counting codewords");
        let progress = &mut |done, total| bar.set(done, total);
        if !self.exact {
            return Ok(scheme.thorough_security(progress));
        }
        scheme.counted_security(progress).map_err(|error| {
            Failure::input(format_args!("{error}. Drop --exact to see what is known without it"))
        })
    }
}
