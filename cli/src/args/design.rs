use rmauth_hdl::{Architecture, CoreSpec, Design, DesignSpec, KeyFormat, Role};

use super::SchemeArgs;
use crate::failure::Result;

#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Core")]
pub(crate) struct DesignArgs {
    /// pipeline (the paper's) or direct [default: pipeline up to m = 12, direct above]
    #[arg(long)]
    arch: Option<Architecture>,
    /// Tag bits computed each clock [default: l]
    #[arg(long, value_name = "P")]
    lanes: Option<usize>,
    /// tagger or verifier [default: tagger]
    #[arg(long)]
    role: Option<Role>,
    /// How the key is loaded: positions or mask [default: positions]
    #[arg(long, value_name = "FORMAT")]
    key_format: Option<KeyFormat>,
    /// Also output the codeword (pipeline only); --codeword=false overrides a saved design
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true)]
    codeword: Option<bool>,
    /// The Verilog module's name [default: rmauth_core]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl DesignArgs {
    pub(crate) fn build(&self) -> Result<Design> {
        Ok(self.spec()?.build()?)
    }

    pub(crate) fn spec(&self) -> Result<DesignSpec> {
        let mut core = CoreSpec::default();
        (core.name, core.arch, core.lanes) = (self.name.clone(), self.arch, self.lanes);
        (core.role, core.key_format, core.codeword) = (self.role, self.key_format, self.codeword);
        Ok(self.scheme.spec()?.overridden_by(DesignSpec { core, ..DesignSpec::default() }))
    }
}
