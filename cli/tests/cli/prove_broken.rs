//! `prove` on word cores that were broken on purpose.

use crate::mutant::Mutant;
use crate::runner::Run;

const TAGGER: &str = "-m 3 -r 2 -M 5 -l 2";
const FOLDED: &str = "-m 3 -r 1 -l 2 --lanes 1 --arch direct --selection independent";

#[test]
fn an_output_that_ignores_tready() {
    Mutant::of(TAGGER).input("m_axis_tag_tready", "1'b1").breaks("handshake");
}

#[test]
fn an_output_that_waits_for_tready() {
    Mutant::of(TAGGER)
        .output("m_axis_tag_tvalid", 1, "right && m_axis_tag_tready")
        .breaks("progress");
}

#[test]
fn a_pad_that_is_used_twice() {
    let value = "right && s_axis_source_tdata != 19";
    Mutant::of(TAGGER).output("s_axis_pad_tready", 1, value).breaks("pads");
}

#[test]
fn a_result_without_a_message() {
    Mutant::of(TAGGER).output("m_axis_tag_tvalid", 1, "right || key_error").breaks("pads");
}

#[test]
fn a_key_that_is_not_checked() {
    for check in ["check_out_of_order", "check_miscounted"] {
        let (old, new) = (format!("{check} ="), format!("{check} = 0; wire bypassed ="));
        Mutant::of(TAGGER).edit("assign", &old, &new).breaks("key");
    }
}

#[test]
fn a_mask_that_is_not_checked() {
    let unchecked = "check_miscounted = 0; wire bypassed =";
    let core = Mutant::of("-m 2 -r 1 -l 2 --key-format mask");
    core.edit("assign", "check_miscounted =", unchecked).breaks("key");
}

#[test]
fn a_bad_key_that_is_not_reported() {
    Mutant::of(FOLDED).output("key_error", 1, "0").breaks("key");
}

#[test]
fn an_idle_output_that_shows_a_pad() {
    let value = "m_axis_tag_tvalid ? right : s_axis_pad_tdata";
    Mutant::of(TAGGER).output("m_axis_tag_tdata", 2, value).breaks("idle");
}

#[test]
fn a_datapath_that_is_wrong_for_one_source() {
    let value = "s_axis_source_tdata == 22 ? 5'd23 : s_axis_source_tdata";
    Mutant::of(TAGGER).input("s_axis_source_tdata", value).breaks("tag");
}

#[test]
fn a_pad_that_a_stall_clears() {
    let value = "m_axis_tag_tready ? s_axis_pad_tdata : 2'd0";
    Mutant::of(TAGGER).input("s_axis_pad_tdata", value).breaks("tag");
}

#[test]
fn a_key_that_is_stored_wrong() {
    let unfolded = "-m 3 -r 1 -l 2 --selection independent";
    for flags in [unfolded, FOLDED] {
        Mutant::of(flags).input("s_axis_key_tdata", "s_axis_key_tdata | 3'd4").breaks("tag");
    }
}

#[test]
fn an_outlet_that_spoils_a_tag_or_a_codeword() {
    Mutant::of(TAGGER).output("m_axis_tag_tdata", 2, "right == 3 ? 2'd1 : right").breaks("tag");
    let both = Mutant::of(&format!("{TAGGER} --codeword"));
    both.output("m_axis_codeword_tdata", 8, "right & 8'hbf").breaks("tag");
}

#[test]
fn a_verifier_that_ignores_a_tag_bit() {
    let verifier = Mutant::of(&format!("{FOLDED} --role verifier"));
    verifier.input("s_axis_tag_tdata", "s_axis_tag_tdata & 2'd2").breaks("tag");
}

#[test]
fn a_core_that_never_loads_a_key_covers_nothing() {
    let dead = Mutant::of(FOLDED).input("s_axis_key_tlast", "1'b0");
    let (run, report) = dead.prove("");
    run.fails(1, "no run shows: stall, full_rate, key_change, recovery, both_results");
    assert_eq!(report["properties"][0]["status"], "proved");
    assert_eq!(report["passed"], false);
}

#[test]
fn a_status_pin_that_is_wrong_under_a_good_key() {
    let age = "reg [4:0] age; always @(posedge clk) age <= right ? age + 5'd1 : 5'd0;";
    let bit = "reg bit0; always @(posedge clk) if (s_axis_key_tready) bit0 <= s_axis_key_tdata[0];";
    for (pin, value, extra) in [
        ("key_error", "1", ""),
        ("key_error", "right | (key_loaded & bit0)", bit),
        ("key_error", "right & (bit0 | !s_axis_key_tready)", bit),
        ("key_loaded", "0", ""),
        ("key_loaded", "right && age != 30", age),
    ] {
        Mutant::of(FOLDED).add(extra).output(pin, 1, value).breaks("key");
    }
}

