//! The yosys scripts that join the core to the checks, and write the result as an AIGER file.

use crate::probes::*;
use crate::property::{COVERS, Property};
use crate::shape::Shape;

macro_rules! verilog {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../verilog/", $name)))),*] };
}

/// The checks, by file name.
pub(crate) const SOURCES: &[(&str, &str)] = verilog!(
    "ports.v",
    "definition.v",
    "key_rules.v",
    "output_rules.v",
    "covers.v",
    "guide.v",
    "bench.v",
    "checks.v"
);
pub(crate) const HEADER: &str = "design.v";
pub(crate) const CORE: &str = "core.v";
/// The name that yosys prints when the core is not a circuit of one clock.
const ODD_REGISTERS: &str = "@registers_off_the_clock";

/// Flattens the core. What it leaves undefined becomes the solver's choice, and initial values go.
pub(crate) fn core_script(name: &str) -> String {
    format!(
        "read_verilog -sv {CORE}
hierarchy -check -top {name}
setattr -unset keep -unset keep_hierarchy
setattr -mod -unset keep_hierarchy
proc -norom
flatten
hierarchy -top {name}
rename {name} core
memory_collect
memory_map
setattr -unset init
setundef -undriven -anyseq
check -assert
opt_clean
select -set {registers} t:$*ff* t:$*latch* t:$sr t:$mem* %u %u %u \
w:clk %a %co1:+$dff[CLK] r:CLK_POLARITY>0 %i %d
select -assert-none {ODD_REGISTERS}
write_rtlil core.il
",
        registers = &ODD_REGISTERS[1..]
    )
}

/// The core and the checks, joined in one of five ways.
#[derive(Clone, Copy)]
pub(crate) enum Model {
    /// The whole core, seen through its ports.
    Ports,
    /// Without the datapath, and without the check of a key's order.
    Control,
    /// Without the count of a key's positions.
    Order,
    /// Without the check of a mask's length.
    Weight,
    /// The datapath alone.
    Bench,
}

impl Model {
    pub(crate) const COUNT: usize = 5;

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ports => "ports",
            Self::Control => "control",
            Self::Order => "order",
            Self::Weight => "weight",
            Self::Bench => "bench",
        }
    }

    /// The names of its outputs, in order.
    pub(crate) fn goals(self) -> Vec<&'static str> {
        let properties = Property::ALL.iter().map(|property| property.name());
        match self {
            Self::Ports => properties.chain(COVERS.map(|(name, _)| name)).collect(),
            Self::Control => properties.chain(["key_count", "feed"]).collect(),
            Self::Order => vec!["key_order"],
            Self::Weight => vec!["key_count"],
            Self::Bench => vec!["datapath"],
        }
    }

    pub(crate) fn script(self, shape: &Shape) -> String {
        let wire = |goal: &&str| {
            let is_cover = COVERS.iter().any(|(cover, _)| cover == goal);
            format!("{}_{goal}", if is_cover { "cover" } else { "broken" })
        };
        let goals: Vec<String> = self.goals().iter().rev().map(wire).collect();
        let feed_bits = if matches!(self, Self::Control) { shape.entry_bits() } else { 1 };
        let (count, goals) = (goals.len() - 1 + feed_bits, goals.join(","));
        let sources = SOURCES.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" ");
        let (top, guided, surgery) = match self {
            Self::Ports => ("checks", "", String::new()),
            Self::Control => ("checks", " -DGUIDED", control(shape)),
            Self::Order if shape.mask_key() => ("checks", "", cut(POSITION_COUNT)),
            Self::Order => ("checks", "", cut(MISCOUNTED)),
            Self::Weight => ("checks", "", cut(MASK_ENDED)),
            Self::Bench => ("bench", "", bench(shape)),
        };
        let name = self.name();
        let keep = if matches!(self, Self::Ports) { "write_rtlil ports.il\n" } else { "" };
        format!(
            "logger -werror \"Resizing cell port .*core\"
read_rtlil core.il
read_verilog -sv -defer{guided} -DGOAL_COUNT={count} -DGOALS={goals} {HEADER} {sources}
hierarchy -check -top {top}
proc -norom
flatten
{surgery}opt_clean
setundef -undriven -anyseq
check -assert
opt_expr -keepdc -fine
opt_clean
{keep}techmap
dffunmap
aigmap
opt_clean
write_aiger -zinit -no-startoffset -map {name}.map {name}.aig
"
        )
    }
}

