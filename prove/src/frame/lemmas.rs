//! All that the proofs know of a frame core's inside. A wire that is left to the solver can only
//! make a proof fail, so if this is out of date, nothing false is proved.

use rmauth_hdl::FrameDesign;

use super::buffers;
use crate::Property::{Cipher, Count, Handshake, Key, Progress, Replay, Verdict};
use crate::plan::Lemma;

type Wires = &'static [&'static str];

/// Long counters, whose every value the engine would visit.
const KEY_LENGTH: Wires = &["key_loader.secret_bytes_count"];
const FRAME_LENGTH: Wires = &["length_check.full_beats_count"];
/// Without it, the queue drops out.
const QUEUE: Wires = &["fifo.room"];
/// What makes a frame good or bad.
const FINDINGS: Wires = &["length_check.beats_bad_next", "verdict.pad_missing"];
const PACKING: Wires = &["number_capture.keep_check_kept", "length_check.beats_keep"];
/// What a serial judge compares. Without it, the hash and the rings drop out.
const BYTES: Wires = &["tag_check.unmasked", "tag_check.difference_d"];
const ORDER: Wires = &["replay_check.ahead"];
const BANKS: &[(&str, &str)] =
    &[("banks", "replay_check.banks_rows"), ("bank", "replay_check.bank")];
const BUFFER: &[(&str, &str)] = &[
    ("buffer.gauged", "length_check.full_beats_count"),
    ("buffer.too_long", "length_check.too_long"),
    ("buffer.clearing", "length_check.clearing"),
    ("buffer.entering", "beat_delay.enters"),
    ("buffer.enters_last", "beat_delay.beats_last"),
    ("buffer.transit", "beat_delay.valids"),
    ("buffer.leaves_last", "beat_delay.m_frame_tlast"),
    ("buffer.written", "fifo.pointers_write"),
    ("buffer.not_released", "fifo.pointers_commit_n"),
    ("buffer.releasing", "fifo.pointers_committing"),
    ("buffer.rewinding", "fifo.pointers_dropping"),
];

const CIPHER: &[(&str, &str)] = &[
    ("cipher.s", "keying.cipher.s"),
    ("cipher.b", "keying.cipher.b"),
    ("cipher.y", "keying.cipher.y"),
    ("cipher.lower_secret", "keying.cipher.lower_secret"),
    ("cipher.upper_secret", "keying.cipher.upper_secret"),
    ("cipher.run", "keying.cipher.run"),
    ("cipher.load", "keying.cipher.load"),
];
/// All that reaches the generator from the rest of the core.
const INPUTS: Wires = &[
    "keying.key_start",
    "keying.s_number_tvalid",
    "keying.beats_hash_next",
    "keying.beats_close_next",
    "keying.cipher.lower_secret",
    "keying.cipher.upper_secret",
    "keying.cipher.link_id",
    "keying.cipher.number",
];

pub(super) fn of(design: &FrameDesign) -> Vec<Lemma> {
    let lemma = |property, wire, loose: &[Wires]| Lemma {
        property,
        wire,
        loose: loose.concat(),
        wide: &[],
        probes: &[],
        inductive: false,
    };
    let output: Wires = &["fifo.pointers_any_left", "fifo.ram_memory"];
    let mut lemmas = vec![
        lemma(Handshake, "broken_handshake", &[KEY_LENGTH, FRAME_LENGTH, QUEUE, output]),
        Lemma {
            probes: &[("room", "fifo.room")],
            ..lemma(Progress, "lemma_intake", &[KEY_LENGTH, FRAME_LENGTH, QUEUE, FINDINGS])
        },
        lemma(Key, "broken_key", &[QUEUE]),
        lemma(
            Verdict,
            "broken_verdict",
            &[KEY_LENGTH, FRAME_LENGTH, QUEUE, FINDINGS, PACKING, BYTES, ORDER],
        ),
        Lemma {
            inductive: true,
            wide: &["accepted_number"],
            probes: if design.has_mark_in_ram() { BANKS } else { &[] },
            ..lemma(Replay, "lemma_replay", &[KEY_LENGTH, FRAME_LENGTH, QUEUE, FINDINGS, BYTES])
        },
        Lemma {
            inductive: true,
            probes: &[
                ("count", "number_counter.m_number_tdata"),
                ("count_valid", "number_counter.m_number_tvalid"),
                ("count_ready", "number_counter.m_number_tready"),
                ("count_unused", "number_counter.number_is_new"),
            ],
            ..lemma(Count, "lemma_count", &[KEY_LENGTH, FRAME_LENGTH, QUEUE])
        },
        Lemma {
            probes: CIPHER,
            wide: &["cipher.s", "cipher.b"],
            ..lemma(Cipher, "broken_cipher", &[INPUTS])
        },
    ];
    // A plain queue makes room whatever comes in.
    let room = lemma(Progress, "lemma_room", &[&["fifo.s_frame_tvalid"]]);
    if !buffers(design) {
        lemmas.push(room);
        return lemmas;
    }
    // A buffer does so only because long frames are cut short, and its counters suit SAT.
    let wide = &["buffer.sent", "buffer.gauged", "buffer.written", "ports.core.fifo.pointers_read"];
    let verdict: Wires = &["fifo.s_frame_tuser"];
    let buffer = lemma(Progress, "lemma_buffer", &[KEY_LENGTH, QUEUE, FINDINGS, verdict]);
    let loose = [&room.loose, verdict, &["fifo.s_frame_tlast"]].concat();
    lemmas.push(Lemma { inductive: true, wide, probes: BUFFER, ..buffer });
    lemmas.push(Lemma { inductive: true, wide, loose, ..room });
    lemmas
}
