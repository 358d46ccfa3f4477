//! Each port rule, on scripted waveforms for the paper's toy code.

use rmauth_sim::Outcome;

use crate::designs::design;
use crate::replay::{ports, score_script};

const STREAMS: [(&str, &str); 4] = [
    ("key", "s_axis_key"),
    ("source", "s_axis_source"),
    ("pad", "s_axis_pad"),
    ("tag", "m_axis_tag"),
];
/// Under position 1 the tag is the source's low bit plus the pad.
const START: &str = "rst=1; key<01 s_axis_key_tlast=1";

/// Cycles end at `;`. `stream<digits` is a transfer, `stream?digits` an offer that waits, and
/// `port=digits` sets a port. Whatever a cycle does not mention is zero.
fn score(script: &str) -> Outcome {
    let design = design("m=2 r=1 l=1");
    let cycles = script.split(';').map(|words| {
        words.split_whitespace().flat_map(settings).map(|(port, it)| (port, it.into())).collect()
    });
    score_script(&design, &ports(&design), cycles)
}

fn settings(word: &str) -> Vec<(String, &str)> {
    let (name, value) = word.split_once(['<', '?', '=']).unwrap();
    let Some((_, stream)) = STREAMS.iter().find(|(short, _)| *short == name) else {
        return vec![(name.into(), value)];
    };
    let ready = if word.contains('<') { "1" } else { "0" };
    [("tdata", value), ("tvalid", "1"), ("tready", ready)]
        .map(|(end, it)| (format!("{stream}_{end}"), it))
        .into()
}

#[test]
fn any_lawful_timing_passes() {
    for script in [
        "source<01 pad<0 tag<1",
        "pad<1; ; source<01; tag?0; tag<0",
        "source<01 pad<0; key<10 s_axis_key_tlast=1; source<01 pad<0 tag<1; tag<0",
        "source<01 pad<0 key<10 s_axis_key_tlast=1; tag<1",
        "source<01 pad<0 tag<1; m_axis_tag_tdata=1 s_axis_source_tdata=xx",
        "source<01 pad<0 tag<1; source<01 pad<0; rst=1; ",
    ] {
        assert_eq!(score(&format!("{START}; {script}")).violation, None, "{script}");
    }
}

#[test]
fn each_broken_rule_is_named() {
    let long_wait = ";".repeat(14);
    for (script, symptom) in [
        ("source<01 pad<0; tag<0", "differs from the golden model"),
        ("source<01 pad<0; key<10 s_axis_key_tlast=1; tag<0", "differs from the golden model"),
        ("tag<0", "without a source"),
        ("source<01; tag<1", "without a pad"),
        ("source<01 pad<0; rst=1; tag<1", "without a source"),
        ("rst=1; source<01 pad<0; tag<1", "without a good key"),
        ("key<01; source<01 pad<0; tag<1", "without a good key"),
        ("key<01; key<10 s_axis_key_tlast=1; source<01 pad<0; tag<1", "without a good key"),
        ("source<01 pad<0; tag?1; ", "m_axis_tag_tvalid changed while it waited"),
        ("source?01; source<10", "s_axis_source_tdata changed while it waited"),
        ("m_axis_tag_tdata=1", "while idle"),
        ("source<0x pad<0", "s_axis_source_tdata is X or Z in a transfer"),
        ("source<01 pad<0; tag<z", "m_axis_tag_tdata is X or Z in a transfer"),
        ("key_error=x", "key_error is X or Z after reset"),
        ("rst=1; key_loaded=1", "after reset"),
        ("key<01; key_loaded=1", "after a key's first beat"),
        (&long_wait, "after a good key"),
        (
            &format!("key<01; key<10 s_axis_key_tlast=1{long_wait}"),
            "malformed key (more than 1 beats)",
        ),
        ("source<01 pad<0", "truncated"),
        ("", "no message"),
    ] {
        let violation = score(&format!("{START}; {script}")).violation;
        let problem = violation.map(|it| it.problem).unwrap_or_default();
        assert!(problem.contains(symptom), "{script}: {problem}");
    }
}

#[test]
fn a_trace_without_a_reset_checks_nothing() {
    let violation = score("key<01 s_axis_key_tlast=1; source<01 pad<0 tag<1").violation.unwrap();
    assert!(violation.problem.contains("rst is never high"), "{violation}");
}
