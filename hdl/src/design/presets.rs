//! The catalogue of named designs.

use rmauth_golden::Selection::{self, Independent, Subset};
use rmauth_golden::{KeySource, SchemeSpec};

use super::any::AnySpec;
use super::frame::FrameDesignSpec;
use super::spec::DesignSpec;
use crate::error::{Error, Result, excerpt};

/// A named design.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    /// What `--preset` takes.
    pub name: &'static str,
    /// What it is for.
    pub summary: &'static str,
    /// m, r, M and l.
    sizes: [usize; 4],
    selection: Selection,
}

const fn preset(
    name: &'static str,
    sizes: [usize; 4],
    selection: Selection,
    summary: &'static str,
) -> Preset {
    Preset { name, summary, sizes, selection }
}

const TABLE_TWO: &str = "a row of the paper's Table II";

const PRESETS: [Preset; 11] = [
    preset("source64-tag32", [64, 1, 64, 32], Independent, "64-bit sources"),
    preset(
        "source64-tag64",
        [64, 1, 64, 64],
        Independent,
        "64-bit sources, as strong as a 64-bit MAC",
    ),
    preset("source128-tag32", [128, 1, 128, 32], Independent, "128-bit sources"),
    preset(
        "source128-tag64",
        [128, 1, 128, 64],
        Independent,
        "128-bit sources, as strong as a 64-bit MAC",
    ),
    preset("demo", [6, 2, 21, 16], Subset, "the paper's pipeline, as `rmauth demo` builds it"),
    preset("paper-toy", [2, 1, 2, 1], Subset, "the paper's worked example, Table I"),
    preset("paper-m4", [4, 1, 4, 3], Subset, TABLE_TWO),
    preset("paper-m5", [5, 1, 4, 3], Subset, TABLE_TWO),
    preset("paper-m6", [6, 1, 4, 3], Subset, TABLE_TWO),
    preset("paper-m7", [7, 1, 4, 3], Subset, TABLE_TWO),
    preset("paper-m8", [8, 1, 4, 3], Subset, TABLE_TWO),
];

/// Every preset of a word core, the ones strong enough to use first.
pub fn presets() -> impl Iterator<Item = Preset> {
    PRESETS.into_iter()
}

impl DesignSpec {
    /// The word core's preset of this name.
    pub fn preset(name: &str) -> Result<Self> {
        let Some(preset) = presets().find(|it| it.name.eq_ignore_ascii_case(name.trim())) else {
            let valid = PRESETS.map(|it| it.name).join(", ");
            return Err(Error::Choice { token: excerpt(name), what: "a preset", valid });
        };
        let mut scheme = SchemeSpec::default();
        [scheme.m, scheme.r, scheme.source_bits, scheme.tag_bits] = preset.sizes.map(Some);
        scheme.selection = Some(preset.selection);
        Ok(Self { scheme, ..Self::default() })
    }
}

/// A name, the key source, whether it is for Ethernet, the width, and a summary.
const FRAME_PRESETS: [(&str, KeySource, bool, usize, &str); 4] = [
    ("ethernet-1g", KeySource::Ascon, true, 8, "gigabit Ethernet, at 125 MHz"),
    ("ethernet-10g", KeySource::Ascon, true, 64, "10 Gb/s Ethernet, at 156.25 MHz"),
    ("frames-1g", KeySource::Grain, false, 8, "a small core, from a 128-bit secret"),
    ("frames-10g", KeySource::Pads, false, 64, "10 Gb/s links, with one-time pads"),
];

/// The name and summary of every preset of a frame core.
pub fn frame_presets() -> impl Iterator<Item = (&'static str, &'static str)> {
    FRAME_PRESETS.into_iter().map(|(name, .., summary)| (name, summary))
}

impl AnySpec {
    /// The preset of this name, of either kind.
    pub fn preset(name: &str) -> Result<Self> {
        let found = FRAME_PRESETS.iter().find(|it| it.0.eq_ignore_ascii_case(name.trim()));
        let Some(&(_, key_source, ethernet, width, _)) = found else {
            return DesignSpec::preset(name).map(Self::Word).map_err(|_| {
                let names = frame_presets().map(|it| it.0).chain(presets().map(|it| it.name));
                let valid = names.collect::<Vec<_>>().join(", ");
                Error::Choice { token: excerpt(name), what: "a preset", valid }
            });
        };
        let mut spec = FrameDesignSpec { scheme: key_source.into(), ..FrameDesignSpec::default() };
        (spec.scheme.ethernet, spec.core.width) = (ethernet.then_some(true), Some(width));
        Ok(Self::Frame(spec))
    }
}
