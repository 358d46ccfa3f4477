//! One file for each command: its `Args`, and a `run` that calls a library and reports.

mod completions;

use crate::failure::Result;
use crate::output::Output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self, output: &Output) -> Result {
        match self {
            Self::Completions(args) => args.run(output),
        }
    }
}
