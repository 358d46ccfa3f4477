//! Generated Verilog, edited and then proved.

use std::fs::File;
use std::io::BufReader;
use std::process::Command;

use serde_json::Value;

use crate::runner::{Run, Sandbox};

/// A generated core, open to edits.
pub(crate) struct Mutant {
    pub(crate) sandbox: Sandbox,
    pub(crate) verilog: String,
}

impl Mutant {
    pub(crate) fn of(flags: &str) -> Self {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("generate {flags} --out .")).ok();
        Self { verilog: sandbox.read("rmauth_core.v"), sandbox }
    }

    /// Replaces the first `old` that follows `landmark`.
    #[track_caller]
    pub(crate) fn edit(mut self, landmark: &str, old: &str, new: &str) -> Self {
        let start = self.verilog.find(landmark).expect(landmark);
        let start = start + self.verilog[start..].find(old).expect(old);
        self.verilog.replace_range(start..start + old.len(), new);
        self
    }

    /// Adds lines to the top module.
    pub(crate) fn add(self, lines: &str) -> Self {
        self.edit("module rmauth_core (", ");\n", &format!(");\n{lines}\n"))
    }

    /// Gives the core's inside `value` in place of an input.
    pub(crate) fn input(self, port: &str, value: &str) -> Self {
        self.edit("module rmauth_core (", &format!("({port})"), &format!("({value})"))
    }

    /// Drives an output with `value`, in which `right` is what the core meant to send.
    pub(crate) fn output(self, port: &str, bits: usize, value: &str) -> Self {
        self.input(port, "right").add(&format!("wire [{bits}-1:0] right; assign {port} = {value};"))
    }

    pub(crate) fn command(&self, flags: &str) -> Command {
        self.sandbox.write("mutant.v", &self.verilog);
        self.sandbox.command(&format!("prove --config rmauth_core.toml --verilog mutant.v {flags}"))
    }

    pub(crate) fn run(&self, flags: &str) -> Run {
        Run::of(&mut self.command(flags))
    }

    pub(crate) fn prove(&self, flags: &str) -> (Run, Value) {
        let run = self.run(&format!("--json {flags}"));
        let report = serde_json::from_str(&run.stdout).expect(&run.stderr);
        (run, report)
    }

    /// The waveform must be readable, and must itself show the property broken.
    #[track_caller]
    pub(crate) fn breaks(&self, property: &str) {
        let (run, report) = self.prove(&format!("--property {property}"));
        run.fails(1, &format!("the core breaks: {property}"));
        assert_eq!(report["properties"][0]["status"], "failed");
        let path = self.sandbox.path(report["properties"][0]["counterexample"].as_str().unwrap());
        let mut waveform = vcd::Parser::new(BufReader::new(File::open(path).unwrap()));
        let header = waveform.parse_header().unwrap();
        if header.find_scope(&["core"]).is_some() {
            // A run of fixed timing has no checks around the core.
            return assert!(header.find_var(&["core", "m_axis_frame_tdata"]).is_some());
        }
        assert!(header.find_var(&["checks", "ports", "core", "s_axis_key_tdata"]).is_some());
        let broken = header.find_var(&["checks", &format!("broken_{property}")]).unwrap().code;
        assert!(waveform.any(|change| match change.unwrap() {
            vcd::Command::ChangeVector(code, value) => code == broken && value.to_string() == "1",
            _ => false,
        }));
    }
}
