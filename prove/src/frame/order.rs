//! The lemmas of `order`: one for each part of the payload's way through a core.

use rmauth_hdl::{FrameDesign, Role};

use super::buffers;
use super::lemmas::{BYTES, FRAME_LENGTH, FRESHNESS, ROOM, keys};
use crate::Property::Order;
use crate::plan::{Lemma, Probes, Wires};

const PATH: Probes = &[
    ("shown", "beat_delay.beats_valid"),
    ("shown_last", "beat_delay.beats_last"),
    ("shown_data", "beat_delay.beats_data"),
    ("order_delay.delayed", "beat_delay.valids"),
    ("push_last", "fifo.s_frame_tlast"),
    ("push_user", "fifo.s_frame_tuser"),
    ("push_data", "fifo.s_frame_tdata"),
    ("order_fifo.row", "fifo.ram_memory_rows any_address"),
    ("order_fifo.stored", "fifo.ram_memory_rows any_row"),
    ("order_fifo.first_read", "fifo.ram_memory"),
    ("order_fifo.last_read", "fifo.ram_row_0"),
];
const KEEP: Probes =
    &[("shown_keep", "beat_delay.beats_keep"), ("push_keep", "fifo.s_frame_tkeep")];
const EXCESS: Probes = &[("order_delay.is_excess", "length_check.too_long")];

/// Without them, the hash, the keying and the checks drop out.
const CONTENTS: Wires = &[
    "beat_delay.beats_data",
    "tag_append.digest_value",
    "tag_append.pad",
    "verdict.pad_missing",
    "verdict.tag_differs",
];
/// Pipelines, which an induction sees through, and whose every state the engine would visit.
const PIPELINES: Wires = &[
    "any_keep",
    "order_delay.stage[0].q",
    "order_delay.judged",
    "ports.core.beat_delay.beats_data",
    "ports.core.beat_delay.valids",
    "ports.core.beat_delay.line_read_row",
    "ports.core.hash.finished",
    "ports.core.tag_append.digest_value",
    "ports.core.tag_append.pad",
    "ports.core.tag_append.good",
    "ports.core.tag_append.bad",
];
/// All that reaches the FIFO's output but the one row that is followed.
const FIFO_INPUTS: Wires = &[
    "fifo.s_frame_tvalid",
    "fifo.s_frame_tlast",
    "fifo.s_frame_tuser",
    "fifo.s_frame_tkeep",
    "fifo.s_frame_tdata",
    "fifo.ram_memory_rows other_rows",
];
const COUNTS: Wires =
    &["written", "read", "order_fifo.row", "order_fifo.queued", "order_fifo.unfinished"];

/// They take it that the FIFO does not overflow.
pub(super) fn lemmas(design: &FrameDesign) -> [Lemma; 4] {
    let only_if = |condition: bool, probes: Probes| if condition { probes } else { &[] };
    // What may follow a payload's last beat: the tag, or the wait for a serial verdict.
    let after_payload = match design.role() {
        Role::Tagger => design.scheme().tag_bits().div_ceil(design.width()),
        Role::Verifier if design.has_mark_in_ram() => 12,
        Role::Verifier => 0,
    };
    let in_fifo = |wire, cycles| Lemma {
        inductive: true,
        cycles,
        wide: COUNTS,
        ..Lemma::new(Order, wire, &[FIFO_INPUTS])
    };
    [
        Lemma { probes: PATH, ..Lemma::new(Order, "lemma_order_intake", &[keys(design), ROOM]) },
        Lemma {
            inductive: true,
            cycles: 18 + after_payload,
            probes: only_if(buffers(design), EXCESS),
            wide: PIPELINES,
            ..Lemma::new(
                Order,
                "lemma_order_delay",
                &[keys(design), FRAME_LENGTH, ROOM, CONTENTS, BYTES, FRESHNESS],
            )
        },
        in_fifo("lemma_order_counts", 10),
        Lemma { probes: only_if(design.width() > 8, KEEP), ..in_fifo("lemma_order_fifo", 2) },
    ]
}
