//! What the control's proofs know of a frame core's inside. A wire that is left to the solver can
//! only make a proof fail, so if this is out of date, nothing false is proved. A probe is
//! different: the property is a statement about the wire that it names.

use rmauth_hdl::{FrameDesign, Role};

use super::buffers;
use crate::Property::{Cipher, Count, Handshake, Key, Order, Overflow, Progress, Replay, Verdict};
use crate::plan::{Lemma, Probes, Wires};

/// Long counters, whose every value the engine would visit.
const KEY_LENGTH: Wires = &["key_loader.secret_bytes_count"];
pub(super) const FRAME_LENGTH: Wires = &["length_check.full_beats_count"];
/// Without its outputs, the key loader drops out. That of release 970fd31 can spare only its count.
const KEY_LOADER: Wires = &[
    "key_loader.secret_bytes_count",
    "key_loader.admission_open",
    "key_loader.key_start",
    "key_loader.key_number_next",
    "key_loader.key_secret_next",
    "key_loader.key_done",
];
/// Without it, the FIFO drops out.
pub(super) const ROOM: Wires = &["fifo.room"];
/// What makes a frame good or bad.
const FINDINGS: Wires = &["length_check.beats_bad_next", "verdict.pad_missing"];
const PACKING: Wires = &["number_capture.keep_check_kept", "length_check.beats_keep"];
const KEPT: Wires = &["number_insert.keep_check_kept"];
/// What a serial verifier compares. Without it, the hash and the rings drop out.
pub(super) const BYTES: Wires = &["tag_check.unmasked", "tag_check.difference_d"];
pub(super) const FRESHNESS: Wires = &["replay_check.ahead", "verdict.freshness_is_fresh"];
const BANKS: Probes = &[("banks", "replay_check.banks_rows"), ("bank", "replay_check.bank")];
const BUFFER: Probes = &[
    ("buffer.length", "length_check.full_beats_count"),
    ("buffer.too_long", "length_check.too_long"),
    ("buffer.clearing", "length_check.clearing"),
    ("buffer.entering", "beat_delay.enters"),
    ("buffer.enters_last", "beat_delay.beats_last"),
    ("buffer.delayed", "beat_delay.valids"),
    ("buffer.leaves_last", "beat_delay.m_frame_tlast"),
    ("buffer.written", "fifo.pointers_write"),
    ("buffer.commit_n", "fifo.pointers_commit_n"),
    ("buffer.committing", "fifo.pointers_committing"),
    ("buffer.dropping", "fifo.pointers_dropping"),
];

const FIFO: Probes = &[
    ("fifo.commit_n", "fifo.pointers_commit_n"),
    ("fifo.written", "fifo.pointers_write"),
    ("fifo.read", "fifo.pointers_read"),
    ("push", "fifo.s_frame_tvalid"),
    ("fifo.has_beat", "fifo.pointers_any_left"),
    ("fifo.pop", "fifo.pointers_pop"),
    ("room", "fifo.room"),
];
const CIPHER: Probes = &[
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

/// A verifier's frames keep their pace whatever its keys do. A tagger's wait for numbers, which
/// come from the key.
pub(super) fn keys(design: &FrameDesign) -> Wires {
    if design.role() == Role::Tagger { KEY_LENGTH } else { KEY_LOADER }
}

pub(super) fn of(design: &FrameDesign) -> Vec<Lemma> {
    let lemma = Lemma::new;
    let output: Wires = &["fifo.pointers_any_left", "fifo.ram_memory"];
    let verdicts = &[KEY_LENGTH, FRAME_LENGTH, ROOM, FINDINGS, PACKING, BYTES, FRESHNESS];
    let mut lemmas = vec![
        lemma(Handshake, "broken_handshake", &[KEY_LENGTH, FRAME_LENGTH, ROOM, output]),
        Lemma {
            probes: &[("room", "fifo.room")],
            ..lemma(Progress, "lemma_intake", &[KEY_LENGTH, FRAME_LENGTH, ROOM, FINDINGS])
        },
        lemma(Key, "lemma_key", &[ROOM]),
        lemma(Key, "lemma_acceptance", verdicts),
        lemma(Verdict, "broken_verdict", verdicts),
        Lemma {
            inductive: true,
            wide: &["accepted_number"],
            probes: if design.has_mark_in_ram() { BANKS } else { &[] },
            ..lemma(Replay, "lemma_replay", &[KEY_LENGTH, FRAME_LENGTH, ROOM, FINDINGS, BYTES])
        },
        Lemma {
            inductive: true,
            probes: &[
                ("count", "number_counter.m_number_tdata"),
                ("count_valid", "number_counter.m_number_tvalid"),
                ("count_ready", "number_counter.m_number_tready"),
                ("count_unused", "number_counter.number_is_new"),
            ],
            ..lemma(Count, "lemma_count", &[KEY_LENGTH, FRAME_LENGTH, ROOM])
        },
        Lemma {
            probes: CIPHER,
            wide: &["cipher.s", "cipher.b"],
            ..lemma(Cipher, "broken_cipher", &[INPUTS])
        },
    ];
    // The FIFO's input is paced by `room` alone, whatever the frames hold.
    let contents = &["fifo.s_frame_tuser", "beat_delay.line_ring"];
    let packing = if design.role() == Role::Tagger { KEPT } else { PACKING };
    lemmas.extend([Overflow, Order].map(|property| Lemma {
        inductive: true,
        wide: &["fifo.written", "fifo.read"],
        probes: if buffers(design) { FIFO } else { &FIFO[1..] },
        ..lemma(
            property,
            "lemma_overflow",
            &[keys(design), FRAME_LENGTH, FINDINGS, packing, contents],
        )
    }));
    lemmas.extend(super::order::lemmas(design));
    // A plain FIFO makes room whatever comes in.
    let room = lemma(Progress, "lemma_room", &[&["fifo.s_frame_tvalid"]]);
    if !buffers(design) {
        lemmas.push(room);
        return lemmas;
    }
    // A buffer does so only because long frames are cut short, and its counters suit SAT.
    let wide = &["buffer.sent", "buffer.length", "buffer.written", "ports.core.fifo.pointers_read"];
    let verdict: Wires = &["fifo.s_frame_tuser"];
    let buffer = lemma(Progress, "lemma_buffer", &[KEY_LOADER, ROOM, FINDINGS, verdict]);
    let loose = [&room.loose, verdict, &["fifo.s_frame_tlast"]].concat();
    lemmas.push(Lemma { inductive: true, wide, probes: BUFFER, ..buffer });
    lemmas.push(Lemma { inductive: true, wide, loose, ..room });
    lemmas
}
