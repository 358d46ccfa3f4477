//! `prove` on cores that were broken on purpose. The wires that the lemmas read stay in place,
//! so a lemma that could not fail would let these cores pass.

use std::fs::File;
use std::io::BufReader;

use serde_json::Value;

use crate::runner::{Run, Sandbox};

const TAGGER: &str = "-m 3 -r 2 -M 5 -l 2";
const FOLDED: &str = "-m 3 -r 1 -l 2 --lanes 1 --arch direct --selection independent";

/// A generated core, open to edits.
struct Mutant {
    sandbox: Sandbox,
    verilog: String,
}

impl Mutant {
    fn of(flags: &str) -> Self {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("generate {flags} --out .")).ok();
        Self { verilog: sandbox.read("rmauth_core.v"), sandbox }
    }

    /// Replaces the first `old` that follows `landmark`.
    #[track_caller]
    fn edit(mut self, landmark: &str, old: &str, new: &str) -> Self {
        let start = self.verilog.find(landmark).expect(landmark);
        let start = start + self.verilog[start..].find(old).expect(old);
        self.verilog.replace_range(start..start + old.len(), new);
        self
    }

    /// Adds lines to the top module.
    fn add(self, lines: &str) -> Self {
        self.edit("module rmauth_core (", ");\n", &format!(");\n{lines}\n"))
    }

    /// Gives the core's inside `value` in place of an input.
    fn input(self, port: &str, value: &str) -> Self {
        self.edit("module rmauth_core (", &format!("({port})"), &format!("({value})"))
    }

    /// Drives an output with `value`, in which `right` is what the core meant to send.
    fn output(self, port: &str, bits: usize, value: &str) -> Self {
        self.input(port, "right").add(&format!("wire [{bits}-1:0] right; assign {port} = {value};"))
    }

    fn prove(&self, flags: &str) -> (Run, Value) {
        self.sandbox.write("mutant.v", &self.verilog);
        let command = format!("prove --json --config rmauth_core.toml --verilog mutant.v {flags}");
        let run = self.sandbox.run(&command);
        let report = serde_json::from_str(&run.stdout).expect(&run.stderr);
        (run, report)
    }

    /// The waveform must be readable, and must itself show the property broken.
    #[track_caller]
    fn breaks(&self, property: &str) {
        let (run, report) = self.prove(&format!("--property {property}"));
        run.fails(1, &format!("the core breaks: {property}"));
        assert_eq!(report["properties"][0]["status"], "failed");
        let path = self.sandbox.path(report["properties"][0]["counterexample"].as_str().unwrap());
        let mut waveform = vcd::Parser::new(BufReader::new(File::open(path).unwrap()));
        let header = waveform.parse_header().unwrap();
        assert!(header.find_var(&["checks", "ports", "core", "s_axis_pad_tdata"]).is_some());
        let broken = header.find_var(&["checks", &format!("broken_{property}")]).unwrap().code;
        assert!(waveform.any(|change| match change.unwrap() {
            vcd::Command::ChangeScalar(code, value) => code == broken && value == vcd::Value::V1,
            vcd::Command::ChangeVector(code, value) => code == broken && value.to_string() == "1",
            _ => false,
        }));
    }
}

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
        let (old, new) = (format!("{check} ="), format!("{check} = 0; wire unused ="));
        Mutant::of(TAGGER).edit("assign", &old, &new).breaks("key");
    }
}

#[test]
fn a_mask_that_is_not_checked() {
    let unchecked = "check_miscounted = 0; wire unused =";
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
fn a_stage_that_runs_on_through_a_stall() {
    Mutant::of(TAGGER).edit("masker masker", "(advance)", "(1'b1)").breaks("tag");
}

#[test]
fn a_stage_that_a_stall_clears() {
    // Without stalls, `steady` is always high and the core is right.
    let stage = "reg steady; always @(posedge clk) steady <= advance ? 1'b1 : 1'b0;";
    let mutant = Mutant::of(TAGGER).input("s_axis_pad_tdata", "s_axis_pad_tdata & {2{steady}}");
    mutant.edit("module rmauth_core (", "endmodule", &format!("{stage}\nendmodule")).breaks("tag");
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
fn a_sound_core_with_another_inside_is_proved_from_its_ports() {
    let mut renamed = Mutant::of(TAGGER);
    renamed.verilog = renamed.verilog.replace("advance", "go");
    let (run, report) = renamed.prove("--property handshake");
    run.ok();
    assert_eq!(report["properties"][0]["method"], "ports");
}

#[test]
fn a_fault_too_late_to_find_is_never_called_proved() {
    let clock = "reg [63:0] age; always @(posedge clk) age <= rst ? 64'd0 : age + 64'd1;";
    let late =
        Mutant::of(TAGGER).input("m_axis_tag_tready", "m_axis_tag_tready || age[63]").add(clock);
    for (flags, status) in [("5 --timeout 6", "bounded"), ("1000000 --timeout 1", "timed_out")] {
        let (run, report) = late.prove(&format!("--property handshake --depth {flags}"));
        run.fails(1, "--timeout ran out on: handshake");
        assert_eq!(report["properties"][0]["status"], status);
    }
}