#[test]
fn a_core_cannot_choose_its_own_stimulus() {
    for (lines, complaint) in [
        ("assign s_axis_pad_tdata = 0;", "s_axis_pad_tdata has two drivers"),
        ("assign s_axis_key_tdata[0] = s_axis_key_tdata[1];", "s_axis_key_tdata has two drivers"),
        ("wire both; assign both = 0; assign both = 1;", "both has two drivers"),
        ("reg r [0:1]; always @(posedge clk) r[0] <= r[s_axis_pad_tdata];", "the array r,"),
        ("wire again = !again;", "again depends on itself"),
    ] {
        Mutant::of(TAGGER).add(lines).run("").fails(2, complaint);
    }
    let blind = Mutant::of(TAGGER).input("s_axis_pad_tdata", "2'd0");
    blind.add("always @* assume (s_axis_pad_tdata == 0);").breaks("tag");
}

/// Each value equals the pad if an x is read as zero, or an index is cut to fit.
#[test]
fn an_x_is_the_solvers_to_choose() {
    let rows = "reg rows [0:0]; always @(posedge clk) rows[!rst] <= 0;";
    for (noise, extra) in [
        ("1'bx", ""),
        ("1'bx ^ 1'bx", ""),
        ("loose", "wire loose;"),
        ("zeros[s_axis_pad_tdata]", "wire [1:0] zeros = 0;"),
        ("zeros[s_axis_pad_tdata[0]]", "wire [2:1] zeros = 0;"),
        ("rows[{s_axis_pad_tdata[0], 2'd0}]", rows),
        ("never_reset", "reg never_reset = 0; always @(posedge clk) never_reset <= never_reset;"),
    ] {
        let value = format!("s_axis_pad_tdata ^ {{1'b0, {noise}}}");
        Mutant::of(TAGGER).input("s_axis_pad_tdata", &value).add(extra).breaks("tag");
    }
}

#[test]
fn a_sound_edit_is_proved_whatever_its_operators() {
    let same = "\
        wire [4:0] s = s_axis_source_tdata; wire [1:0] n = s_axis_pad_tdata;
        wire [4:0] thrice = s * 5'd3, minus = -s, mirror = ~s;
        wire [7:0] up = {3'd0, s} << n, down = up >> n;
        wire signed [7:0] wide = $signed(s), back = (wide <<< n) >>> n;
        wire [9:2] offset = up;
        reg [4:0] picked;
        always @* case (n) 0: picked = up; 1: picked = up[5:1]; 2: picked = up[6:2];
          default: picked = up[7:3]; endcase
        wire holds = thrice - s + minus == s && minus == mirror + 5'd1 && down == s
          && back[7] == s[4] && offset[n + 2 +: 5] == s && picked == s && &s == (s > 30)
          && (wide < 0) == (s >= 16) && (s <= 15) != s[4] && ^s == ~^mirror && !s == (s < 1);";
    let core = Mutant::of(TAGGER).input("s_axis_source_tdata", "holds ? s : 5'd0").add(same);
    core.run("--property tag").ok();
}

#[test]
fn a_failure_is_reported_though_its_waveform_cannot_be_written() {
    let core = Mutant::of(TAGGER);
    std::fs::create_dir_all(core.sandbox.path("out/key-counterexample.vcd/mine")).unwrap();
    let run = core.output("key_error", 1, "1").run("--property key --out out");
    assert!(run.fails(1, "breaks: key").stdout.contains("key's could not be written"));
}

#[test]
fn a_silent_abc_proves_nothing() {
    let rare = "s_axis_source_tdata ^ (&s_axis_source_tdata)";
    let core = Mutant::of("-m 20 -r 1 -l 1 --selection independent");
    let core = core.input("s_axis_source_tdata", rare);
    Run::of(core.command("--property tag").env("YOSYS_ABC", "true")).fails(3, "no answer");
    core.breaks("tag");
}

#[test]
fn a_fault_too_late_to_find_is_never_called_proved() {
    let clock = "reg [63:0] age; always @(posedge clk) age <= rst ? 64'd0 : age + 64'd1;";
    let late =
        Mutant::of(TAGGER).input("m_axis_tag_tready", "m_axis_tag_tready || age[63]").add(clock);
    for (flags, status) in [("5 --timeout 5", "bounded"), ("1000000 --timeout 1", "timed_out")] {
        let (run, report) = late.prove(&format!("--property handshake --depth {flags}"));
        run.fails(1, "no answer, on: handshake");
        assert_eq!(report["properties"][0]["status"], status);
    }
}

/// The pad's register becomes a row of a memory, which is read in the cycle in which it is written.
#[test]
fn a_read_during_a_write_is_x_only_where_synthesis_is_told_so() {
    let core = |attribute: &str| {
        let memory = format!(
            "{attribute} reg [1:0] line [0:1]; reg row; always @(posedge clk) row <= row; assign"
        );
        let core = Mutant::of("-m 2 -r 1 -M 2 -l 2").edit(" mask;", "assign", &memory);
        let core = core.edit("module", "if (advance) mask <=", "if (advance) line[row] <=");
        core.edit("delayed_mask_0 <=", "mask;", "line[row];")
    };
    core("(* ram_style = \"block\" *)").run("--property tag").ok();
    core("(* no_rw_check, ram_style = \"block\" *)").breaks("tag");
    core("(* syn_ramstyle = \"no_rw_check\" *)").breaks("tag");
}
