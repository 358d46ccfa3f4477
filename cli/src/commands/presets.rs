use rmauth_hdl::{AnySpec, DesignSpec, frame_presets, presets};
use serde_json::json;

use crate::failure::Result;
use crate::output::Output;
use crate::table::table;

const EXAMPLES: &str = "Example:\n  rmauth presets";

/// List the named designs that --preset takes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let mut frame_rows = vec![["Frame preset", "Scheme", "Core", "For"].map(String::from)];
        let mut frame_objects = Vec::new();
        for (name, summary) in frame_presets() {
            let design = AnySpec::preset(name)?.build()?;
            let (scheme, core) = (design.scheme().to_string(), design.to_string());
            frame_rows.push([name.into(), scheme, core, summary.into()]);
            frame_objects
                .push(json!({ "name": name, "summary": summary, "flags": design.flags() }));
        }
        let mut rows = vec![["Word preset", "Scheme", "P_S", "For"].map(String::from)];
        let mut objects = Vec::new();
        for preset in presets() {
            let design = DesignSpec::preset(preset.name)?.build()?;
            let (scheme, security) = (design.scheme(), design.scheme().security());
            let chance = security.substitution.to_string();
            rows.push([preset.name.into(), scheme.to_string(), chance, preset.summary.into()]);
            objects.push(json!({
                "name": preset.name,
                "summary": preset.summary,
                "flags": design.flags(),
                "p_impersonation": security.impersonation,
                "p_substitution": security.substitution,
            }));
        }
        let text = format!("{}\n{}", table(&frame_rows), table(&rows));
        output.report(text, &json!({ "presets": objects, "frame_presets": frame_objects }))
    }
}
