//! A build as files and commands, fixed before anything runs.

mod run;

use std::borrow::Cow;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use rmauth_constraints::{Board, Family, Frequency, Part};
use rmauth_hdl::AnyDesign;

use super::toolchain::{Found, Toolchain};
use super::{BuildError, BuildOptions, Target, ToolUsed};

const SCRIPT: &str = "build.sh";
const SCRIPT_OPENING: &str = "#!/bin/sh\n# Repeats this build. The variables choose other tools.\n";
const SYNTHESIS_SCRIPT: &str = "synth.ys";
const NETLIST: &str = "netlist.json";
const NEXTPNR_REPORT: &str = "nextpnr.json";
const ICE40_GLOBAL_BUFFER: &str = "SB_GB GLOBAL_BUFFER_OUTPUT:USER_SIGNAL_TO_GLOBAL_BUFFER";

pub(crate) struct Plan {
    tools: Vec<ToolUsed>,
    top: String,
    part: Part,
    seed: u32,
    required: Option<Frequency>,
    /// File names and contents.
    sources: Vec<(String, String)>,
    synthesis: Step,
    placement: Step,
    packing: Option<Step>,
    /// The names of files and folders that the caller adds afterwards.
    pub(super) reserved: Vec<String>,
}

struct Step {
    found: Found,
    arguments: Vec<String>,
    log: &'static str,
    /// The files that it writes.
    products: Vec<String>,
    time_limit: Option<Duration>,
}

/// Where the two families' flows differ.
struct Dialect {
    /// Commands that go before synthesis.
    preparation: &'static str,
    synthesis: &'static str,
    /// The pin file's extension, which is also nextpnr's flag for it.
    pins: &'static str,
    routed_flag: &'static str,
    routed: &'static str,
    bitstream: &'static str,
}

impl Dialect {
    fn of(family: Family) -> Self {
        let [synthesis, pins, routed_flag, routed, bitstream] = match family {
            Family::Ice40 => ["synth_ice40", "pcf", "--asc", "asc", "bin"],
            Family::Ecp5 => ["synth_ecp5", "lpf", "--textcfg", "config", "bit"],
        };
        let preparation = match family {
            Family::Ice40 => "",
            // A memory that the core leaves open is small. yosys would put a wide one in block
            // RAM, which is slower than LUT RAM.
            Family::Ecp5 => "setattr -set ram_style \"distributed\" m:* a:ram_style %d\n",
        };
        Self { preparation, synthesis, pins, routed_flag, routed, bitstream }
    }
}

/// nextpnr gives an iCE40's spare global buffers to wide enables and resets. Its placer then takes
/// the ways to those for the slowest paths, and neglects the others. That matters in a core that
/// spreads over the chip, or must meet a link's clock. Elsewhere, routing is quicker with them.
fn has_only_a_global_clock(design: &AnyDesign, target: &Target) -> bool {
    let (AnyDesign::Frame(design), None) = (design, target.board()) else { return false };
    target.part().device().family == Family::Ice40
        && (design.width() == 64 || design.scheme().is_ethernet())
}

