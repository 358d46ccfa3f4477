//! A design before it is checked.

use rmauth_golden::{Scheme, SchemeSpec, Selection};
use serde::{Deserialize, Serialize};

use super::{Architecture, Design, KeyFormat, Role};
use crate::error::{Error, Result};
use crate::name;

pub(super) const DEFAULT_NAME: &str = "rmauth_core";
/// Up to here a whole codeword, or a mask, is of a size that hardware can hold.
const MAX_SHORT_POSITION_BITS: usize = 12;

/// A design as flags and files give it: unchecked, and perhaps incomplete.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct DesignSpec {
    /// What the core computes.
    pub scheme: SchemeSpec,
    /// How it does so.
    pub core: CoreSpec,
}

/// The options of a core. Each has a default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CoreSpec {
    /// The module's name; by default `rmauth_core`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// By default `pipeline` up to m = 12, and `direct` above.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arch: Option<Architecture>,
    /// Tag bits computed each clock; by default all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lanes: Option<usize>,
    /// By default `tagger`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    /// By default `positions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key_format: Option<KeyFormat>,
    /// Whether the codeword comes out too; by default not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub codeword: Option<bool>,
}

impl DesignSpec {
    /// Takes each field that `other` sets.
    #[must_use]
    pub fn overridden_by(self, other: Self) -> Self {
        let (ours, theirs) = (self.core, other.core);
        let core = CoreSpec {
            name: theirs.name.or(ours.name),
            arch: theirs.arch.or(ours.arch),
            lanes: theirs.lanes.or(ours.lanes),
            role: theirs.role.or(ours.role),
            key_format: theirs.key_format.or(ours.key_format),
            codeword: theirs.codeword.or(ours.codeword),
        };
        Self { scheme: self.scheme.overridden_by(other.scheme), core }
    }

    /// Checks the fields and makes the design.
    pub fn build(&self) -> Result<Design> {
        let (scheme, core) = (self.scheme.build()?, &self.core);
        let fitting = if is_short(&scheme) { Architecture::Pipeline } else { Architecture::Direct };
        let design = Design {
            name: core.name.clone().unwrap_or_else(|| DEFAULT_NAME.into()),
            architecture: core.arch.unwrap_or(fitting),
            lanes: core.lanes.unwrap_or(scheme.tag_bits()),
            role: core.role.unwrap_or(Role::Tagger),
            key_format: core.key_format.unwrap_or(KeyFormat::Positions),
            codeword: core.codeword.unwrap_or(false),
            scheme,
            latency: Default::default(),
        };
        name::check(&design.name)?;
        conflict(&design).map_or(Ok(design), |why| Err(Error::Unsupported(why)))
    }
}

fn is_short(scheme: &Scheme) -> bool {
    scheme.code().position_bits() <= MAX_SHORT_POSITION_BITS
}

fn conflict(design: &Design) -> Option<String> {
    let Design { scheme, lanes, .. } = design;
    let (tag_bits, is_mask) = (scheme.tag_bits(), design.key_format == KeyFormat::Mask);
    let limit = format!("m <= {MAX_SHORT_POSITION_BITS} (n <= {})", 1 << MAX_SHORT_POSITION_BITS);
    Some(if !(1..=tag_bits).contains(lanes) {
        format!("lanes = {lanes} is not valid: use 1 to {tag_bits}, the number of tag bits")
    } else if design.architecture == Architecture::Pipeline && !is_short(scheme) {
        format!("the pipeline holds a whole codeword, so it needs {limit}: use --arch direct")
    } else if design.codeword && design.architecture == Architecture::Direct {
        format!(
            "a direct core never forms the codeword: --codeword needs --arch pipeline and {limit}"
        )
    } else if is_mask && !is_short(scheme) {
        format!(
            "a mask has a bit for every position, so it needs {limit}: use --key-format positions"
        )
    } else if is_mask && scheme.selection() == Selection::Independent {
        "a mask cannot show the order or the repeats of independent positions: \
         use --key-format positions, or --selection subset"
            .into()
    } else {
        return None;
    })
}
