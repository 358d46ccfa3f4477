//! Each port rule of a frame core, on scripted waveforms.

use rmauth_golden::FrameKey;
use rmauth_hdl::{FrameDesign, Port};

use crate::frame_designs::design;
use crate::replay::{ports, score_script};

const STREAMS: [(&str, &str); 5] = [
    ("key", "s_axis_key"),
    ("in", "s_axis_frame"),
    ("out", "m_axis_frame"),
    ("ask", "m_axis_number"),
    ("pad", "s_axis_pad"),
];
const LAST: &str = "ffffffffffffffff";

/// A number, a payload of up to 16 bytes and a tag each fill whole beats.
fn core(end: &str) -> FrameDesign {
    design(&format!("pads w=64 max=16 {end}"))
}

fn key(first_number: u64) -> FrameKey {
    let secret = (1..=32u8).map(|it| it.wrapping_mul(it).wrapping_mul(151));
    let bytes: Vec<u8> = first_number.to_le_bytes().into_iter().chain(secret).collect();
    FrameKey::from_bytes(core("tagger").scheme(), &bytes).unwrap()
}

/// The cycles in which the key goes in.
fn load(first_number: u64) -> String {
    let beats: Vec<_> =
        key(first_number).to_bytes().iter().map(|it| format!("key<{it:x}")).collect();
    format!("key_loaded:=0 {}.; key_loaded:=1", beats.join(";"))
}

/// Of the 8-byte payload `aa`, under the pad `77`.
fn tag(number: u64) -> String {
    format!("{:x}", key(0).tag(number, 0x77, &0xaa_u64.to_le_bytes()).unwrap())
}

/// `stream<hex` is a transfer and `stream?hex` an offer that waits. After the data, `/hex` is
/// `tkeep`, `.` is `tlast` and `!` is `tuser`. `port=hex` sets a port, and `port:=hex` keeps it so.
fn settings(word: &str) -> Vec<(String, &str)> {
    let (name, value) = word.split_once(['<', '?', '=']).unwrap_or((word, "1"));
    let Some((_, stream)) = STREAMS.iter().find(|(short, _)| *short == name) else {
        return vec![(name.trim_end_matches(':').into(), value)];
    };
    let beat = value.trim_end_matches(['.', '!']);
    let (data, keep) = beat.split_once('/').unwrap_or((beat, "ff"));
    let bit = |sign| if word.contains(sign) { "1" } else { "0" };
    let ends =
        ["tdata", "tkeep", "tvalid", "tready", "tlast", "tuser"].map(|it| format!("{stream}_{it}"));
    ends.into_iter().zip([data, keep, "1", bit('<'), bit('.'), bit('!')]).collect()
}

/// What is wrong with a script that follows a reset and a key whose first number is 5. Cycles end
/// at `;`, and whatever a cycle does not mention is zero.
fn problem(design: &FrameDesign, ports: &[Port], script: &str) -> Option<String> {
    let (script, mut kept) = (format!("rst; {}; {script}", load(5)), Vec::new());
    let digits = |hex| u64::from_str_radix(hex, 16).map_or("x".into(), |it| format!("{it:b}"));
    let cycles = script.split(';').map(|words| {
        kept.extend(words.split_whitespace().filter(|it| it.contains(":=")).flat_map(settings));
        let values = kept.iter().cloned().chain(words.split_whitespace().flat_map(settings));
        values.map(|(port, hex)| (port, digits(hex))).collect()
    });
    score_script(design, ports, cycles).violation.map(|it| it.problem)
}

/// An empty symptom means that the script is lawful.
#[track_caller]
fn assert_symptoms(end: &str, cases: &[(String, &str)]) {
    let (design, ports) = (core(end), ports(&core(end)));
    for (script, symptom) in cases {
        let problem = problem(&design, &ports, script).unwrap_or_default();
        let is_right =
            if symptom.is_empty() { problem.is_empty() } else { problem.contains(symptom) };
        assert!(is_right, "{end}: {script}\nwanted `{symptom}`, found `{problem}`");
    }
}

/// A row for each script and its symptom. The scripts are format strings.
macro_rules! cases {
    ($($script:literal => $symptom:literal,)+) => { &[$((format!($script), $symptom)),+] };
}

#[test]
fn an_ethernet_tagger_cannot_send_an_address_before_it_has_come() {
    let design = design("ascon ethernet w=64 max=60");
    let key = vec!["key<0"; design.scheme().key_bytes()].join(";");
    let script =
        format!("rst key_loaded:=0; {key}.; key_loaded:=1; in<aa; out<aa; out<0152b58800000000");
    let problem = problem(&design, &ports(&design), &script).unwrap();
    assert!(problem.contains("ahead of the frame's addresses"), "{problem}");
}