impl Plan {
    pub(crate) fn new(
        design: &(impl Clone + Into<AnyDesign>),
        target: &Target,
        BuildOptions { seed, frequency, time_limit }: BuildOptions,
        tools: &Toolchain,
    ) -> Result<Self, BuildError> {
        let design: AnyDesign = design.clone().into();
        let hardware = target.wrap(&design)?;
        let (top, part) = (hardware.top().to_owned(), target.part());
        let dialect = Dialect::of(part.device().family);
        let clocks = frequency.into_iter().chain(target.board().map(Board::clock));
        let required = clocks.max_by_key(|clock| clock.hz());

        let Dialect { preparation, synthesis, .. } = dialect;
        let has_one_global = has_only_a_global_clock(&design, target);
        let clock_buffer = match has_one_global {
            true => format!("iopadmap -inpad {ICE40_GLOBAL_BUFFER} {top}/clk\n"),
            false => String::new(),
        };
        // A recent yosys leaves $scopeinfo cells, which an older nextpnr tries to place.
        let script = format!(
            "read_verilog {top}.v\n{preparation}{synthesis} -top {top}\n{clock_buffer}\
             delete t:$scopeinfo\nwrite_json {NETLIST}\n"
        );
        let mut sources = vec![
            (format!("{top}.v"), hardware.verilog()),
            (format!("{top}.toml"), design.to_toml()),
            (SYNTHESIS_SCRIPT.to_owned(), script),
        ];
        let synthesis = format!("-s {SYNTHESIS_SCRIPT}");
        let mut synthesis = Step::new(&tools.yosys, &synthesis, "yosys.log", NETLIST);

        let (device, package) = (part.device().name.trim_start_matches("ecp5-"), part.package());
        let placement = format!(
            "--{device} --package {package} --seed {seed} --json {NETLIST} --report {NEXTPNR_REPORT}"
        );
        let mut placement = Step::new(&tools.nextpnr, &placement, "nextpnr.log", NEXTPNR_REPORT);
        if has_one_global {
            placement.add("--no-promote-globals");
        }
        if let Some(grade) = part.speed_grade() {
            placement.add(&format!("--speed {grade}"));
        }
        if let Some(required) = required {
            placement.add(&format!("--freq {}", required.mhz()));
        }

        let mut packing = target.board().zip(tools.packer.as_ref()).map(|(board, packer)| {
            let [pins, routed, bitstream] =
                [dialect.pins, dialect.routed, dialect.bitstream].map(|it| format!("{top}.{it}"));
            placement.add(&format!("--{} {pins} {} {routed}", dialect.pins, dialect.routed_flag));
            sources.push((pins, board.pins().to_string()));
            let packing =
                Step::new(packer, &format!("{routed} {bitstream}"), "pack.log", &bitstream);
            placement.products.push(routed);
            packing
        });
        for step in [&mut synthesis, &mut placement].into_iter().chain(&mut packing) {
            step.time_limit = time_limit;
        }
        let (tools, reserved) = (tools.used(), Vec::new());
        Ok(Self {
            tools,
            top,
            part,
            seed,
            required,
            sources,
            synthesis,
            placement,
            packing,
            reserved,
        })
    }

    /// nextpnr can search a crowded device for ever.
    pub(crate) fn limit_placement(&mut self, time_limit: Duration) {
        self.placement.time_limit = Some(time_limit);
    }

    /// Changes with the sources, the arguments or a tool's version.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.sources.hash(&mut hasher);
        self.steps().for_each(|step| (&step.found.version, &step.arguments).hash(&mut hasher));
        hasher.finish()
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        [&self.synthesis, &self.placement].into_iter().chain(&self.packing)
    }

    /// All that the build puts in its folder.
    pub(super) fn entries(&self) -> Vec<(String, Option<String>)> {
        let sources = self.sources.iter().cloned().chain([(SCRIPT.into(), self.shell_script())]);
        let made = self.steps().flat_map(|it| it.products.iter().cloned().chain([it.log.into()]));
        let made = made.chain(self.reserved.iter().cloned()).map(|name| (name, None));
        sources.map(|(name, text)| (name, Some(text))).chain(made).collect()
    }

    /// The same flow for a shell.
    fn shell_script(&self) -> String {
        let mut script = format!("{SCRIPT_OPENING}set -eu\ncd -- \"$(dirname -- \"$0\")\"\n");
        for Step { found: Found { tool, version }, arguments, log, .. } in self.steps() {
            let (variable, path) = (tool.variable(), tool.path().to_string_lossy());
            let version = version.as_deref().unwrap_or(tool.name());
            let (path, arguments) = (quoted(&path), arguments.join(" "));
            let _ = write!(
                script,
                "\n# {version}\n[ -n \"${{{variable}:-}}\" ] || {variable}={path}\n\
                 \"${variable}\" {arguments} >{log} 2>&1 || {{ tail {log} >&2; exit 1; }}\n"
            );
        }
        script
    }
}

impl Step {
    fn new(found: &Found, arguments: &str, log: &'static str, product: &str) -> Self {
        let products = vec![product.into()];
        let mut step =
            Self { found: found.clone(), arguments: Vec::new(), log, products, time_limit: None };
        step.add(arguments);
        step
    }

    /// No argument needs quoting: each is a number, a name from a table or a Verilog identifier.
    fn add(&mut self, arguments: &str) {
        self.arguments.extend(arguments.split(' ').map(String::from));
    }
}

/// One word for a shell.
pub(super) fn quoted(word: &str) -> Cow<'_, str> {
    // Only a NUL cannot be quoted, and no path or argument holds one.
    shlex::try_quote(word).unwrap_or_default()
}
