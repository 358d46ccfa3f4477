//! What the proofs know of the register stage's inside.

use rmauth_hdl::{FrameDesign, Role};

use super::{RULES, Stage};
use crate::Property::{Bus, Handshake, Key, Limit, Progress, Secrecy, Stages, Verdict};
use crate::plan::{CoverSpec, Lemma, Probes, Wires, verilog};

const REGISTERS: Probes = &[
    ("stage_limit", "limit.limit_value"),
    ("stage_limit_low", "registers.new_limit_low"),
    ("stage_key_byte", "registers.m_key_tdata"),
];
const TX_LIMIT: Probes = &[("count", "limit.next_number_count")];
const RX_LIMIT: Probes = &[
    ("pending", "limit.pending_count"),
    ("released", "limit.released_count"),
    ("stale", "limit.stale_count"),
    ("uncounted", "limit.compared"),
    ("highest", "limit.limit_number"),
    ("key_under_way", "limit.change_under_way"),
    ("stage_in_frame", "limit.in_frame"),
    ("discarding", "limit.discarding"),
    ("skid_data", "limit.skid_data"),
    ("skid_user", "limit.skid_user"),
    ("skid_last", "limit.skid_last"),
    // A core of 8 bits has none.
    ("skid_keep", "limit.skid_keep"),
];
/// Only `secrecy` needs to know which bytes are secret.
const SECRETS: Wires = &["secret_strays"];
/// All that reaches the bus from the frames.
const FRAMES: Wires = &[
    "has_first_number",
    "core_in_valid",
    "limit.interlock.busy",
    "limit.limit_number",
    "limit.limit_waiting",
    "registers.change_under_way",
];
/// What is left to the inductions: timers, and the limit, of which one bit would pass for control.
const WIDE: Wires = &[
    "bus.write_time.waited",
    "bus.read_time.waited",
    "admission.waited",
    "release_time.waited",
    "limit",
    "limit_low",
    "stage_limit",
    "stage_limit_low",
    "next",
];
/// Without it, the numbers drop out.
const COMPARISON: Wires = &["limit.gate.open"];

pub(super) fn stage(design: &FrameDesign) -> Stage {
    let induction = |property, wire, cycles, probes, loose| Lemma {
        inductive: true,
        cycles,
        probes,
        wide: WIDE,
        ..Lemma::new(property, wire, loose)
    };
    let mut lemmas = vec![
        induction(Bus, "lemma_bus", 8, REGISTERS, &[SECRETS, FRAMES]),
        induction(Secrecy, "lemma_secrecy", 4, REGISTERS, &[]),
    ];
    let (sources, premises): (&[_], &[_]) = match design.role() {
        Role::Tagger => {
            lemmas.extend([
                induction(Limit, "lemma_limit", 12, TX_LIMIT, &[SECRETS]),
                Lemma::steady(Stages, "lemma_wires", &[RULES]),
                Lemma::new(Stages, "lemma_beats", &[RULES, COMPARISON]),
                Lemma::new(Key, "broken_key", &[SECRETS]),
                Lemma::new(Progress, "broken_progress", &[SECRETS]),
            ]);
            let sources = verilog!["stage" / "next_number.v", "stage" / "registers_tagger.v"];
            (sources, &[Handshake, Key, Stages, Bus])
        }
        Role::Verifier => {
            let probes = &RX_LIMIT[..RX_LIMIT.len() - usize::from(design.width() == 8)];
            lemmas.extend([
                induction(Limit, "lemma_limit", 10, probes, &[SECRETS]),
                Lemma {
                    probes: &RX_LIMIT[..1],
                    ..Lemma::steady(Stages, "broken_stages", &[RULES])
                },
                Lemma::steady(Handshake, "broken_handshake", &[RULES]),
                Lemma::new(Progress, "broken_progress", &[RULES]),
            ]);
            (verilog!["stage" / "registers_verifier.v"], &[Handshake, Key, Stages, Bus, Verdict])
        }
    };
    Stage {
        name: "registers",
        sources: [verilog!["stage" / "bus.v", "stage" / "registers.vh"], sources].concat(),
        premises,
        patience: 16,
        lemmas,
        covers: &[CoverSpec {
            name: "limit",
            summary: "a key is written, and a frame waits until LIMIT is raised",
            guards: &[Bus, Secrecy, Limit, Stages, Key, Progress, Handshake],
        }],
        runs: None,
    }
}
