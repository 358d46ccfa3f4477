//! A word core's design before it is checked.

use rmauth_golden::SchemeSpec;
use serde::{Deserialize, Serialize};

use super::choices::{Architecture, KeyFormat, Role};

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
}
