mod link;
mod steps;
mod word;

use std::path::PathBuf;

use crate::failure::Result;
use crate::output::{self, Output};

const EXAMPLES: &str = "\
Examples:
  rmauth demo --with-frames --out demo && gtkwave demo/frames/link_verifier.gtkw
  rmauth demo --out demo && gtkwave demo/rmauth_core.gtkw";

/// Analyze, generate, simulate and build a built-in design
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "rmauth-demo")]
    out: PathBuf,
    /// Before the paper's pipeline, take a small capture through a frame tagger and verifier
    #[arg(long)]
    with_frames: bool,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let link = self.with_frames.then(|| link::run(&self.out.join("frames"))).transpose()?;
        if let Some((text, _)) = link.as_ref().filter(|_| !output.is_json()) {
            output::print(format_args!("Frames on a link\n\n{text}\nThe paper's pipeline\n\n"))?;
        }
        let (text, mut object) = word::run(&self.out)?;
        if let Some((_, frames)) = link {
            object["frames"] = frames;
        }
        output.report(text, &object)
    }
}
