//! The description of a frame core.

use std::fmt;

use rmauth_golden::{FrameScheme, FrameSpec, Keying};
use serde::{Deserialize, Serialize};

use super::choices::Role;
use crate::error::{Error, Result};
use crate::name;

const DEFAULT_WIDTH: usize = 8;

/// A frame core as flags and files give it: unchecked, and perhaps incomplete.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameDesignSpec {
    /// What the two ends of the link share.
    pub scheme: FrameSpec,
    /// What is this end's own.
    pub core: FrameCoreSpec,
}

/// The options of a frame core. Each has a default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FrameCoreSpec {
    /// The module's name; by default `rmauth_core`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// By default `tagger`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    /// The bits in a beat; by default 8.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<usize>,
    /// Whether a verifier lets a payload out before its verdict; by default not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_through: Option<bool>,
    /// Whether AXI4-Lite registers take the place of the key port; by default not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub registers: Option<bool>,
}

impl FrameDesignSpec {
    /// Takes each field that `other` sets.
    #[must_use]
    pub fn overridden_by(self, other: Self) -> Self {
        let (ours, theirs) = (self.core, other.core);
        // A saved verifier's tagger is one flag away.
        let saved_cut_through = ours.cut_through.filter(|_| theirs.role != Some(Role::Tagger));
        let core = FrameCoreSpec {
            name: theirs.name.or(ours.name),
            role: theirs.role.or(ours.role),
            width: theirs.width.or(ours.width),
            cut_through: theirs.cut_through.or(saved_cut_through),
            registers: theirs.registers.or(ours.registers),
        };
        Self { scheme: self.scheme.overridden_by(other.scheme), core }
    }

    /// Checks the fields and makes the design.
    pub fn build(&self) -> Result<FrameDesign> {
        let design = FrameDesign {
            scheme: self.scheme.build()?,
            name: self.core.name.clone().unwrap_or_else(|| name::DEFAULT.into()),
            role: self.core.role.unwrap_or(Role::Tagger),
            width: self.core.width.unwrap_or(DEFAULT_WIDTH),
            cut_through: self.core.cut_through.unwrap_or(false),
            registers: self.core.registers.unwrap_or(false),
        };
        name::check_for_frames(&design.name, design.scheme.is_ethernet(), design.registers)?;
        design.check_width()?;
        design.check_cut_through()?;
        Ok(design)
    }
}

/// A frame scheme and the options of one end of its link. [`FrameDesignSpec::build`] makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameDesign {
    scheme: FrameScheme,
    name: String,
    role: Role,
    width: usize,
    cut_through: bool,
    registers: bool,
}

impl FrameDesign {
    fn check_width(&self) -> Result<()> {
        let valid = match (self.scheme.keying(), self.width) {
            (Keying::Pads, 8 | 16 | 32 | 64) | (Keying::Grain, 8 | 16) => return Ok(()),
            (Keying::Pads, _) => "use 8, 16, 32 or 64 bits",
            (Keying::Grain, 32 | 64) => {
                "Grain gives at most 16 key bits a clock, so use --width 8 or 16, or --frames ascon \
                 or --frames pads"
            }
            (Keying::Grain, _) => "use 8 or 16 bits",
        };
        Err(Error::Unsupported(format!("width = {} is not valid: {valid}", self.width)))
    }

    fn check_cut_through(&self) -> Result<()> {
        let conflict = if !self.cut_through {
            return Ok(());
        } else if self.scheme.is_ethernet() {
            "an Ethernet verifier holds each frame until its verdict: drop --cut-through or --ethernet"
        } else if self.registers {
            "the limit of --registers must be able to hold a frame back: drop --cut-through or \
             --registers"
        } else if self.role == Role::Tagger {
            "a tagger never holds a frame back: --cut-through needs --role verifier"
        } else {
            return Ok(());
        };
        Err(Error::Unsupported(conflict.into()))
    }

    /// What the two ends of the link share.
    pub fn scheme(&self) -> &FrameScheme {
        &self.scheme
    }

    /// The core's module name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Tagger or verifier.
    pub fn role(&self) -> Role {
        self.role
    }

    /// The bits in a beat.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether it is a verifier that lets a payload out before its verdict.
    pub fn is_cut_through(&self) -> bool {
        self.cut_through
    }

    /// Whether AXI4-Lite registers take the place of the key port.
    pub fn has_registers(&self) -> bool {
        self.registers
    }

    /// For a design with registers, the core inside them.
    pub fn inside_registers(&self) -> Option<Self> {
        self.registers.then(|| Self { registers: false, ..self.clone() })
    }

    /// For an Ethernet design, the same with [`FrameScheme::inside_ethernet`].
    pub fn inside_ethernet(&self) -> Option<Self> {
        Some(Self { scheme: self.scheme.inside_ethernet()?, ..self.clone() })
    }

    /// For an Ascon design, the same with [`FrameScheme::inside_ascon`].
    pub fn inside_ascon(&self) -> Option<Self> {
        Some(Self { scheme: self.scheme.inside_ascon()?, ..self.clone() })
    }

    /// The description from which [`FrameDesignSpec::build`] makes this design again.
    pub fn spec(&self) -> FrameDesignSpec {
        let core = FrameCoreSpec {
            name: Some(self.name.clone()),
            role: Some(self.role),
            width: Some(self.width),
            cut_through: Some(self.cut_through),
            registers: self.registers.then_some(true),
        };
        FrameDesignSpec { scheme: self.scheme.spec(), core }
    }

    /// The command-line flags that make this design.
    pub fn flags(&self) -> String {
        let Self { scheme, name, role, width, cut_through, registers } = self;
        let optional = [
            (scheme.is_ethernet(), " --ethernet".into()),
            (*role != Role::Tagger, format!(" --role {role}")),
            (*cut_through, " --cut-through".into()),
            (*registers, " --registers".into()),
            (name != name::DEFAULT, format!(" --name {name}")),
        ];
        let optional: String = optional.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        let (keying, max_bytes, l) = (scheme.key_source(), scheme.max_bytes(), scheme.tag_bits());
        format!("--frames {keying} --max-bytes {max_bytes} -l {l} --width {width}{optional}")
    }
}

/// The core's options in a few words, such as `frame tagger, 64 bits a clock`.
impl fmt::Display for FrameDesign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match (self.role, self.cut_through) {
            (Role::Tagger, _) => "frame tagger",
            (Role::Verifier, false) => "buffering frame verifier",
            (Role::Verifier, true) => "cut-through frame verifier",
        };
        let registers = if self.registers { " with registers" } else { "" };
        write!(f, "{kind}{registers}, {} bits a clock", self.width)
    }
}
