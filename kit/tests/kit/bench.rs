//! The self-checking test bench, in Icarus.

use crate::folder::{BENCH, Folder, assert_fails};
use crate::{SMALL, design, designs};

#[test]
fn it_passes_without_a_warning_on_every_kind_of_core() {
    for design in designs() {
        let printed = Folder::with(&[&design]).run(BENCH);
        let passes = |it: &String| it.starts_with("PASS: 48 messages") && it.lines().count() == 1;
        assert!(printed.as_ref().is_ok_and(passes), "{}: {printed:?}", design.flags());
    }
}

#[test]
fn it_fails_on_each_kind_of_broken_core() {
    let tagger = [
        ("m_axis_tag_tdata", "good & 5'h0f", "expected"),
        ("m_axis_tag_tdata", "5'bx", "is X"),
        ("m_axis_tag_tdata", "m_axis_tag_tvalid ? good : s_axis_pad_tdata", "idle data"),
        ("m_axis_tag_tdata", "m_axis_tag_tready ? good : 0", "expected"),
        ("m_axis_tag_tvalid", "1", "without a source"),
        ("m_axis_codeword_tdata", "good >> 1", "codeword_checker"),
        ("s_axis_pad_tready", "1", "out of step"),
        ("s_axis_source_tready", "1'bz", "is X"),
        ("key_error", "1", "key_error after a good key"),
        ("key_error", "0", "hangs after 32 messages"),
        ("key_loaded", "1", "without a good key"),
        ("key_loaded", "0", "hangs after 48 messages"),
    ];
    assert_fails(&design(SMALL, "codeword = true"), &tagger);
    let verifier = [
        ("m_axis_verdict_tdata", "m_axis_verdict_tvalid", "gave 1, expected 0"),
        ("m_axis_verdict_tdata", "0", "gave 0, expected 1"),
    ];
    assert_fails(&design(SMALL, "role = 'verifier'; lanes = 2"), &verifier);
}

#[test]
fn it_holds_a_core_to_its_stated_timing() {
    let design = design(SMALL, "name = 'c'; lanes = 2");
    for stated in ["localparam LATENCY = ", "localparam CYCLES_PER_TAG = "] {
        let folder = Folder::with(&[&design]);
        let bench = folder.read("c_kit/c_tb.v").replace(stated, &format!("{stated}1 + "));
        folder.write("c_kit/c_tb.v", &bench);
        let printed = folder.run(BENCH).unwrap_err();
        assert!(printed.contains("not as stated"), "{printed}");
    }
}

#[test]
fn it_writes_a_waveform_when_asked() {
    let folder = Folder::with(&[&design(SMALL, "name = 'c'")]);
    folder.run(&format!("{BENCH} +vcd")).unwrap();
    assert!(folder.read("c_tb.vcd").contains("m_axis_tag_tdata"));
}
