//! The `rmauth` command line: arguments in, reports out.

mod args;
mod commands;
mod failure;
mod files;
mod frames;
mod junit;
mod output;
mod progress;
mod scoring;
mod security;
mod stopping;
mod stream;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
use crate::failure::Failure;
use crate::output::Output;

const AFTER_HELP: &str = "\
`rmauth COMMAND --help` shows an example of each command.

Exit status: 0 fine; 1 a check failed; 2 bad usage or input; 3 a tool is missing or broke.";

#[derive(Parser)]
#[command(version, about, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the result as one JSON object; with --follow, one a line
    #[arg(long, global = true, display_order = 900)]
    json: bool,
}

fn main() -> ExitCode {
    let parsed = Cli::command().try_get_matches().and_then(|matches| {
        files::note_arguments(&matches);
        Cli::from_arg_matches(&matches)
    });
    let Cli { command, json } = match parsed {
        Ok(cli) => cli,
        Err(usage) if usage.use_stderr() => return misused(&usage),
        Err(help) => help.exit(),
    };
    #[cfg(unix)]
    stopping::watch();
    let (output, junit) = (output_for(json), junit_flag());
    junit.iter().for_each(|path| junit::withdraw(path));
    let checked = rmauth_files::check_named().map_err(Failure::from);
    let status = match files::settle(checked.and_then(|()| command.run(&output))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            output::note(format_args!("error: {failure}"));
            junit.iter().for_each(|path| junit::write_error(path, &failure));
            output.report_failure(&failure);
            ExitCode::from(failure.status())
        }
    };
    stopping::finish();
    status
}

/// A command line that does not parse still gets its JSON, and still ends an earlier PASS.
fn misused(usage: &clap::Error) -> ExitCode {
    let _ = usage.print();
    let text = usage.to_string();
    let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    let failure = Failure::input(cause.split_whitespace().collect::<Vec<_>>().join(" "));
    junit_flag().iter().for_each(|path| junit::withdraw(path));
    output_for(flags().any(|word| word == "--json")).report_failure(&failure);
    ExitCode::from(failure.status())
}

fn output_for(json: bool) -> Output {
    Output::new(json, flags().any(|word| word == "--follow"))
}

fn flags() -> impl Iterator<Item = std::ffi::OsString> {
    std::env::args_os().skip(1).take_while(|word| word != "--")
}

fn junit_flag() -> Option<PathBuf> {
    let joined = || flags().find_map(|it| Some(it.to_str()?.strip_prefix("--junit=")?.into()));
    flags().skip_while(|word| word != "--junit").nth(1).map(PathBuf::from).or_else(joined)
}
