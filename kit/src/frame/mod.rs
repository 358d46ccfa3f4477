//! The kit of a frame core. Its figures come from a simulation of that very core.

mod noise;
mod pace;
mod rig;
mod timing;
mod vectors;

use minijinja::context;
use minijinja::value::merge_maps;
use rmauth_golden::Keying;
use rmauth_hdl::{FrameDesign, Hardware, Result};

use self::rig::Rig;
use self::vectors::Vectors;
use crate::layout::Parts;
use crate::template::{Sources, sources};

const TEMPLATES: Sources =
    sources!["bench.v", "datasheet.md", "header.h", "source.c", "grain.c", "pads.c"];

pub(crate) fn parts(design: &FrameDesign, core: &Hardware) -> Result<Parts> {
    let scheme = design.scheme();
    let lengths = pace::lengths(scheme.max_bytes());
    let vectors = Vectors::new(design, lengths[0])?;
    let mut rig = Rig::new(design, core)?;
    let trace = timing::record(&mut rig, core)?;
    let paces = lengths.iter().map(|&length| pace::measure(&mut rig, length));
    let facts = context! {
        paces => paces.collect::<Result<Vec<_>>>()?,
        burst => pace::BURST,
        megahertz => pace::megahertz(design.width()).to_string(),
        shown_bytes => timing::payload_length(&rig),
        scheme => scheme.to_string(),
        guarantee => scheme.guarantee(),
        weakness => scheme.weakness(),
        has_pads => scheme.keying() == Keying::Pads,
        max_bytes => scheme.max_bytes(),
        tag_bits => scheme.tag_bits(),
        tag_bytes => scheme.tag_bytes(),
        width => design.width(),
        is_cut_through => design.is_cut_through(),
        key => context! { width => 8 },
        key_beats => scheme.key_bytes(),
        bad_key_beats => 1,
    };
    let facts = merge_maps([facts, vectors.facts()]);
    Ok(Parts { templates: TEMPLATES, facts, trace, vectors: vectors.csv()? })
}
