//! One file for each command: its `Args`, and a `run` that calls a library and reports.

mod analyze;
mod completions;
mod generate;
mod presets;

use crate::failure::Result;
use crate::output::Output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Analyze(analyze::Args),
    Generate(generate::Args),
    Presets(presets::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self, output: &Output) -> Result {
        match self {
            Self::Analyze(args) => args.run(output),
            Self::Generate(args) => args.run(output),
            Self::Presets(args) => args.run(output),
            Self::Completions(args) => args.run(output),
        }
    }
}