fn control(shape: &Shape) -> String {
    let (folded, codeword) = (shape.folded(), shape.design.has_codeword());
    let steps = [
        (true, read("guide.advance", ADVANCE)),
        (true, read("guide.entries", ENTRIES)),
        (folded, read("guide.continuing", CONTINUING)),
        (true, read("guide.result_beat", RESULT_BEAT)),
        (codeword, read("guide.word_beat", CODEWORD_BEAT)),
        (true, cut(RESULT_BEAT)),
        (codeword, cut(CODEWORD_BEAT)),
        (shape.ascending_key(), cut(OUT_OF_ORDER)),
    ];
    steps.into_iter().filter_map(|(needed, step)| needed.then_some(step)).collect()
}

/// With `advance` low, `opt_dff` must find every register constant, whichever value it starts from.
/// A stall then changes nothing, and so a run without stalls stands for all runs.
const WITHOUT_STALLS: &str = "\
opt_clean
delete -input w:advance
design -push-copy
simplemap t:$mux
connect -nounset -set advance 1'0
opt_expr -keepdc
opt_clean
design -push-copy
setundef -init -zero
opt_dff -nodffe -nosdff -keepdc
select -assert-none t:$*ff*
design -pop
setundef -init -one
opt_dff -nodffe -nosdff -keepdc
select -assert-none t:$*ff*
design -pop
connect -nounset -set advance 1'1
";

fn bench(shape: &Shape) -> String {
    let drive =
        |probe: &str, wire: &str| format!("connect -nounset -set ports.core.{probe} {wire}\n");
    let steps = [
        (true, read("result_beat", RESULT_BEAT)),
        (shape.design.has_codeword(), read("word_beat", CODEWORD_BEAT)),
        // Copies of one register, made for the sake of timing, become one again.
        (true, "opt_merge\nopt_clean\n".into()),
        (true, cut(ADVANCE)),
        (true, cut(ENTRIES)),
        (shape.folded(), cut(CONTINUING)),
        (true, drive(ADVANCE, "advance")),
        (true, drive(ENTRIES, "entries")),
        (shape.folded(), drive(CONTINUING, "continuing")),
        (true, WITHOUT_STALLS.into()),
    ];
    steps.into_iter().filter_map(|(needed, step)| needed.then_some(step)).collect()
}

fn read(wire: &str, probe: &str) -> String {
    format!("connect -nomap -nounset -set {wire} ports.core.{probe}\n")
}

/// Removes a wire's driver. That hands the wire to the solver, which can only add behaviour.
fn cut(probe: &str) -> String {
    format!("delete w:ports.core.{probe} %a %ci1 t:* %i\n")
}

/// Replays a counterexample, so that the waveform shows the core's inside too.
pub(crate) fn replay_script(witness: &str, vcd: &str) -> String {
    format!("read_rtlil ports.il\nsim -clock clk -r {witness} -map ports.map -vcd {vcd}\n")
}

/// Says in a user's terms why yosys stopped on the core.
pub(crate) fn explain(reason: String, log: &str) -> String {
    let line = log.lines().find_map(|line| line.strip_prefix("core.v:")?.split_once(": ERROR"));
    if reason.contains(ODD_REGISTERS) {
        "it has a latch, an asynchronous reset, or a register that clk's rising edge does not clock"
            .into()
    } else if let Some((line, _)) = line {
        format!("line {line}: {reason}")
    } else {
        format!("{reason} (do the flags, or --config, match those that generated it?)")
    }
}
