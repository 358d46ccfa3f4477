//! The `rmauth` command line: arguments in, reports out.

mod args;
mod commands;
mod failure;
mod files;
mod output;
mod progress;
mod scoring;
mod security;
mod stream;
mod table;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::output::Output;

const AFTER_HELP: &str = "\
`rmauth COMMAND --help` shows an example of each command.

Exit status: 0 fine; 1 a check failed; 2 bad usage or input; 3 a tool is missing or broke.";

#[derive(Parser)]
#[command(version, about, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the result as one JSON object
    #[arg(long, global = true, display_order = 900)]
    json: bool,
}

fn main() -> ExitCode {
    let Cli { command, json } = Cli::parse();
    match command.run(&Output::new(json)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.announce(),
    }
}
