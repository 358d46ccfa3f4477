use std::path::PathBuf;

use rmauth_constraints::Board;
use rmauth_fpga::{BuildOptions, Target};
use rmauth_hdl::{Bridge, DesignSpec};
use serde_json::json;

use super::{build, generate, sim};
use crate::failure::Result;
use crate::output::{Output, table};
use crate::security;

const EXAMPLE: &str = "Example:\n  rmauth demo --out demo && gtkwave demo/rmauth_core.gtkw";

const PRESET: &str = "demo";
const BOARD: &str = "icebreaker";

/// Analyze, generate, simulate and build a built-in design
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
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
        let generated = generate::generate(&design, &self.out)?;
        let score = sim::traced(&design, file("vcd"))?;
        score.verdict()?;
        let board = Board::named(BOARD)?;
        let target = Target::Board { board: board.clone(), baud: Bridge::DEFAULT_BAUD };
        let built = build::build(&design, &target, BuildOptions::default(), &self.out.join(BOARD))?;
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
        let rows = [
            ("Analyzed", format!("{}; {security}", design.scheme())),
            ("Generated", format!("{design}, latency {} clocks", design.latency())),
            ("Simulated", simulated),
            ("Built", placed),
            ("", String::new()),
            ("Verilog", path("v")),
            ("Datasheet", datasheet.cloned().unwrap_or_default()),
            (
                "Waveform",
                format!("gtkwave {}", shlex::try_quote(&path("gtkw")).unwrap_or_default()),
            ),
            ("Bitstream", figures.bitstream.iter().map(|it| it.display().to_string()).collect()),
        ];
        let object =
            json!({ "analyze": security, "generate": generated, "sim": score, "build": built });
        output.report(table(&rows.map(|(label, text)| [label.into(), text])), &object)
    }
}
