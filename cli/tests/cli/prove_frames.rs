//! `prove` on frame cores, sound and broken. The presets are in the benchmark.

use crate::mutant::Mutant;
use crate::runner::run;

const TAGGER: &str = "--frames pads -l 8 --max-bytes 3";
const VERIFIER: &str = "--frames pads -l 8 --max-bytes 3 --role verifier";
/// Its highest accepted number is in a memory.
const SERIAL: &str = "--frames pads --max-bytes 1 --role verifier";
const GRAIN: &str = "--frames grain --max-bytes 1";

/// The names in one of a report's lists, given that all have this status.
#[track_caller]
fn names(list: &serde_json::Value, status: &str) -> String {
    let list = list.as_array().unwrap().iter().inspect(|it| assert_eq!(it["status"], status));
    list.map(|it| it["name"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_report_tells_what_is_proved_from_what_is_bounded() {
    let proof = run(&format!("prove {TAGGER}"));
    insta::assert_snapshot!(proof.ok());
    assert!(proof.stderr.contains("not proved: numbers, tag, payload"), "{}", proof.stderr);
}

#[test]
fn a_verifier_that_cuts_through() {
    let report = run(&format!("prove --json {VERIFIER} --cut-through")).json();
    assert_eq!(names(&report["properties"], "proved"), "handshake progress key verdict replay");
    assert_eq!(names(&report["partial"], "bounded"), "numbers tag payload");
}

#[test]
fn a_buffer_makes_room_and_a_mark_in_block_ram_holds() {
    let report = run(&format!("prove --json {SERIAL} --property progress,replay")).json();
    assert_eq!(names(&report["properties"], "proved"), "progress replay");
}

#[test]
fn the_cipher_and_a_wide_buffering_verifier() {
    let wide = "--frames pads --width 32 -l 24 --max-bytes 9 --role verifier";
    for (flags, property) in [(GRAIN, "tag"), (wide, "tag"), (wide, "payload")] {
        let report = run(&format!("prove --json {flags} --property {property}")).json();
        assert_eq!(names(&report["partial"], "bounded"), property);
    }
}

#[test]
fn the_generator_is_proved_at_both_widths_for_the_longest_frames() {
    for core in ["--width 8", "--width 16 --role verifier"] {
        let flags = format!("--frames grain --max-bytes 65535 {core} --property cipher");
        let report = run(&format!("prove --json {flags}")).json();
        assert_eq!(names(&report["properties"], "proved"), "cipher");
    }
}

#[test]
fn an_output_that_ignores_tready() {
    Mutant::of(TAGGER).input("m_axis_frame_tready", "1'b1").breaks("handshake");
}

#[test]
fn a_key_that_is_never_taken() {
    Mutant::of(TAGGER).input("s_axis_key_tvalid", "1'b0").breaks("progress");
}

#[test]
fn a_buffer_that_a_refused_frame_jams() {
    let running = "reg running; always @(posedge clk) running <= !rst; assign room";
    let core = Mutant::of(VERIFIER).edit("module", "assign room", running);
    core.edit("if (pointers_dropping)", ";", " - running;").breaks("progress");
}

#[test]
fn a_short_key_that_is_not_reported() {
    Mutant::of(TAGGER).output("key_error", 1, "0").breaks("key");
}

#[test]
fn two_verdicts_for_one_frame() {
    Mutant::of(VERIFIER).edit("assign verdict_forged", "=", "= malformed |").breaks("verdict");
}

#[test]
fn a_carry_lost_at_bit_32() {
    let core = Mutant::of(&format!("{TAGGER} --width 16"));
    let core = core.edit("module", "full_above <=", "full_above <= 7'd3 &");
    core.breaks("count");
    core.breaks("numbers");
}

#[test]
fn a_replay_straight_after_its_original() {
    let core = Mutant::of(VERIFIER).edit("module", "none_accepted <=", "none_accepted <= 1'b1 |");
    core.breaks("replay");
    core.breaks("numbers");
}

#[test]
fn a_mark_whose_top_byte_is_not_stored() {
    let top_byte_lost = "place == 7 ? 8'd0 : number[23:16]";
    Mutant::of(SERIAL).edit("banks_rows[{", "number[23:16]", top_byte_lost).breaks("replay");
}

#[test]
fn the_last_key_byte_of_the_longest_frame() {
    let value = "s_axis_key_tlast ? s_axis_key_tdata & 8'h7f : s_axis_key_tdata";
    let core = Mutant::of("--frames pads -l 8 --max-bytes 40");
    core.input("s_axis_key_tdata", value).breaks("tag");
}

#[test]
fn a_fault_at_one_middling_length() {
    let counter = "reg [7:0] taken; always @(posedge clk)
        if (rst) taken <= 0;
        else if (s_axis_frame_tvalid && s_axis_frame_tready)
            taken <= s_axis_frame_tlast ? 0 : taken + 1;";
    let flipped = |beats: usize| {
        format!("s_axis_frame_tdata ^ (s_axis_frame_tlast && taken == {})", beats - 1)
    };
    let core = |flags| Mutant::of(&format!("--frames pads -l 8 --max-bytes 60 {flags}"));
    core("").input("s_axis_frame_tdata", &flipped(37)).add(counter).breaks("tag");
    let verifier = || core("--role verifier").add(counter);
    verifier().input("s_axis_frame_tdata", &flipped(8 + 37 + 1)).breaks("tag");

    // Only a forged frame of that length shows this one.
    let last = "reg [7:0] taken_last; always @(posedge clk)
        if (s_axis_frame_tvalid && s_axis_frame_tready && s_axis_frame_tlast) taken_last <= taken;";
    verifier()
        .add(last)
        .edit("assign verdict_forged", "=", "= taken_last != 8 + 37 &")
        .breaks("tag");
}

#[test]
fn one_ignored_tag_bit() {
    Mutant::of(VERIFIER)
        .edit("difference_0 <=", "difference_d[5:4]", "difference_d[4]")
        .breaks("tag");
}

#[test]
fn a_cipher_with_one_wrong_tap() {
    let core = Mutant::of(GRAIN).edit("assign g =", "b[41:26]", "b[42:27]");
    core.breaks("cipher");
    core.breaks("tag");
}

#[test]
fn a_cipher_that_mixes_one_clock_too_few() {
    Mutant::of(GRAIN).edit("module", "64'hffffff0;", "64'hfffffe0;").breaks("cipher");
}

#[test]
fn a_cipher_that_is_wrong_in_one_state_of_2_to_the_64_does_not_pass() {
    let core = Mutant::of(GRAIN).edit("assign f =", "=", "= {15'd0, &b[63:0]} ^");
    core.prove("--property cipher --timeout 2").0.fails(1, "cipher");
}

#[test]
fn a_buffer_that_lets_a_refused_frame_out() {
    Mutant::of(VERIFIER).edit("module", "refused <=", "refused <= 1'b0 &").breaks("payload");
}

#[test]
fn a_fault_too_rare_to_sample_does_not_pass() {
    let rare = "s_axis_pad_tdata ^ (s_axis_pad_tdata == 32'hdeadbeef)";
    let core = Mutant::of("--frames pads -l 32 --max-bytes 1").input("s_axis_pad_tdata", rare);
    let (run, report) = core.prove("--property tag");
    run.fails(1, "on: tag");
    assert_eq!(names(&report["properties"], "timed_out"), "tag");
}
