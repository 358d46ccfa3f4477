//! The simulator beside Verilator, on one thread and the same emitted Verilog; and its memory.

mod bare;
mod clock;
mod frames;
mod verilator;

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use rmauth_hdl::{Architecture, Design, DesignSpec};
use rmauth_sim::{Engine, Options, Outcome, Simulation, Trace};

use self::clock::{rate, seconds};
use self::verilator::Verilated;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// With none named on the command line, all run.
const PARTS: [&str; 4] = ["memory", "default", "frames", "speed"];
const SUMMED_CYCLES: u64 = 20_480_000;
const SINGLE_CYCLES: u64 = 8_192_000;
const TRACED_CYCLES: u64 = 1_024_000;
const LANE_CYCLES: u64 = 1000;
const STARTS: u32 = 20;

fn main() -> Result<()> {
    let named: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    if let Some(unknown) = named.iter().find(|it| !PARTS.contains(&it.as_str())) {
        return Err(format!("{unknown} is not one of {PARTS:?}").into());
    }
    let is_chosen = |part: &str| named.is_empty() || named.iter().any(|it| it == part);
    let folder = tempfile::tempdir()?;
    let mut direct = DesignSpec::preset("source64-tag32")?;
    (direct.scheme.m, direct.scheme.source_bits) = (Some(32), Some(32));
    let designs = [DesignSpec::preset("demo")?.build()?, direct.build()?];
    // Peak memory only rises, so it is measured first.
    if is_chosen("memory") {
        memory(&designs[1], folder.path())?;
    }
    if is_chosen("default") {
        default_runs()?;
    }
    if is_chosen("frames") {
        frames::speed(folder.path())?;
    }
    designs.iter().filter(|_| is_chosen("speed")).try_for_each(|it| speed(it, folder.path()))
}

/// Elaborates, simulates and scores, as the command does.
fn simulate(design: &Design, cycles: u64, engine: Engine, vcd: Option<&Path>) -> Result<()> {
    let mut options = Options::default();
    (options.cycles, options.engine, options.threads) = (cycles, engine, 1);
    let mut file = vcd.map(File::create).transpose()?;
    let out = file.as_mut().map(|file| file as &mut dyn Write);
    passed(Simulation::new(design)?.random(&options, out, &|_, _| {})?)
}

fn passed(outcome: Outcome) -> Result<()> {
    outcome.violation.map_or(Ok(()), |violation| Err(violation.to_string().into()))
}

fn speed(design: &Design, folder: &Path) -> Result<()> {
    println!("\n{}", design.flags());
    let vcd = folder.join("dump.vcd");
    let scored = |engine, vcd| move |cycles| simulate(design, cycles, engine, vcd);
    let compare = |ours: f64, theirs: f64, target: &str| {
        println!("    {:.2} times Verilator{target}", ours / theirs)
    };

    let plain = Verilated::build(design, folder, &[])?;
    let theirs = rate("Verilator, unscored", SINGLE_CYCLES, |cycles| plain.run(cycles, &vcd))?;
    let ours = rate("compiled, unscored", SINGLE_CYCLES, |cycles| bare::run(design, cycles))?;
    compare(ours, theirs, "; the target is 1");
    let ours = rate("compiled, scored", SINGLE_CYCLES / 2, scored(Engine::Compiled, None))?;
    compare(ours, theirs, "; the direct core's target is 0.5");
    let ours = rate("compiled, scored, a lane alone", SINGLE_CYCLES / 8, |it| replays(design, it))?;
    compare(ours, theirs, "");
    let ours =
        rate("netlist, scored, summed over lanes", SUMMED_CYCLES, scored(Engine::Netlist, None))?;
    compare(ours, theirs, "");
    rate("rust-hdl's engine, scored", 1000, scored(Engine::RustHdl, None))?;

    let bytes = || fs::metadata(&vcd).map(|it| it.len() / TRACED_CYCLES);
    let waveform = scored(Engine::Compiled, Some(&vcd));
    let (ours, our_bytes) =
        (rate("compiled, scored, a waveform", TRACED_CYCLES, waveform)?, bytes()?);
    for flags in [&["--trace"][..], &["--trace", "--trace-depth", "1"]] {
        let (label, tracing) =
            (format!("Verilator {}", flags.join(" ")), Verilated::build(design, folder, flags)?);
        let theirs = rate(&label, TRACED_CYCLES, |cycles| tracing.run(cycles, &vcd))?;
        compare(
            ours,
            theirs,
            &format!("; the target is 1 ({our_bytes} and {} bytes a cycle)", bytes()?),
        );
    }

    let first = seconds(|| (0..STARTS).try_for_each(|_| bare::run(design, 1)))? / f64::from(STARTS);
    let theirs = plain.build_seconds;
    println!(
        "  the first cycle after {first:.3} s; the target is 0.5. Verilator's build: {theirs:.1} s"
    );
    Ok(())
}

