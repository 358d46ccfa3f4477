//! The cores that are measured, and what each should reach on the HX8K.

use rmauth_golden::Keying::{self, Grain, Pads};
use rmauth_hdl::Role::{self, Tagger, Verifier};
use rmauth_hdl::{AnyDesign, DesignSpec, FrameDesignSpec};

use crate::Result;

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) design: AnyDesign,
    /// The least MHz, and the most cells without the harness.
    pub(crate) target: Option<(f64, Option<usize>)>,
}

pub(crate) fn all() -> Result<Vec<Case>> {
    Ok(vec![
        frames(Pads, 64, Tagger, Some((200.0, Some(3400))))?,
        frames(Pads, 64, Verifier, Some((200.0, Some(3700))))?,
        frames(Pads, 32, Tagger, None)?,
        frames(Pads, 8, Tagger, Some((200.0, Some(950))))?,
        frames(Pads, 8, Verifier, Some((200.0, Some(1150))))?,
        frames(Grain, 8, Tagger, Some((135.0, Some(1550))))?,
        frames(Grain, 8, Verifier, Some((135.0, Some(1750))))?,
        word("demo", 16, Some((200.0, Some(1300))))?,
        word("source64-tag32", 32, Some((220.0, Some(4300))))?,
        word("source64-tag32", 4, None)?,
        word("source64-tag32", 1, Some((180.0, Some(400))))?,
        word("source64-tag64", 4, Some((190.0, None)))?,
    ])
}

pub(crate) fn frame_spec(keying: Keying, width: usize, role: Role) -> FrameDesignSpec {
    let mut spec = FrameDesignSpec::default();
    (spec.scheme.keying, spec.core.width, spec.core.role) = (Some(keying), Some(width), Some(role));
    spec
}

fn frames(
    keying: Keying,
    width: usize,
    role: Role,
    target: Option<(f64, Option<usize>)>,
) -> Result<Case> {
    let design = frame_spec(keying, width, role).build()?.into();
    Ok(Case { name: format!("{keying}-{width} {role}"), design, target })
}

fn word(preset: &str, lanes: usize, target: Option<(f64, Option<usize>)>) -> Result<Case> {
    let mut spec = DesignSpec::preset(preset)?;
    spec.core.lanes = Some(lanes);
    Ok(Case { name: format!("{preset} lanes-{lanes}"), design: spec.build()?.into(), target })
}
