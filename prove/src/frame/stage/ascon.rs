//! What the proofs know of the Ascon stage's inside.

use super::Stage;
use crate::Property::{Cipher, Handshake, Key, Keystream, Progress, Stages};
use crate::plan::{CoverSpec, Lemma, Probes, Wires, verilog};

/// The lengths of the core's key, in the checks and in the stage. Only `key` depends on them.
const LENGTHS: Wires = &["core_key_rules.key_bytes", "ascon.key_expander.key_bytes_count"];
/// Only `key` depends on the rules for the core's status pins.
const STATUS: Wires = &["core_key_rules.bad_status"];
/// Without them, the permutation and the pads drop out.
const TIMING: Wires = &["ascon.keystream.ready", "core_request_ready", "core_pad_valid"];
/// Without them, the rounds drop out.
const BLOCK: Wires = &["ascon.keystream.permutation.block"];
/// All that reaches the permutation from the rest of the stage.
const INPUTS: Wires = &[
    "ascon.keystream.permutation.restart",
    "ascon.keystream.permutation.advance",
    "ascon.keystream.permutation.secret",
    "ascon.keystream.permutation.nonce",
];

const PERMUTATION: Probes = &[
    ("loads", "ascon.keystream.permutation.loads"),
    ("has_result", "ascon.keystream.permutation.ready"),
    ("secret", "ascon.keystream.permutation.secret"),
    ("nonce", "ascon.keystream.permutation.nonce"),
    ("block", "ascon.keystream.permutation.block"),
    ("permutation.x0", "ascon.keystream.permutation.x_0"),
    ("permutation.x1", "ascon.keystream.permutation.x_1"),
    ("permutation.x2", "ascon.keystream.permutation.x_2"),
    ("permutation.x3", "ascon.keystream.permutation.x_3"),
    ("permutation.x4", "ascon.keystream.permutation.x_4"),
];
const KEYSTREAM: Probes = &[
    ("keystream.held", "ascon.keystream.block"),
    ("keystream.place", "ascon.key_expander.block_bytes_count"),
    ("keystream.count", "ascon.keystream.count"),
    ("keystream.counting", "ascon.keystream.counting"),
    ("keystream.fetched", "ascon.keystream.fetched"),
    ("keystream.has_pads", "ascon.pad_lookup.has_pads"),
    ("keystream.wants_odd", "ascon.pad_lookup.wants_odd"),
    ("keystream.awaits_pad_block", "ascon.pad_lookup.fetching"),
    ("keystream.answering", "ascon.pad_lookup.answering"),
    ("keystream.awaits_key_block", "ascon.key_expander.fetch"),
];

pub(super) fn stage() -> Stage {
    // Their values go to the induction, which leaves control far fewer states.
    let counters = &[
        "core_key_rules.key_bytes",
        "ports.core.ascon.key_expander.key_bytes_count",
        "ports.core.ascon.key_expander.block_bytes_count",
        "ports.core.ascon.keystream.permutation.round",
        "keystream.blocks",
        "keystream.block_bytes",
        "keystream.spent",
        "block",
    ];
    Stage {
        name: "ascon",
        sources: verilog!["stage" / "permutation.v", "stage" / "keystream.v", "stage" / "ascon.v"]
            .into(),
        premises: &[Handshake, Key, Stages],
        // A seek, behind a block that is under way.
        patience: 64,
        lemmas: vec![
            Lemma {
                inductive: true,
                cycles: 3,
                wide: counters,
                ..Lemma::new(Stages, "broken_stages", &[BLOCK])
            },
            Lemma::new(Key, "broken_key", &[TIMING]),
            Lemma::new(Progress, "lemma_pads", &[LENGTHS, STATUS]),
            Lemma::new(Progress, "lemma_keys", &[LENGTHS, STATUS]),
            Lemma {
                inductive: true,
                cycles: 2,
                probes: PERMUTATION,
                wide: &["secret", "nonce"],
                ..Lemma::new(Cipher, "broken_cipher", &[INPUTS])
            },
            Lemma {
                inductive: true,
                cycles: 7,
                probes: KEYSTREAM,
                wide: &counters[LENGTHS.len()..],
                ..Lemma::new(Keystream, "lemma_keystream", &[LENGTHS, STATUS, BLOCK])
            },
            Lemma {
                inductive: true,
                // A carry takes a cycle for each segment of the count.
                cycles: 11,
                probes: PERMUTATION,
                wide: &counters[LENGTHS.len()..],
                ..Lemma::new(Keystream, "lemma_block_count", &[LENGTHS, STATUS, BLOCK])
            },
        ],
        runs: None,
        covers: &[CoverSpec {
            name: "pads",
            summary: "a short key is expanded, and pads are answered under it",
            guards: &[Stages, Key, Progress, Cipher, Keystream],
        }],
    }
}
