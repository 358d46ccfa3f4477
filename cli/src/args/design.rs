use rmauth_hdl::{
    AnyDesign, AnySpec, Architecture, CoreSpec, DesignSpec, FrameDesignSpec, KeyFormat, Role,
};

use super::scheme::{FOR_FRAMES, SchemeArgs, refuse};
use crate::failure::Result;

#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Core")]
pub(crate) struct DesignArgs {
    /// pipeline (the paper's) or direct [default: pipeline up to m = 12, direct above]
    #[arg(long)]
    arch: Option<Architecture>,
    /// Hardware lanes: the tag bits that a word core computes each clock [default: l]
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
    /// Bits in a frame core's beat: 8, 16, 32 or 64 [default: 8]
    #[arg(long, value_name = "W")]
    width: Option<usize>,
    /// A frame verifier lets each payload out before its verdict, and needs no frame buffer
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true)]
    cut_through: Option<bool>,
    /// A frame core gets AXI4-Lite registers for its key, its counters and a limit on its numbers
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true)]
    registers: Option<bool>,
    /// The Verilog module's name [default: rmauth_core]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl DesignArgs {
    pub(crate) fn build_any(&self) -> Result<AnyDesign> {
        let spec = self.any_spec()?;
        if let AnySpec::Word(design) = &spec {
            crate::security::note_chosen_code(&design.scheme);
        }
        Ok(spec.build()?)
    }

    pub(crate) fn any_spec(&self) -> Result<AnySpec> {
        match self.scheme.any_spec()? {
            AnySpec::Word(base) => {
                let given = [
                    ("--width", self.width.is_some()),
                    ("--cut-through", self.cut_through.is_some()),
                    ("--registers", self.registers.is_some()),
                ];
                refuse(&given, FOR_FRAMES)?;
                let mut core = CoreSpec::default();
                (core.name, core.arch, core.lanes) = (self.name.clone(), self.arch, self.lanes);
                (core.role, core.key_format, core.codeword) =
                    (self.role, self.key_format, self.codeword);
                Ok(AnySpec::Word(base.overridden_by(DesignSpec { core, ..DesignSpec::default() })))
            }
            AnySpec::Frame(base) => {
                let given = [
                    ("--arch", self.arch.is_some()),
                    ("--lanes", self.lanes.is_some()),
                    ("--key-format", self.key_format.is_some()),
                    ("--codeword", self.codeword.is_some()),
                ];
                refuse(
                    &given,
                    "is for word cores: drop it, and set a frame core's speed with --width",
                )?;
                let mut flags = FrameDesignSpec::default();
                (flags.core.name, flags.core.role) = (self.name.clone(), self.role);
                (flags.core.width, flags.core.cut_through) = (self.width, self.cut_through);
                flags.core.registers = self.registers;
                Ok(AnySpec::Frame(base.overridden_by(flags)))
            }
        }
    }
}