#[test]
fn a_tagger_is_held_to_its_rules() {
    let (t5, t6, pad) = (tag(5), tag(6), "ask<5; pad<77");
    let good = format!("{pad}; in<aa.; out<5; out<aa; out<{t5}.");
    assert_symptoms(
        "tagger",
        cases![
            "{good}" => "",
            "in?aa.; in?aa. out<5; in<aa. ask<5 pad<77; out<aa; out?{t5}.; out<{t5}." => "",
            "ask<6; ask<5; pad<77; pad<77; {good}; in<aa.; out<6; out<aa; out<{t6}." => "",
            "{good}; m_axis_frame_tdata={t5} s_axis_frame_tdata=x s_axis_pad_tuser=x" => "",
            "in<aa.!; out<5; out<aa; out<0.!; ask<6; pad<77; in<aa.; out<6; out<aa; out<{t6}." => "",
            "ask<5; pad<77!; in<aa.; out<5; out<aa; out<0.!" => "",
            "in<1!; in<2; in<3/1.; out<5; out<1; out<2; out<3; out<0/1.!" => "",
            "in<bbaa/2.; out<5; out<bbaa; out<0.!" => "",
            "in<bbaa/2.; out<5; out<bb00; out<0.!" => "",
            "{pad}; in<aa.; out<6" => "(its number)",
            "{pad}; in<aa.; out<5; out<ab" => "(its payload)",
            "{pad}; in<aa.; out<5; out<aa; out<{t6}." => "(its tag)",
            "{pad}; in<aa.; out<5; out<aa; out<{t5}" => "tlast is 0x0",
            "{pad}; in<aa.; out<5; out<aa; out<{t5}.!" => "tuser is 0x1",
            "{pad}; in<aa.; out<5!" => "tuser is 0x1",
            "{pad}; in<aa.; out<5/7f" => "tkeep is 0x7f",
            "{pad}; in<aa.!; out<5; out<aa; out<{t5}.!" => "the end of a bad frame",
            "{pad}; in<aa.!; out<5; out<aa; out<0." => "tuser is 0x0",
            "{pad}; in<bbaa/1.!; out<5; out<bbaa" => "tdata is 0xbbaa and should be 0xaa",
            "in<aa/1.!; out<5; out<aa; out<100/1.!" => "tdata is 0x100 and should be 0x0",
            "in<bbaa/2.; out<5; out<bbaa/2" => "tkeep is 0x2",
            "ask<5; pad<77!; in<aa.; out<5; out<aa; out<{t5}." => "a frame with no pad",
            "in<aa.; out<5; out<aa; out<{t5}." => "before its pad came",
            "in<aa; out<5; out<aa; out<bb" => "runs ahead",
            "out<5" => "without a frame",
            "in<aa.; rst key_loaded:=0; out<5" => "without a frame",
            "rst key_loaded:=0; in?aa.; in?aa. out<5" => "without a good key",
            "{pad}; in<aa.; m_axis_frame_tdata={t5}" => "while idle",
            "in<aa.; out?5; out<6" => "m_axis_frame_tdata changed while it waited",
            "in<aa/x." => "s_axis_frame_tkeep is X or Z",
            "in<aa.; out<5" => "truncated",
        ],
    );
}

#[test]
fn keys_numbers_and_the_pad_store_are_held_to_their_rules() {
    let (again, ending, wait) = (load(9), load(u64::MAX), ";".repeat(70));
    let bad = |number: &str| format!("in<aa.!; out<{number}; out<aa; out<0.!");
    let (first, last) = (bad("5"), bad(LAST));
    assert_symptoms(
        "tagger",
        cases![
            "in<aa.!; {again}; in<bb.!; out<5; out<aa; out<0.!; out<9; out<bb; out<0.!" => "",
            "key<0. key_loaded:=0 key_error:=1; in<aa.!{wait} {again} key_error:=0; out<9; out<aa; out<0.!" => "",
            "{ending}{wait} {last} key_loaded:=0{wait} {again}; in<aa.!; out<9; out<aa; out<0.!" => "",
            "{first}; ask<6; pad<77; {again}; ask<6; pad<78" => "",
            "in<aa; {again}" => "in the middle of frame 5",
            "in?aa.; in?aa. out<5; in?aa. key<0" => "in the middle of frame 5",
            "key<0. key_loaded:=0 key_error:=1; in<aa.; out<5" => "without a good key",
            "key<0.{wait}" => "a wrong count of bytes",
            "key<0; {again}{wait}" => "a wrong count of bytes",
            "key_loaded:=0{wait}" => "after a good key",
            "{ending}{wait} key_loaded:=0" => "after a good key",
            "{wait} key<0; key<0" => "key_loaded is 1 and key_error is 0 while a key goes in",
            "key_error" => "at once",
            "rst; " => "after reset",
            "{ending}; {last}{wait}" => "after frame 2^64 - 1",
            "{ending}; in<aa.; in<aa." => "another frame after frame 2^64 - 1",
            "{ending}; {last}; in<aa." => "another frame after frame 2^64 - 1",
            "ask<5; {again}" => "before the answer for pad 5",
            "key<0; ask?5" => "while a key goes in",
            "pad<77" => "answers no request: the bench",
            "ask<5; rst key_loaded:=0; pad<77" => "answers no request: the bench",
            "ask<5; pad<77; ask<5; pad<78" => "gave 0x77 for number 5, and now gives 0x78: the bench",
            "ask<5; pad<77; ask<5; pad<77!" => "now gives none: the bench",
        ],
    );
}

