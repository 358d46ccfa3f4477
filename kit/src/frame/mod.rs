//! The kit of a frame core. Its figures come from a simulation of that very core.

mod flow;
mod noise;
mod rate;
mod registers;
mod rig;
mod timing;
mod vectors;

use minijinja::value::merge_maps;
use minijinja::{Value, context};
use rmauth_golden::FrameScheme;
use rmauth_hdl::{FrameDesign, Hardware, Result};

use self::rig::Rig;
use self::vectors::Vectors;
use crate::layout::Parts;
use crate::template::{Sources, sources};

/// Each key source has its C in the template of its name.
const TEMPLATES: Sources = sources![
    "bench.v",
    "bench/pad_store.v",
    "bench/processor.v",
    "bench/vectors.v",
    "c/ascon.c",
    "c/ethernet.c",
    "c/grain.c",
    "c/long_key.c",
    "c/pads.c",
    "c/plain.c",
    "c/toeplitz.c",
    "datasheet.md",
    "datasheet/bytes.md",
    "datasheet/flow.md",
    "datasheet/registers.md",
    "dissector.lua",
    "driver.c",
    "driver.h",
    "header.h",
    "source.c"
];

pub(crate) fn parts(design: &FrameDesign, core: &Hardware) -> Result<Parts> {
    let (name, scheme) = (design.name(), design.scheme());
    let lengths = rate::lengths(scheme);
    let vectors = Vectors::new(design, lengths[0])?;
    let mut rig = Rig::new(design, core)?;
    let trace = timing::record(&mut rig, core)?;
    let rates = lengths.iter().map(|&length| rate::measure(&mut rig, length));
    let simulated = context! {
        rates => rates.collect::<Result<Vec<_>>>()?,
        key_latency => rig.key.latency(),
        flow => flow::facts(&mut rig)?,
    };
    let core_facts = context! {
        width => design.width(),
        is_cut_through => design.is_cut_through(),
        registers => registers::facts(design),
        burst => rate::BURST,
        megahertz => rate::megahertz(design.width()).to_string(),
        shown_bytes => timing::payload_length(design),
    };

    let mut extras = Vec::new();
    if scheme.is_ethernet() {
        extras.push(("rmauth.lua".into(), "dissector.lua"));
    }
    if design.has_registers() {
        extras.push((format!("{name}_driver.h"), "driver.h"));
        extras.push((format!("{name}_driver.c"), "driver.c"));
    }
    let facts = merge_maps([scheme_facts(scheme), core_facts, simulated, vectors.facts()]);
    Ok(Parts { templates: TEMPLATES, facts, trace, vectors: vectors.csv()?, extras })
}

fn scheme_facts(scheme: &FrameScheme) -> Value {
    context! {
        scheme => scheme.to_string(),
        guarantee => scheme.guarantee(),
        weakness => scheme.weakness(),
        key_source => scheme.key_source().to_string(),
        needs_pads => scheme.needs_pads(),
        is_ethernet => scheme.is_ethernet(),
        ethernet => context! {
            marker => FrameScheme::ETHERNET_MARKER.map(|byte| format!("{byte:02X}")),
            marker_at => FrameScheme::ETHERNET_ADDRESS_BYTES,
            shortest => FrameScheme::SHORTEST_ETHERNET_FRAME,
            wire_overhead => rate::WIRE_OVERHEAD,
        },
        max_bytes => scheme.max_bytes(),
        added_bytes => scheme.added_bytes(),
        tag_bits => scheme.tag_bits(),
        tag_bytes => scheme.tag_bytes(),
        key => context! { width => 8 },
        key_beats => scheme.key_bytes(),
        bad_key_beats => 1,
    }
}
