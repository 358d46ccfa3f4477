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
        };
        name::check_for_frames(&design.name)?;
        let FrameDesign { scheme, role, width, cut_through, .. } = &design;
        Err(Error::Unsupported(match (scheme.keying(), width) {
            (Keying::Grain, 32 | 64) => format!(
                "width = {width} is not valid: Grain gives at most 16 key bits a clock, so use \
                 --width 8 or 16, or --frames pads"
            ),
            (_, 8 | 16 | 32 | 64) if *cut_through && *role == Role::Tagger => {
                "a tagger never holds a frame back: --cut-through needs --role verifier".into()
            }
            (_, 8 | 16 | 32 | 64) => return Ok(design),
            (Keying::Pads, _) => format!("width = {width} is not valid: use 8, 16, 32 or 64 bits"),
            (Keying::Grain, _) => format!("width = {width} is not valid: use 8 or 16 bits"),
        }))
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
}

impl FrameDesign {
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

    /// The description from which [`FrameDesignSpec::build`] makes this design again.
    pub fn spec(&self) -> FrameDesignSpec {
        let core = FrameCoreSpec {
            name: Some(self.name.clone()),
            role: Some(self.role),
            width: Some(self.width),
            cut_through: Some(self.cut_through),
        };
        FrameDesignSpec { scheme: self.scheme.spec(), core }
    }

    /// The command-line flags that make this design.
    pub fn flags(&self) -> String {
        let Self { scheme, name, role, width, cut_through } = self;
        let optional = [
            (*role != Role::Tagger, format!(" --role {role}")),
            (*cut_through, " --cut-through".into()),
            (name != name::DEFAULT, format!(" --name {name}")),
        ];
        let optional: String = optional.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        let (keying, max_bytes, l) = (scheme.keying(), scheme.max_bytes(), scheme.tag_bits());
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
        write!(f, "{kind}, {} bits a clock", self.width)
    }
}