fn sealed(number: u64) -> String {
    format!("in<{number:x}; in<aa; in<{}.; ask<{number:x}; pad<77", tag(number))
}

#[test]
fn a_verifier_is_held_to_its_rules() {
    let (f4, f5, f6, t5) = (sealed(4), sealed(5), sealed(6), tag(5));
    let (yes5, yes6) = ("frame_authentic accepted_number=5", "frame_authentic accepted_number=6");
    let (forged, highest) = ("in<9; in<aa; in<0.; ask<9; pad<77", sealed(u64::MAX));
    let again = load(5);
    for end in ["verifier", "cut-through"] {
        assert_symptoms(
            end,
            cases![
                "{f5}; {yes5}; out<aa." => "",
                "{f5}; {f6}; {f5}; {yes5}; {yes6}; frame_replayed; out<aa.; out<aa." => "",
                "{forged}; frame_forged; {f5}; out<aa. {yes5}" => "",
                "{f4}; frame_replayed; in<4; in<aa; in<0.!; frame_malformed; in<1/1.; frame_malformed" => "",
                "in<5; in<{t5}.; frame_malformed; in<5; in<1; in<2; in<3; in<4/1.; frame_malformed" => "",
                "in<5/7f; in<aa; in<{t5}.; frame_malformed" => "",
                "in<5; in<aa; in<{t5}.; ask<5; pad<77!; frame_forged" => "",
                "{highest}; frame_authentic accepted_number={LAST} out<aa.; {highest}; frame_replayed" => "",
                "{f5}; {again}; {f5}; {yes5} out<aa.; {yes5} out<aa." => "",
                "{f5}; frame_forged" => "which is authentic",
                "{f4}; frame_forged" => "which is replayed",
                "{forged}; frame_authentic accepted_number=9" => "which is forged",
                "{f5}; {f5}; {yes5}; {yes5}" => "which is replayed",
                "{f6}; {f5}; {yes6}; {yes5}" => "which is replayed",
                "in<4; in<aa; in<0.!; frame_replayed" => "which is malformed",
                "in<5; in<aa; in<{t5}.; {yes5}" => "before its pad came",
                "{f5}; {yes6}" => "accepted_number is 6 for frame 5",
                "{f5}; {yes5} frame_forged" => "at once",
                "{f5}; {yes5}; {yes5}" => "no frame has ended",
                "in<1/1. frame_malformed" => "no frame has ended",
                "{f5}; {yes5}; out<ab." => "tdata is 0xab and should be 0xaa",
                "{f5}; {yes5}; out<aa/7f." => "tkeep is 0x7f",
                "{f5}; {yes5}; out<aa" => "tlast is 0x0",
                "{f5}; {yes5}; out<aa.!" => "tuser is 0x1",
                "{f5}; {yes5}; out<aa!" => "before the last beat",
                "{f5}; {yes5}; out<aa/5." => "wrongly packed",
                "{f5}; {yes5}; out<1aa/1." => "not kept",
                "{f5}; {yes5}; out<aa.; out<aa." => "without an authentic frame",
                "{forged}; m_axis_frame_tdata={t5}" => "while idle",
                "{f5}; {yes5}" => "truncated",
                "{f4}" => "truncated",
            ],
        );
    }
}

#[test]
fn only_cut_through_may_show_a_frame_that_is_not_authentic() {
    let (f6, t5) = (sealed(6), tag(5));
    let (pad, yes6) = ("ask<5; pad<77", "frame_authentic accepted_number=6");
    assert_symptoms(
        "verifier",
        cases![
            "in<5; in<aa; in<{t5}.; out<aa." => "before it is known to be authentic",
            "in<5; in<aa; in<bb; out<aa" => "before it is known to be authentic",
            "in<5; in<aa; in<0.; {pad}; frame_forged; out<aa.!" => "without an authentic frame",
            "in<5; in<aa; m_axis_frame_tdata=aa" => "while idle",
        ],
    );
    assert_symptoms(
        "cut-through",
        cases![
            "in<5; in<aa; in<bb; out<aa; in<0.; {pad}; out<bb.! frame_forged" => "",
            "in<4; in<aa; out<0/1.!; in<0.; frame_replayed" => "",
            "in<4; in<bb; in<0.; in<3; in<cc; in<0.; frame_replayed; frame_replayed; out<cc.!" => "",
            "in<4; in<aa; in<0.; frame_replayed; {f6}; {yes6}; out<aa." => "",
            "in<4; in<aa; in<0.; frame_replayed; {f6}; {yes6}; out<aa.!; out<aa." => "",
            "in<5; in<aa; in<0.; {pad}; out<aa." => "lets frame 5 through, which is forged",
            "in<5; in<aa; in<{t5}.; out<aa." => "before it is known to be authentic",
            "in<5; in<aa; in<0.; {pad}; out<aa; out<{t5}.!" => "is not byte 8 of the payload",
            "in<5; in<aa; out<aa.!; in<{t5}.; {pad}" => "authentic, but left with tuser set",
        ],
    );
}