/// As a failure is replayed, where the traffic of 64 lanes is made for one.
fn replays(design: &Design, cycles: u64) -> Result<()> {
    let (simulation, mut options) = (Simulation::new(design)?, Options::default());
    (options.cycles, options.engine) = (cycles, Engine::Compiled);
    (0..cycles / LANE_CYCLES).try_for_each(|lane| {
        options.only_lane = Some(lane);
        passed(simulation.random(&options, None, &|_, _| {})?)
    })
}

/// What `sim` does with no `--cycles`, at the corners of what is legal.
fn default_runs() -> Result<()> {
    let (pipeline, direct) = (Some(Architecture::Pipeline), Some(Architecture::Direct));
    for (m, r, source_bits, tag_bits, arch, lanes) in [
        (64, 2, 256, 128, direct, None),
        (256, 2, 4096, 64, direct, None),
        (256, 2, 4096, 512, direct, None),
        (256, 2, 4096, 512, direct, Some(1)),
        (12, 12, 4095, 64, pipeline, None),
        (12, 12, 4095, 512, pipeline, None),
    ] {
        let mut spec = DesignSpec::default();
        let DesignSpec { scheme, core } = &mut spec;
        [scheme.m, scheme.r, scheme.source_bits, scheme.tag_bits] =
            [m, r, source_bits, tag_bits].map(Some);
        (core.arch, core.lanes) = (arch, lanes);
        let (design, mut options) = (spec.build()?, Options::default());
        let seconds = seconds(|| {
            let simulation = Simulation::new(&design)?;
            options.engine = simulation.fastest_engine(false);
            options.cycles = simulation.default_cycles(options.engine, false);
            passed(simulation.random(&options, None, &|_, _| {})?)
        })?;
        println!(
            "{}: {} cycles, {:?}, {seconds:.1} s",
            design.flags(),
            options.cycles,
            options.engine
        );
    }
    Ok(())
}

fn peak_megabytes() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    Ok(peak.ok_or("the system does not report peak memory")?.parse::<f64>()? / 1000.0)
}

fn memory(design: &Design, folder: &Path) -> Result<()> {
    let vcd = folder.join("large.vcd");
    for (cycles, vcd) in [(SUMMED_CYCLES, None), (TRACED_CYCLES * 5, Some(vcd.as_path()))] {
        for cycles in [cycles / 10, cycles] {
            simulate(design, cycles, Engine::Netlist, vcd)?;
            let kind = if vcd.is_some() { "traced cycles" } else { "cycles" };
            println!("peak memory after {cycles} {kind}: {:.1} MB", peak_megabytes()?);
        }
    }
    // Forgets the peak so far.
    fs::write("/proc/self/clear_refs", "5")?;
    let seconds = seconds(|| passed(Trace::open(&vcd, None)?.score(design, false, &|_, _| {})?))?;
    let gigabytes = fs::metadata(&vcd)?.len() as f64 / 1e9;
    println!(
        "checking {gigabytes:.2} GB of VCD: {seconds:.1} s, peak memory {:.1} MB",
        peak_megabytes()?
    );
    Ok(fs::remove_file(vcd)?)
}
