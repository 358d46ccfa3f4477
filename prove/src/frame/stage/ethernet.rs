//! What the proofs know of the Ethernet stages' inside.

use rmauth_hdl::{FrameDesign, Role};

use super::{RULES, Stage, ethernet_runs};
use crate::Property::{Count, Delivery, Handshake, Key, Overflow, Progress, Stages};
use crate::plan::{CoverSpec, Lemma, Probes, Runs, Wires, verilog};

/// All that comes out of a verifier's FIFO.
const FIFO_OUTPUTS: Wires = &[
    "fifo.room",
    "fifo.empty",
    "fifo.m_frame_tvalid",
    "fifo.m_frame_tlast",
    "fifo.m_frame_tuser",
    "fifo.m_frame_tkeep",
    "fifo.m_frame_tdata",
];

/// What has no bearing on whether a beat or a key moves on.
const DETAILS: Wires =
    &["core_requesting", "core_in_frame", "has_first_number", "numbers.available"];
/// Without them, the offsets within a frame and the stages after the FIFO drop out.
const FILTER_INPUTS: Wires = &[
    "filter.beat_past_header",
    "filter.beat_differs",
    "filter.beat_lacks_header",
    "filter.s_frame_tuser",
    "interlock.busy",
    "misreports",
    "core_in_valid",
    "core_requesting",
];

const FIFO: Probes = &[
    ("push", "fifo.s_frame_tvalid"),
    ("room", "fifo.room"),
    ("empty", "fifo.empty"),
    ("fifo_valid", "fifo.m_frame_tvalid"),
    ("fifo_ready", "fifo.m_frame_tready"),
    ("fifo.written", "fifo.pointers_write"),
    ("fifo.read", "fifo.pointers_read"),
    ("fifo.has_beat", "fifo.pointers_any_left"),
    ("fifo.pop", "fifo.pointers_pop"),
];
const NUMBERS: Probes = &[
    ("has_number", "numbers.available"),
    ("count", "numbers.count"),
    ("turning", "numbers.turning"),
    ("wrapped", "numbers.carry"),
];

pub(super) fn stage(design: &FrameDesign) -> Stage {
    const COVERS: &[CoverSpec] = &[CoverSpec {
        name: "both_ways",
        summary: "frames pass the Ethernet stages to and from the core, under two keys",
        guards: &[Handshake, Stages, Key, Progress, Count, Overflow, Delivery],
    }];
    let steady = |property, wire, loose: &[Wires]| Lemma {
        wide: &["any_keep", "any_core_keep", "any_pad", "ports.core.fifo.m_frame_tdata"],
        ..Lemma::steady(property, wire, loose)
    };
    let shared = |loose: Wires| {
        vec![
            steady(Handshake, "broken_handshake", &[RULES]),
            steady(Stages, "broken_stages", &[RULES, loose, &["fill.position_passed"]]),
            Lemma::new(Key, "broken_key", &[loose]),
            Lemma::new(Progress, "lemma_output", &[RULES]),
            Lemma::new(Progress, "lemma_keys", &[loose, DETAILS]),
        ]
    };
    let played = design.clone();
    let runs: Option<Runs> =
        Some(Box::new(move |stage, _, deadline| ethernet_runs::try_all(&played, stage, deadline)));
    match design.role() {
        Role::Tagger => {
            let mut lemmas = shared(&[]);
            lemmas
                .push(Lemma { probes: NUMBERS, ..Lemma::new(Progress, "lemma_input", &[DETAILS]) });
            lemmas.push(Lemma {
                inductive: true,
                probes: NUMBERS,
                ..Lemma::new(Count, "lemma_count", &[])
            });
            Stage {
                name: "ethernet",
                sources: verilog![
                    "stage" / "ethernet.vh",
                    "stage" / "next_number.v",
                    "stage" / "ethernet_tagger.v"
                ]
                .into(),
                premises: &[Handshake, Key, Stages],
                // Frames of one beat may be under way, and each is filled.
                patience: 4 * 8 * 64 / design.width() + 30,
                lemmas,
                covers: COVERS,
                runs,
            }
        }
        Role::Verifier => {
            let mut lemmas = shared(FIFO_OUTPUTS);
            lemmas.push(Lemma::new(Progress, "lemma_input", &[FIFO_OUTPUTS]));
            lemmas.push(Lemma::new(Progress, "lemma_filter", &[FIFO_OUTPUTS, FILTER_INPUTS]));
            lemmas.push(Lemma {
                inductive: true,
                probes: FIFO,
                wide: &[
                    "fifo.written",
                    "fifo.read",
                    "first_word.waited",
                    "recovery.waited",
                    "any_keep",
                ],
                ..Lemma::new(
                    Overflow,
                    "lemma_overflow",
                    &[&["fifo.m_frame_tready", "filter.open", "impossible"]],
                )
            });
            lemmas.push(Lemma::new(Delivery, "broken_delivery", &[RULES]));
            Stage {
                name: "ethernet",
                sources: verilog!["stage" / "ethernet.vh", "stage" / "ethernet_verifier.v"].into(),
                premises: &[Handshake, Key, Stages, Overflow],
                // The addresses and the header are held, and then sent.
                patience: 2 * 8 * 16 / design.width() + 20,
                lemmas,
                covers: COVERS,
                runs,
            }
        }
    }
}
