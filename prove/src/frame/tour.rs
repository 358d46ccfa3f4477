//! Plays one script with known values through the checks. It reaches the covers, and finds the
//! faults that need right tags.

use rmauth_hdl::FrameDesign;

use super::bench::{Bench, Pace};
use super::scenes::Scene;
use super::script::Script;
use crate::Property::{Cipher, Count, Handshake, Key, Order, Overflow, Progress, Replay, Verdict};
use crate::circuit::Circuit;
use crate::plan::CoverSpec;
use crate::symbolic::Formulas;
use crate::tour::Tour;
use crate::yosys::CORE;

#[rustfmt::skip]
pub(super) const COVERS: &[CoverSpec] = &[
    CoverSpec { name: "stall", summary: "a beat waits for tready and is then taken", guards: &[Handshake] },
    CoverSpec { name: "full", summary: "a stopped output stops the input, which then goes on", guards: &[Progress, Overflow, Order] },
    CoverSpec { name: "key_change", summary: "frames are taken under one key and then another", guards: &[Key] },
    CoverSpec { name: "verdicts", summary: "each of the four verdicts is given", guards: &[Verdict] },
    CoverSpec { name: "two_numbers", summary: "one number follows another under one key", guards: &[Replay, Count] },
    CoverSpec { name: "generator", summary: "the generator runs on past its initialisation", guards: &[Cipher] },
];

/// Each input of the core, and the input of the checks that decides it.
const INPUTS: [(&str, &str); 14] = [
    ("rst", "any_reset"),
    ("s_axis_key_tdata", "any_key_data"),
    ("s_axis_key_tlast", "any_key_last"),
    ("s_axis_key_tvalid", "any_key_valid"),
    ("s_axis_frame_tdata", "any_data"),
    ("s_axis_frame_tkeep", "any_keep"),
    ("s_axis_frame_tlast", "any_last"),
    ("s_axis_frame_tuser", "any_user"),
    ("s_axis_frame_tvalid", "any_valid"),
    ("s_axis_pad_tdata", "any_pad"),
    ("s_axis_pad_tuser", "any_pad_user"),
    ("s_axis_pad_tvalid", "any_pad_valid"),
    ("m_axis_frame_tready", "any_out_ready"),
    ("m_axis_number_tready", "any_request_ready"),
];

pub(super) fn tour(design: &FrameDesign, checks: &Circuit) -> Tour {
    // To the bench, the checks look like the bare core.
    let mut circuit = checks.clone();
    let outputs = checks.wires.keys().filter_map(|it| Some((it.strip_prefix(CORE)?, it.as_str())));
    for (port, wire) in outputs.chain(INPUTS) {
        circuit.wires.insert(port.into(), checks.wire(wire).into());
    }

    let mut script = Script::new(design, Formulas::new(Some(0)));
    script.play(Scene::Flood);
    script.play(Scene::Mixture);
    Bench::new(&circuit, script, Pace::STOPPING).watch(Tour::watched(checks))
}
