//! The simulator beside Verilator, on one thread and the same emitted Verilog; and its memory.

mod verilator;

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::time::Instant;

use rmauth_hdl::{Design, DesignSpec};
use rmauth_sim::{Engine, Options, Simulation, Stepper, Trace};

use self::verilator::Verilated;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const REPEATS: usize = 3;
const SUMMED_CYCLES: u64 = 20_480_000;
const SINGLE_CYCLES: u64 = 4_000_000;
const TRACED_CYCLES: u64 = 1_024_000;
const STEPPED_CYCLES: u64 = 200_000;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut direct = DesignSpec::preset("source64-tag32")?;
    (direct.scheme.m, direct.scheme.source_bits) = (Some(32), Some(32));
    let designs = [DesignSpec::preset("demo")?.build()?, direct.build()?];
    // Peak memory only rises, so it is measured first.
    memory(&designs[1], folder.path())?;
    designs.iter().try_for_each(|design| speed(design, folder.path()))
}

/// Elaborates, simulates and scores, as the command does.
fn simulate(design: &Design, cycles: u64, engine: Engine, vcd: Option<&Path>) -> Result<()> {
    let mut options = Options::default();
    (options.cycles, options.engine, options.threads) = (cycles, engine, 1);
    let mut file = vcd.map(File::create).transpose()?;
    let out = file.as_mut().map(|file| file as &mut dyn Write);
    let outcome = Simulation::new(design)?.random(&options, out, &|_, _| {})?;
    outcome.violation.map_or(Ok(()), |violation| Err(violation.to_string().into()))
}

fn best_seconds(mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    (0..REPEATS).try_fold(f64::INFINITY, |best, _| {
        let start = Instant::now();
        work()?;
        Ok(best.min(start.elapsed().as_secs_f64()))
    })
}

fn speed(design: &Design, folder: &Path) -> Result<()> {
    println!("\n{}", design.flags());
    let rate = |label: &str, cycles: u64, work: &mut dyn FnMut(u64) -> Result<()>| -> Result<f64> {
        let rate = cycles as f64 / best_seconds(|| work(cycles))? / 1e6;
        println!("  {label:<46}{rate:>8.3} M cycles/s");
        Ok(rate)
    };
    let vcd = folder.join("dump.vcd");
    let (plain, tracing) =
        (Verilated::build(design, folder, false)?, Verilated::build(design, folder, true)?);
    let ours = rate("rmauth, scored, summed over lanes", SUMMED_CYCLES, &mut |cycles| {
        simulate(design, cycles, Engine::Netlist, None)
    })?;
    let theirs = rate("Verilator, unscored", SINGLE_CYCLES, &mut |cycles| plain.run(cycles, &vcd))?;
    println!("  ratio {:.1}; the target is 5", ours / theirs);

    let ours = rate("rmauth, scored, one waveform", TRACED_CYCLES, &mut |cycles| {
        simulate(design, cycles, Engine::Netlist, Some(&vcd))
    })?;
    let our_bytes = fs::metadata(&vcd)?.len() / TRACED_CYCLES;
    let theirs = rate("Verilator, unscored, one waveform", TRACED_CYCLES, &mut |cycles| {
        tracing.run(cycles, &vcd)
    })?;
    let their_bytes = fs::metadata(&vcd)?.len() / TRACED_CYCLES;
    println!(
        "  ratio {:.1}; the target is 1 ({our_bytes} and {their_bytes} bytes a cycle)",
        ours / theirs
    );

    let mut stepper = Stepper::new(&design.core()?.netlist()?);
    rate("rmauth, unscored, one lane clock by clock", STEPPED_CYCLES, &mut |cycles| {
        (0..cycles).for_each(|_| stepper.clock());
        Ok(())
    })?;
    rate("rust-hdl's engine, scored", 1000, &mut |cycles| {
        simulate(design, cycles, Engine::RustHdl, None)
    })?;
    let first = best_seconds(|| simulate(design, 1_000_000, Engine::Netlist, None))?;
    println!(
        "  result of a million cycles after {first:.3} s; Verilator's build took {:.1} s",
        plain.build_seconds
    );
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
    let start = Instant::now();
    let outcome = Trace::open(&vcd, None)?.score(design, false, &|_, _| {})?;
    let (gigabytes, seconds) =
        (fs::metadata(&vcd)?.len() as f64 / 1e9, start.elapsed().as_secs_f64());
    println!(
        "checking {gigabytes:.2} GB of VCD: {seconds:.1} s, peak memory {:.1} MB",
        peak_megabytes()?
    );
    fs::remove_file(vcd)?;
    outcome.violation.map_or(Ok(()), |violation| Err(violation.to_string().into()))
}
