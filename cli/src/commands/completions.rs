use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use crate::Cli;
use crate::failure::Result;
use crate::output::Output;

const EXAMPLES: &str = "\
Example:
  rmauth completions bash > ~/.local/share/bash-completion/completions/rmauth";

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "rmauth", &mut script);
        let script = String::from_utf8_lossy(&script);
        output.report(&script, &json!({ "script": script }))
    }
}
