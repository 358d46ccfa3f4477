//! The options that a core's ports give away.

use rmauth_hdl::{AnyDesign, CoreSpec, FrameCoreSpec, FrameDesign, KeyFormat, Role};

use super::dump::{Variable, width};

fn has(scope: &[Variable], stream: &str) -> bool {
    ["tdata", "tvalid"].iter().any(|end| width(scope, &format!("{stream}_{end}")) > 0)
}

pub(super) fn word_core(scope: &[Variable]) -> CoreSpec {
    // With one-bit positions the source has a single bit too.
    let is_mask = width(scope, "s_axis_key_tdata") == 1 && width(scope, "s_axis_source_tdata") > 1;
    let is_verifier = has(scope, "m_axis_verdict") && !has(scope, "m_axis_tag");
    let mut core = CoreSpec::default();
    core.role = is_verifier.then_some(Role::Verifier);
    core.key_format = is_mask.then_some(KeyFormat::Mask);
    core.codeword = Some(has(scope, "m_axis_codeword"));
    core
}

fn has_registers(scope: &[Variable]) -> bool {
    ["s_axil_awvalid", "s_axil_rdata"].iter().any(|port| width(scope, port) > 0)
}

fn frame_role(scope: &[Variable]) -> Role {
    let verdicts = ["frame_authentic", "frame_forged", "accepted_number"];
    if verdicts.iter().any(|port| width(scope, port) > 0) { Role::Verifier } else { Role::Tagger }
}

pub(super) fn frame_core(scope: &[Variable]) -> FrameCoreSpec {
    let mut core = FrameCoreSpec::default();
    core.role = Some(frame_role(scope));
    core.registers = has_registers(scope).then_some(true);
    core.width = Some(width(scope, "s_axis_frame_tdata")).filter(|&bits| bits > 0);
    core
}

/// A core with more ports than the design's would be sampled without complaint, and then blamed.
pub(super) fn contradiction(scope: &[Variable], design: &AnyDesign) -> Option<&'static str> {
    match (design, has(scope, "s_axis_frame")) {
        (AnyDesign::Word(_), false) => None,
        (AnyDesign::Word(_), true) => (!has(scope, "s_axis_source"))
            .then_some("is a frame core: give its scheme with --frames"),
        (AnyDesign::Frame(_), false) => Some("is a word core: drop --frames, and give its scheme"),
        (AnyDesign::Frame(design), true) => frame_contradiction(scope, design),
    }
}

fn frame_contradiction(scope: &[Variable], design: &FrameDesign) -> Option<&'static str> {
    let (scheme, is_verifier) = (design.scheme(), frame_role(scope) == Role::Verifier);
    let (has_pads, is_ethernet) = (has(scope, "m_axis_number"), width(scope, "frame_unsealed") > 0);
    let contradictions = [
        (has_pads && !scheme.needs_pads(), "asks for pads: use --frames pads"),
        (
            !has_pads && !has(scope, "s_axis_pad") && scheme.needs_pads(),
            "has no pad ports: use --frames ascon or --frames grain",
        ),
        (
            is_verifier && design.role() == Role::Tagger,
            "is a verifier, but this design is a tagger: add --role verifier",
        ),
        (is_ethernet && !scheme.is_ethernet(), "is an Ethernet verifier: add --ethernet"),
        (has_registers(scope) && !design.has_registers(), "has registers: add --registers"),
    ];
    contradictions.into_iter().find(|(applies, _)| *applies).map(|(_, why)| why)
}
