//! All that the proofs know of a frame core's inside. A wire that is left to the solver can only
//! make a proof fail, so if this is out of date, nothing false is proved.

use rmauth_hdl::FrameDesign;

use super::buffers;
use crate::Property::{Cipher, Count, Handshake, Key, Progress, Replay, Verdict};
use crate::plan::Lemma;

type Wires = &'static [&'static str];

/// Long counters, whose every value the engine would visit.
const KEY_LENGTH: Wires = &["key_loader.secret_bytes_count"];
const FRAME_LENGTH: Wires = &["gauge.full_beats_count"];
/// Without it, the queue drops out.
const QUEUE: Wires = &["queue.room"];
/// What makes a frame good or bad.
const FINDINGS: Wires = &["gauge.flawed", "outlet.lacking"];
const PACKING: Wires = &["intake.inspector_kept", "gauge.keep"];
/// What a serial judge compares. Without it, the hash and the rings drop out.
const BYTES: Wires = &["outlet.unmasked", "outlet.differs_d"];
const ORDER: Wires = &["outlet.mark_ahead"];
const BANKS: &[(&str, &str)] = &[("banks", "outlet.mark_banks_rows"), ("bank", "outlet.mark_bank")];
const BUFFER: &[(&str, &str)] = &[
    ("buffer.gauged", "gauge.full_beats_count"),
    ("buffer.too_long", "gauge.too_long"),
    ("buffer.clearing", "gauge.clearing"),
    ("buffer.entering", "transit.valid"),
    ("buffer.enters_last", "transit.last"),
    ("buffer.transit", "transit.valids"),
    ("buffer.leaves_last", "transit.m_slot_tlast"),
    ("buffer.written", "queue.ledger_written"),
    ("buffer.not_released", "queue.ledger_not_released"),
    ("buffer.releasing", "queue.ledger_releasing"),
    ("buffer.rewinding", "queue.ledger_rewinding"),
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
    "keying.restart",
    "keying.s_number_tvalid",
    "keying.fetch",
    "keying.finish",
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
    let output: Wires = &["queue.ledger_any_left", "queue.beats"];
    let mut lemmas = vec![
        lemma(Handshake, "broken_handshake", &[KEY_LENGTH, FRAME_LENGTH, QUEUE, output]),
        Lemma {
            probes: &[("room", "queue.room")],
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
                ("count", "intake.m_number_tdata"),
                ("count_valid", "intake.m_number_tvalid"),
                ("count_ready", "intake.m_number_tready"),
                ("count_unused", "intake.numberer.is_new"),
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
    let room = lemma(Progress, "lemma_room", &[&["outlet.m_beat_tvalid"]]);
    if !buffers(design) {
        lemmas.push(room);
        return lemmas;
    }
    // A buffer does so only because long frames are cut short, and its counters suit SAT.
    let wide = &["buffer.sent", "buffer.gauged", "buffer.written", "ports.core.queue.ledger_read"];
    let verdict: Wires = &["outlet.m_beat_tuser"];
    let buffer = lemma(Progress, "lemma_buffer", &[KEY_LENGTH, QUEUE, FINDINGS, verdict]);
    let loose = [&room.loose, verdict, &["outlet.m_beat_tlast"]].concat();
    lemmas.push(Lemma { inductive: true, wide, probes: BUFFER, ..buffer });
    lemmas.push(Lemma { inductive: true, wide, loose, ..room });
    lemmas
}
