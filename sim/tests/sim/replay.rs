//! Plays the inputs of one of our waveforms into the emitted Verilog, in another simulator.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use rmauth_hdl::{AnyDesign, Port};
use rmauth_sim::{Engine, Outcome, Simulation, Trace};
use tempfile::TempDir;

use crate::designs::options;

/// A design of any kind.
pub(crate) trait EitherKind: Clone + Into<AnyDesign> {
    fn any(&self) -> AnyDesign {
        self.clone().into()
    }
}

impl<T: Clone + Into<AnyDesign>> EitherKind for T {}

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// All that a tool printed, given that it succeeded.
    #[track_caller]
    pub(crate) fn tool(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output();
        let output = output.unwrap_or_else(|why| panic!("this test needs `{program}`: {why}"));
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success(), "{program} failed:\n{text}");
        text
    }

    pub(crate) fn check(
        &self,
        file: &str,
        design: &impl EitherKind,
    ) -> rmauth_sim::Result<Outcome> {
        Trace::open(&self.path(file), None)?.score_any(&design.any(), false, &|_, _| {})
    }

    /// Each named signal's digits just before each rising edge, read without our checker.
    pub(crate) fn cycles(&self, file: &str, scope: &[&str], names: &[&str]) -> Vec<Vec<String>> {
        let mut wave = wellen::simple::read(self.path(file)).unwrap();
        let find = |name: &&str| {
            let variable = wave.hierarchy().lookup_var(scope, name);
            wave.hierarchy()[variable.unwrap_or_else(|| panic!("no {name}"))].signal_ref()
        };
        let signals: Vec<_> = ["clk"].iter().chain(names).map(find).collect();
        wave.load_signals(&signals);
        let clock = wave.get_signal(signals[0]).unwrap();
        let edges = clock.iter_changes().filter(|(step, it)| *step > 0 && it.to_string() == "1");
        let before = |step: u32, signal| {
            let signal = wave.get_signal(signal).unwrap();
            let offset = signal.get_offset(step - 1).unwrap();
            signal.get_value_at(&offset, offset.elements - 1).to_string()
        };
        edges.map(|(step, _)| signals[1..].iter().map(|&it| before(step, it)).collect()).collect()
    }

    /// Writes `ours.vcd`, `core.v`, and a bench `tb.v` that dumps to `dump`.
    pub(crate) fn prepare(&self, design: &impl EitherKind, verilog: &str, vcd: &str, dump: &str) {
        self.write("ours.vcd", vcd);
        self.write("core.v", verilog);
        let (ports, design) = (ports(design), design.any());
        let inputs: Vec<&Port> = ports.iter().filter(|port| port.is_input).collect();
        let names: Vec<&str> = inputs.iter().map(|port| port.name.as_str()).collect();
        let mut cycles = self.cycles("ours.vcd", &[design.name()], &names);
        if matches!(design, AnyDesign::Frame(_)) {
            cycles.iter_mut().for_each(|values| hide_idle_inputs(&names, values));
        }
        self.write("inputs.txt", cycles.iter().map(|it| it.concat() + "\n").collect::<String>());
        let each = |line: fn(&Port) -> String| ports.iter().map(line).collect::<String>();
        let bench = format!(
            "`timescale 1ns/1ps
            module tb;
              reg clk = 0;
              always #5 clk = !clk;
              reg [{top}:0] inputs [0:{count}];
              integer cycle = 0;
              {wires}
              assign {{{joined}}} = inputs[cycle];
              {name} dut (.clk(clk){connections});
              always @(posedge clk) cycle <= cycle + 1;
              always @(negedge clk) if (cycle == {count}) $finish;
              initial begin
                $readmemb(\"inputs.txt\", inputs, 0, {count} - 1);
                $dumpfile(\"{dump}\");
                $dumpvars(2, tb);
              end
            endmodule",
            top = inputs.iter().map(|port| port.width).sum::<usize>() - 1,
            count = cycles.len(),
            wires = each(|port| format!("wire [{}:0] {};\n", port.width - 1, port.name)),
            joined = names.join(", "),
            name = design.name(),
            connections = each(|port| format!(", .{0}({0})", port.name)),
        );
        self.write("tb.v", bench);
    }

    /// Leaves the dump in `icarus.vcd`.
    pub(crate) fn icarus(design: &impl EitherKind, verilog: &str, vcd: &str) -> Self {
        let folder = Self::new();
        folder.prepare(design, verilog, vcd, "icarus.vcd");
        folder.tool("iverilog", &["-g2005", "-o", "tb", "tb.v", "core.v"]);
        folder.tool("vvp", &["-n", "tb"]);
        folder
    }
}

/// Puts X on all that an input stream carries while it is not valid.
fn hide_idle_inputs(names: &[&str], values: &mut [String]) {
    let is_idle = |(name, value): (&&str, &String)| {
        name.strip_suffix("valid").filter(|_| value == "0").map(String::from)
    };
    let idle: Vec<String> = names.iter().zip(&*values).filter_map(is_idle).collect();
    for (name, value) in names.iter().zip(values) {
        if !name.ends_with("valid") && idle.iter().any(|stream| name.starts_with(stream)) {
            *value = "x".repeat(value.len());
        }
    }
}

/// All but the clock.
pub(crate) fn ports(design: &impl EitherKind) -> Vec<Port> {
    design.any().core().unwrap().ports().into_iter().filter(|port| port.name != "clk").collect()
}

/// The digits of the ports in each cycle of one of our waveforms.
pub(crate) fn port_values(name: &str, ports: &[Port], vcd: &[u8]) -> Vec<Vec<String>> {
    let (folder, names) = (Folder::new(), Vec::from_iter(ports.iter().map(|it| it.name.as_str())));
    folder.write("run.vcd", vcd);
    folder.cycles("run.vcd", &[name], &names)
}

/// Scores a waveform in which each cycle gives some ports' digits. The others are zero.
pub(crate) fn score_script(
    design: &impl EitherKind,
    ports: &[Port],
    cycles: impl Iterator<Item = BTreeMap<String, String>>,
) -> Outcome {
    let mut vcd = String::from("$scope module core $end\n$var wire 1 ! clk $end\n");
    for (port, code) in ports.iter().zip('A'..) {
        vcd += &format!("$var wire {} {code} {} $end\n", port.width, port.name);
    }
    vcd += "$upscope $end\n$enddefinitions $end\n";
    for (cycle, digits) in cycles.enumerate() {
        vcd += &format!("#{}\n0!\n", 2 * cycle);
        for (port, code) in ports.iter().zip('A'..) {
            vcd += &format!("b{} {code}\n", digits.get(&port.name).map_or("0", |it| it));
        }
        vcd += &format!("#{}\n1!\n", 2 * cycle + 1);
    }
    let folder = Folder::new();
    folder.write("script.vcd", vcd);
    folder.check("script.vcd", design).unwrap()
}

/// Requires that these engines show what the compiled one does at every port, and returns that.
pub(crate) fn assert_engines_agree(
    design: &impl EitherKind,
    engines: &[Engine],
    cycles: u64,
) -> (Outcome, String) {
    let design = &design.any();
    let (simulation, ports, flags) =
        (Simulation::of(design).unwrap(), ports(design), design.flags());
    let trace = |engine| {
        let mut vcd = Vec::new();
        let outcome = simulation.random(&options(cycles, engine), Some(&mut vcd), &|_, _| {});
        (outcome.unwrap(), port_values(design.name(), &ports, &vcd), vcd)
    };
    let (outcome, expected, vcd) = trace(Engine::Compiled);
    assert_eq!(outcome.violation, None, "{flags}");
    for (theirs, shown, _) in engines.iter().copied().map(trace) {
        assert_eq!((&theirs, shown.len()), (&outcome, expected.len()), "{flags}");
        // The first cycle shows the noise of power-on.
        for cycle in 1..expected.len() {
            assert_eq!(shown[cycle], expected[cycle], "{flags}: cycle {cycle}: {ports:?}");
        }
    }
    (outcome, String::from_utf8(vcd).unwrap())
}

/// Requires that Icarus shows what `vcd` shows at every output, in every cycle after the first
/// reset, and that this agrees with the golden model. Returns the checker's outcome.
pub(crate) fn assert_icarus_agrees(design: &impl EitherKind, vcd: &str) -> Outcome {
    let design = &design.any();
    let folder = Folder::icarus(design, &design.core().unwrap().verilog(), vcd);
    let ports = ports(design);
    let outputs = ports.iter().filter(|port| !port.is_input);
    let names: Vec<&str> = outputs.map(|port| port.name.as_str()).collect();
    let ours = folder.cycles("ours.vcd", &[design.name()], &names);
    let theirs = folder.cycles("icarus.vcd", &["tb", "dut"], &names);
    assert_eq!(ours.len(), theirs.len());
    for cycle in 1..ours.len() {
        assert_eq!(ours[cycle], theirs[cycle], "{}: cycle {cycle}: {names:?}", design.flags());
    }
    let outcome = folder.check("icarus.vcd", design).unwrap();
    assert_eq!(outcome.violation, None, "{}", design.flags());
    outcome
}
