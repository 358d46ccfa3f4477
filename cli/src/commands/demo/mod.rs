mod link;
mod steps;
mod word;

use std::path::PathBuf;

use crate::failure::Result;
use crate::output::{self, Output};

const EXAMPLES: &str = "\
Examples:
  rmauth demo --with-ethernet --out demo && gtkwave demo/ethernet/link_verifier.gtkw
  rmauth demo --out demo && gtkwave demo/rmauth_core.gtkw";

/// Analyze, generate, simulate and build a built-in design
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "rmauth-demo")]
    out: PathBuf,
    /// First take a small Ethernet capture through both ends of `ethernet-1g`
    #[arg(long)]
    with_ethernet: bool,
    /// Before the paper's pipeline, take two messages through both ends of `frames-1g`, and build
    /// its tagger
    #[arg(long)]
    with_frames: bool,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let links = [(self.with_ethernet, link::ETHERNET), (self.with_frames, link::FRAMES)];
        let mut reports = Vec::new();
        for (_, link) in links.iter().filter(|(is_wanted, _)| *is_wanted) {
            let (text, report) = link.run(&self.out.join(link.name))?;
            if !output.is_json() {
                output::print(format_args!("{}\n\n{text}\n", link.title))?;
            }
            reports.push((link.name, report));
        }
        if !reports.is_empty() && !output.is_json() {
            output::print("The paper's pipeline\n\n")?;
        }
        let (text, mut object) = word::run(&self.out)?;
        reports.into_iter().for_each(|(name, report)| object[name] = report);
        output.report(text, &object)
    }
}
