//! The paper's pipeline.

use std::path::Path;

use rmauth_hdl::DesignSpec;
use serde_json::{Value, json};

use super::steps::{build_for_board, gtkwave_command};
use crate::commands::{generate, sim};
use crate::failure::Result;
use crate::security;
use crate::table::Facts;

const PRESET: &str = "demo";

pub(super) fn run(folder: &Path) -> Result<(Facts, Value)> {
    let design = DesignSpec::preset(PRESET)?.build()?;
    let file = |ending: &str| folder.join(format!("{}.{ending}", design.name()));
    let (security, any) = (security::state(design.scheme()), design.clone().into());
    let generated = generate::generate(&any, folder)?;
    let score = sim::traced(&design, file("vcd"))?;
    score.verdict()?;
    let (built, placed) = build_for_board(&any, folder)?;

    let (tags, cycles) = (score.outcome.counts.messages, score.outcome.counts.cycles);
    let simulated = format!("{tags} tags in {cycles} cycles, all equal to the golden model's");
    let text = Facts::default()
        .row("Analyzed", format_args!("{}; {security}", design.scheme()))
        .row("Generated", format_args!("{design}, latency {} clocks", design.latency()))
        .row("Simulated", simulated)
        .row("Built", placed)
        .row("", "")
        .row("Verilog", file("v").display())
        .rows("Datasheet", generated.files.iter().find(|it| it.ends_with("datasheet.md")))
        .row("Waveform", gtkwave_command(&file("vcd")))
        .rows("Bitstream", built.figures.bitstream.as_ref().map(|it| it.display()));
    Ok((text, json!({ "analyze": security, "generate": generated, "sim": score, "build": built })))
}
