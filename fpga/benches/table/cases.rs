//! The cores that are measured, and what each should reach.

use rmauth_golden::KeySource::{self, Ascon, Grain, Pads};
use rmauth_hdl::Role::{self, Tagger, Verifier};
use rmauth_hdl::{AnyDesign, DesignSpec, FrameDesignSpec};

use self::Bound::{Cells, EverySeed, Median};
use crate::Result;
use crate::platform::{ECP5_FAST, ECP5_SLOW, HX8K, Platform, UP5K};

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    /// The least MHz.
    Median(f64),
    EverySeed(f64),
    /// The most cells, without the harness.
    Cells(usize),
}

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) design: AnyDesign,
    /// Where it is placed, and its targets there.
    pub(crate) platforms: [(Platform, &'static [Bound]); 3],
}

pub(crate) fn all() -> Result<Vec<Case>> {
    let (slow, fast) = (&[Median(130.0)], &[Median(160.0)]);
    Ok(vec![
        frames(Ascon, 64, Tagger, &[Median(180.0), EverySeed(156.25), Cells(4900)], fast)?,
        frames(Ascon, 64, Verifier, &[Median(180.0), EverySeed(156.25), Cells(5300)], fast)?,
        frames(Ascon, 8, Tagger, &[], slow)?,
        frames(Ascon, 8, Verifier, &[], slow)?,
        ethernet("ethernet-10g", 64, Tagger, &[EverySeed(156.25)])?,
        ethernet("ethernet-10g", 64, Verifier, &[EverySeed(156.25)])?,
        ethernet("ethernet-1g", 8, Tagger, &[EverySeed(125.0)])?,
        ethernet("ethernet-1g", 8, Verifier, &[EverySeed(125.0)])?,
        frames(Pads, 64, Tagger, &[Median(200.0), Cells(3400)], fast)?,
        frames(Pads, 64, Verifier, &[Median(200.0), Cells(3700)], fast)?,
        frames(Pads, 32, Tagger, &[], &[])?,
        frames(Pads, 8, Tagger, &[Median(200.0), Cells(950)], &[])?,
        frames(Pads, 8, Verifier, &[Median(200.0), Cells(1150)], &[])?,
        frames(Grain, 8, Tagger, &[Median(135.0), Cells(1550)], slow)?,
        frames(Grain, 8, Verifier, &[Median(135.0), Cells(1750)], slow)?,
        word("demo", 16, &[Median(200.0), Cells(1300)])?,
        word("source64-tag32", 32, &[Median(220.0), Cells(4300)])?,
        word("source64-tag32", 4, &[])?,
        word("source64-tag32", 1, &[Median(180.0), Cells(400)])?,
        word("source64-tag64", 4, &[Median(190.0)])?,
    ])
}

pub(crate) fn frame_spec(source: KeySource, width: usize, role: Role) -> FrameDesignSpec {
    let mut spec = FrameDesignSpec::default();
    (spec.scheme, spec.core.width, spec.core.role) = (source.into(), Some(width), Some(role));
    spec
}

/// The widest cores are for 10 Gb/s, which takes an ECP5's fastest grade.
fn ecp5_for(width: usize) -> Platform {
    if width == 64 { ECP5_FAST } else { ECP5_SLOW }
}

fn frames(
    source: KeySource,
    width: usize,
    role: Role,
    on_hx8k: &'static [Bound],
    on_ecp5: &'static [Bound],
) -> Result<Case> {
    Ok(Case {
        name: format!("{source}-{width} {role}"),
        design: frame_spec(source, width, role).build()?.into(),
        platforms: [(HX8K, on_hx8k), (UP5K, &[]), (ecp5_for(width), on_ecp5)],
    })
}

fn ethernet(preset: &str, width: usize, role: Role, bounds: &'static [Bound]) -> Result<Case> {
    let mut spec = frame_spec(Ascon, width, role);
    spec.scheme.ethernet = Some(true);
    Ok(Case {
        name: format!("{preset} {role}"),
        design: spec.build()?.into(),
        platforms: [(HX8K, bounds), (UP5K, &[]), (ecp5_for(width), bounds)],
    })
}

fn word(preset: &str, lanes: usize, on_hx8k: &'static [Bound]) -> Result<Case> {
    let mut spec = DesignSpec::preset(preset)?;
    spec.core.lanes = Some(lanes);
    Ok(Case {
        name: format!("{preset} lanes-{lanes}"),
        design: spec.build()?.into(),
        platforms: [(HX8K, on_hx8k), (UP5K, &[]), (ECP5_SLOW, &[])],
    })
}
