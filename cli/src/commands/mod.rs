//! One module for each command: its `Args`, and a `run` that calls a library and reports.

mod analyze;
mod boards;
mod build;
mod check;
mod completions;
mod demo;
mod device;
mod emulate;
mod explore;
mod generate;
mod key;
mod keygen;
mod presets;
mod prove;
mod sim;
mod tag;
mod verify;

use crate::failure::Result;
use crate::output::Output;

// `--help` lists them in this order.
#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Demo(demo::Args),
    Analyze(analyze::Args),
    Generate(generate::Args),
    Sim(sim::Args),
    Check(check::Args),
    Prove(prove::Args),
    Build(build::Args),
    Explore(explore::Args),
    Keygen(keygen::Args),
    Tag(tag::Args),
    Verify(verify::Args),
    Key(key::Args),
    Device(device::Args),
    Emulate(emulate::Args),
    Presets(presets::Args),
    Boards(boards::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self, output: &Output) -> Result {
        match self {
            Self::Demo(args) => args.run(output),
            Self::Analyze(args) => args.run(output),
            Self::Generate(args) => args.run(output),
            Self::Sim(args) => args.run(output),
            Self::Check(args) => args.run(output),
            Self::Prove(args) => args.run(output),
            Self::Build(args) => args.run(output),
            Self::Explore(args) => args.run(output),
            Self::Keygen(args) => args.run(output),
            Self::Tag(args) => args.run(output),
            Self::Verify(args) => args.run(output),
            Self::Key(args) => args.run(output),
            Self::Device(args) => args.run(output),
            Self::Emulate(args) => args.run(output),
            Self::Presets(args) => args.run(output),
            Self::Boards(args) => args.run(output),
            Self::Completions(args) => args.run(output),
        }
    }
}
