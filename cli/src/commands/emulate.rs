use rmauth_link::{Emulator, Noise};
use serde::Serialize;

use crate::args::DesignArgs;
use crate::failure::Result;
use crate::output::{self, Output};
use crate::security;

const EXAMPLES: &str = "\
The whole board design, UART included, runs in the simulator behind a pseudo-terminal. Its path is
printed at once, and it serves until interrupted.

Examples:
  rmauth emulate --preset frames-1g
  rmauth emulate --preset source64-tag32
  rmauth emulate --preset demo --role verifier --noise 0.01 --seed 7";

/// Stand in for a board, behind a pseudo-terminal
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The chance that a byte, in either direction, meets a fault
    #[arg(long, value_name = "P", default_value_t = 0.0, value_parser = probability)]
    noise: f64,
    /// The seed of the noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    design: DesignArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    port: &'a str,
    #[serde(flatten)]
    security: security::Statement,
}

fn probability(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value| (0.0..=1.0).contains(value));
    value.ok_or("use a number from 0 to 1, such as 0.01")
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let design = self.design.build_any()?;
        let security = security::state_any(&design);
        let emulator = Emulator::of(&design, Noise::new(self.noise, self.seed))?;
        let port = emulator.path();
        output::note(format_args!(
            "Emulating {}: {design}\n{security}\n\
             Try `rmauth device --port {port} self-test` in another terminal. Ctrl-C ends this.",
            design.scheme()
        ));
        output.report(port, &Report { port, security })?;
        match emulator.serve()? {}
    }
}
