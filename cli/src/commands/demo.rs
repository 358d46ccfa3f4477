use std::path::PathBuf;

use rmauth_constraints::Board;
use rmauth_fpga::{BuildOptions, Target};
use rmauth_hdl::{Bridge, DesignSpec};
use serde_json::json;

use super::{build, generate, sim};
use crate::failure::Result;
use crate::output::Output;
use crate::security;
use crate::table::Facts;

const EXAMPLES: &str = "Example:\n  rmauth demo --out demo && gtkwave demo/rmauth_core.gtkw";

const PRESET: &str = "demo";
const BOARD: &str = "icebreaker";

/// Analyze, generate, simulate and build a built-in design
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "rmauth-demo")]
    out: PathBuf,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let design = DesignSpec::preset(PRESET)?.build()?;
        let file = |ending: &str| self.out.join(format!("{}.{ending}", design.name()));
        let security = security::state(design.scheme());
        let any = design.clone().into();
        let generated = generate::generate(&any, &self.out)?;
        let score = sim::traced(&design, file("vcd"))?;
        score.verdict()?;
        let board = Board::named(BOARD)?;
        let target = Target::Board { board: board.clone(), baud: Bridge::DEFAULT_BAUD };
        let built = build::build(&any, &target, BuildOptions::default(), &self.out.join(BOARD))?;
        built.check()?;

        let (counts, figures) = (score.outcome.counts, &built.figures);
        let simulated = format!(
            "{} tags in {} cycles, all equal to the golden model's",
            counts.messages, counts.cycles
        );
        let placed = format!(
            "{} with a UART bridge: logic cells {}, {:.0} MHz",
            board.title(),
            figures.cells,
            figures.mhz
        );
        let path = |ending: &str| file(ending).display().to_string();
        let datasheet = generated.files.iter().find(|it| it.ends_with("datasheet.md"));
        let text = Facts::default()
            .row("Analyzed", format_args!("{}; {security}", design.scheme()))
            .row("Generated", format_args!("{design}, latency {} clocks", design.latency()))
            .row("Simulated", simulated)
            .row("Built", placed)
            .row("", "")
            .row("Verilog", path("v"))
            .rows("Datasheet", datasheet)
            .row(
                "Waveform",
                format!("gtkwave {}", shlex::try_quote(&path("gtkw")).unwrap_or_default()),
            )
            .rows("Bitstream", figures.bitstream.as_ref().map(|it| it.display()));
        let object =
            json!({ "analyze": security, "generate": generated, "sim": score, "build": built });
        output.report(text, &object)
    }
}
