use rmauth_hdl::{DesignSpec, presets};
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
        let mut rows = vec![["Preset", "Scheme", "P_S", "For"].map(String::from)];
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
        output.report(table(&rows), &json!({ "presets": objects }))
    }
}
