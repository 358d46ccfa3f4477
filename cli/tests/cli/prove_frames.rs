//! `prove` on frame cores, sound and broken. The presets are in the benchmark.

use crate::mutant::Mutant;
use crate::runner::{Run, Sandbox, repository, run};

const TAGGER: &str = "--frames pads -l 8 --max-bytes 3";
const VERIFIER: &str = "--frames pads -l 8 --max-bytes 3 --role verifier";
/// Its highest accepted number is in a memory.
const SERIAL: &str = "--frames pads --max-bytes 1 --role verifier";
const GRAIN: &str = "--frames grain --max-bytes 1";

/// The names in one of a report's lists, given that all have this status.
#[track_caller]
pub(crate) fn names(list: &serde_json::Value, status: &str) -> String {
    let list = list.as_array().unwrap().iter().inspect(|it| assert_eq!(it["status"], status));
    list.map(|it| it["name"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

/// The names of all that is then proved.
#[track_caller]
pub(crate) fn proved(flags: &str, properties: &str) -> String {
    let report = run(&format!("prove --json {flags} --property {properties}")).json();
    names(&report["properties"], "proved")
}

#[test]
fn a_report_tells_what_is_proved_from_what_is_bounded() {
    let proof = run(&format!("prove {TAGGER}"));
    insta::assert_snapshot!(proof.ok());
    assert!(proof.stderr.contains("not proved: numbers, tag, payload"), "{}", proof.stderr);
}

#[test]
fn strict_passes_only_what_is_proved_without_bound() {
    let strict = |names| run(&format!("prove --json --strict {TAGGER} --property {names}"));
    assert_eq!(strict("key").json()["passed"], true);
    assert!(strict("key,tag").fails(1, "not proved: tag").stdout.contains("\"passed\": false"));
}

/// These cover every wire that the proofs read inside a core.
#[test]
fn cores_of_release_970fd31_still_pass() {
    for (name, properties) in
        [("tagger", "order count cipher"), ("verifier", "progress overflow order verdict replay")]
    {
        let file = |kind| repository(&format!("cli/tests/cli/cores-970fd31/{name}.{kind}"));
        let sandbox = Sandbox::new();
        let mut command =
            sandbox.command(&format!("prove --json --property {}", properties.replace(' ', ",")));
        command.arg("--config").arg(file("toml")).arg("--verilog").arg(file("v"));
        assert_eq!(names(&Run::of(&mut command).json()["properties"], "proved"), properties);
    }
}

#[test]
fn a_verifier_that_cuts_through() {
    let report = run(&format!("prove --json {VERIFIER} --cut-through")).json();
    assert_eq!(
        names(&report["properties"], "proved"),
        "handshake progress key overflow order verdict replay"
    );
    assert_eq!(names(&report["partial"], "bounded"), "numbers tag payload");
}

#[test]
fn a_buffer_makes_room_and_never_overflows_and_a_number_in_memory_holds() {
    assert_eq!(proved(SERIAL, "progress,overflow,replay"), "progress overflow replay");
}

#[test]
fn a_wide_verifier_with_a_short_tag_gives_one_verdict_for_each_frame() {
    let flags = "--frames pads -l 8 --width 64 --max-bytes 9 --role verifier";
    assert_eq!(proved(flags, "verdict"), "verdict");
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
fn the_generator_is_proved_at_both_widths_and_a_wide_core_keeps_its_beats_in_order() {
    assert_eq!(proved(GRAIN, "cipher"), "cipher");
    let wide = "--frames grain --max-bytes 9 --width 16 --role verifier";
    assert_eq!(proved(wide, "order,cipher"), "order verdict cipher");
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
fn a_fifo_whose_room_falls_too_late() {
    for flags in [TAGGER, VERIFIER] {
        let core =
            Mutant::of(flags).edit("module", "has_room <=", "has_room <= |(pointers_free >> 2) ||");
        core.breaks("overflow,payload");
    }
}

#[test]
fn a_verifier_that_accepts_nothing_proves_nothing_of_replays() {
    Mutant::of(VERIFIER).output("frame_authentic", 1, "0").breaks("replay");
    let core = Mutant::of(VERIFIER).input("s_axis_frame_tuser", "1'b1");
    let (run, report) = core.prove("--property replay");
    run.fails(1, "no run shows: two_numbers");
    assert_eq!(names(&report["partial"], "vacuous"), "replay");
}

#[test]
fn a_forged_frame_that_moves_the_highest_number() {
    let core = Mutant::of(VERIFIER).edit(
        "assign highest_loads",
        "load_highest",
        "(load_highest || number[0])",
    );
    core.breaks("replay");
}

#[test]
fn one_wrong_packing_that_passes() {
    let repaired = "s_axis_frame_tlast && s_axis_frame_tkeep == 11 ? 4'd15 : s_axis_frame_tkeep";
    let core = Mutant::of("--frames pads -l 8 --max-bytes 8 --width 32");
    core.input("s_axis_frame_tkeep", repaired).breaks("payload");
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
    core.breaks("count,numbers");
}

#[test]
fn a_replay_straight_after_its_original() {
    let core = Mutant::of(VERIFIER).edit("module", "none_accepted <=", "none_accepted <= 1'b1 |");
    core.breaks("replay,numbers");
}

#[test]
fn a_highest_number_whose_top_byte_is_not_stored() {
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
    let silenced = verifier().output("frame_forged", 1, "right && taken_last != 8 + 37");
    silenced.add(last).breaks("tag");
}

#[test]
fn one_ignored_tag_bit() {
    Mutant::of(VERIFIER)
        .edit("difference_0 <=", "difference_d[7:4]", "difference_d[6:4]")
        .breaks("tag");
}

#[test]
fn a_cipher_with_one_wrong_tap() {
    let core = Mutant::of(GRAIN).edit("assign g =", "b[41:26]", "b[42:27]");
    core.breaks("cipher,tag");
}

#[test]
fn a_cipher_that_mixes_one_clock_too_few() {
    Mutant::of(GRAIN).edit("module", "64'hffffff0;", "64'hfffffe0;").breaks("cipher");
}

#[test]
fn a_cipher_that_is_wrong_in_one_state_of_2_to_the_64() {
    Mutant::of(GRAIN).edit("assign f =", "=", "= {15'd0, &b[63:0]} ^").breaks("cipher");
}

#[test]
fn a_buffer_that_lets_a_refused_frame_out() {
    Mutant::of(VERIFIER).edit("module", "refused <=", "refused <= 1'b0 &").breaks("order,payload");
}

#[test]
fn a_beat_that_is_spoiled_only_after_a_longer_pause_than_any_bounded_run_has() {
    let pause = "reg [15:0] idle; always @(posedge clk) idle <= rst ? 0 : {idle, s_axis_frame_tready && !s_axis_frame_tvalid};";
    let core =
        Mutant::of(TAGGER).input("s_axis_frame_tdata", "s_axis_frame_tdata ^ &idle").add(pause);
    core.run("--property payload").ok();
    core.breaks("order");
}

#[test]
fn a_file_cannot_choose_the_row_that_is_followed() {
    let mut core = Mutant::of(TAGGER);
    core.verilog = core.verilog.replace("ram_memory_rows", "renamed");
    let own = "wire [5:0] ram_memory_rows_any_address = ~pointers_write;
        wire [9:0] ram_memory_rows_any_row = 0; assign room";
    let core = core.edit("module rmauth_core__fifo", "assign room", own);
    core.run("--property order").fails(2, "lacks the wire");
}

#[test]
fn a_fifo_that_reads_on_while_its_output_stalls() {
    Mutant::of(TAGGER)
        .edit("module", "if (advance) ram_memory <=", "ram_memory <=")
        .breaks("order");
}

#[test]
fn a_fault_too_rare_to_sample_does_not_pass() {
    let rare = "s_axis_pad_tdata ^ (s_axis_pad_tdata == 32'hdeadbeef)";
    let core = Mutant::of("--frames pads -l 32 --max-bytes 1").input("s_axis_pad_tdata", rare);
    // No run with known values shows it, so it is left undecided, and that long before any time-out.
    let (run, report) = core.prove("--property tag --timeout 100000");
    run.fails(1, "on: tag");
    assert_eq!(names(&report["properties"], "timed_out"), "tag");
}
