//! Generated Verilog, edited and then proved.

use std::fs::File;
use std::io::BufReader;
use std::process::Command;

use serde_json::Value;
use vcd::Command::{ChangeVector, Timestamp};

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

    /// Each of these properties, with commas between, must fail, and leave a readable waveform that
    /// ends in the cycle that the report names. Where the waveform has the checks, their `broken_`
    /// wire must be high in that cycle and no other. A bounded run's has the ports alone.
    #[track_caller]
    pub(crate) fn breaks(&self, properties: &str) {
        let (run, report) = self.prove(&format!("--property {properties}"));
        run.fails(1, "the core breaks: ");
        for property in properties.split(',') {
            let mut findings = report["properties"].as_array().unwrap().iter();
            let finding = findings.find(|it| it["name"] == property && it["status"] == "failed");
            let finding = finding.unwrap_or_else(|| panic!("{property} did not fail: {report}"));
            self.check_waveform(finding, &format!("broken_{property}"));
        }
    }

    #[track_caller]
    fn check_waveform(&self, finding: &Value, broken: &str) {
        let path = self.sandbox.path(finding["counterexample"].as_str().unwrap());
        let mut waveform = vcd::Parser::new(BufReader::new(File::open(path).unwrap()));
        let header = waveform.parse_header().unwrap();
        let broken = header.find_var(&["checks", broken]).map(|it| it.code);
        let core: &[&str] = if broken.is_some() { &["checks", "ports", "core"] } else { &["core"] };
        assert!(header.find_var(&[core, &["key_loaded"]].concat()).is_some());
        let (mut cycle, mut rises) = (0, Vec::new());
        for command in waveform {
            match command.unwrap() {
                Timestamp(time) => cycle = time / 10,
                ChangeVector(code, value) if Some(code) == broken && value.to_string() == "1" => {
                    rises.push(cycle)
                }
                _ => {}
            }
        }
        let failed = finding["cycle"].as_u64().unwrap();
        assert_eq!((cycle, rises), (failed + 1, Vec::from_iter(broken.map(|_| failed))));
    }
}
