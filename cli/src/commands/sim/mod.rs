mod coverage;
mod injection;
mod stimulus;
mod waveform;

use std::io::Write;
use std::path::{Path, PathBuf};

use rmauth_hdl::{AnyDesign, Design, FrameDesign};
use rmauth_sim::{Options, Outcome, Simulation};

use self::injection::Injection;
use self::stimulus::Stimulus;
use crate::args::{DesignArgs, parse_count};
use crate::failure::Result;
use crate::files::{self, Draft};
use crate::output::Output;
use crate::progress::Progress;
use crate::scoring::Score;
use crate::security;

const EXAMPLES: &str = "\
Examples:
  rmauth sim --preset source64-tag32 --cycles 10000000 --junit sim.xml
  rmauth sim --preset demo --vcd demo.vcd && gtkwave demo.gtkw
  rmauth sim --preset frames-1g --role verifier --capture mine.pcap";

const DEFAULT_SEED: u64 = 1;
const FAILURE_VCD: &str = "rmauth-failure.vcd";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Engine {
    /// Gates and flip-flops; hundreds of a word core's runs at once
    Netlist,
    /// Machine code, made in-process, with memories as arrays
    Compiled,
    /// rust-hdl's own simulator: a slow reference
    RustHdl,
}

/// Simulate a core and score it against the golden model
#[derive(Default, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Send this file's rows (positions,pad,source,tag) in place of random traffic
    #[arg(long, value_name = "CSV", conflicts_with = "replay")]
    vectors: Option<PathBuf>,
    /// Send a frame core these payloads (pcap, pcapng or hex lines) in place of random traffic
    #[arg(long, value_name = "FILE", conflicts_with_all = ["replay", "vectors", "cycles"])]
    capture: Option<PathBuf>,
    /// Clock cycles, summed over all runs [default: 1000 runs, or what takes seconds; 2 with --vcd]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    cycles: Option<u64>,
    /// Seed of the random traffic [default: 1]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Write a waveform, and a .gtkw beside it [default: rmauth-failure.vcd, on a failure only]
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Threads to use; the result does not depend on it [default: all cores]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// What clocks the design; the result does not depend on it [default: the fastest for the job]
    #[arg(long, ignore_case = true)]
    engine: Option<Engine>,
    /// Repeat one of the runs alone, as a failure's report suggests
    #[arg(long, value_name = "RUN")]
    replay: Option<u64>,
    /// Break the core first: hold a net, or a flip-flop by name, at a value, such as 120=1
    #[arg(long, value_name = "NET=VALUE")]
    inject: Option<Injection>,
    /// Try every stuck-at fault (in a frame core, on flip-flops), and report the share that the traffic catches
    #[arg(long, conflicts_with_all = ["vectors", "capture", "cycles", "vcd", "junit", "threads", "engine", "replay", "inject"])]
    faults: bool,
    #[command(flatten)]
    design: DesignArgs,
}

/// A short random run with a waveform, as `sim --vcd` makes it.
pub(super) fn traced(design: &Design, vcd: PathBuf) -> Result<Score> {
    Args { vcd: Some(vcd), ..Args::default() }.score(&design.clone().into(), Stimulus::Random)
}

/// A run of these payloads with a waveform, as `sim --capture --vcd` makes it.
pub(super) fn story(design: &FrameDesign, payloads: &[Vec<u8>], vcd: PathBuf) -> Result<Score> {
    let stimulus = Stimulus::payloads(design.role(), payloads.into(), "given payloads");
    Args { vcd: Some(vcd), ..Args::default() }.score(&design.clone().into(), stimulus)
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let design = self.design.build_any()?;
        security::state_any(&design);
        if self.faults {
            return coverage::report(&design, self.seed.unwrap_or(DEFAULT_SEED), output);
        }
        if let Some(vcd) = &self.vcd {
            waveform::check_name(vcd, self.junit.as_deref())?;
        }
        if self.vectors.is_some() && self.cycles.is_some() {
            crate::output::warn("--cycles does nothing with --vectors, whose rows set the length");
        }
        let stimulus = match (&self.vectors, &self.capture) {
            (Some(path), _) => Stimulus::vectors(&design, path)?,
            (_, Some(path)) => Stimulus::capture(&design, path)?,
            _ => Stimulus::Random,
        };
        self.score(&design, stimulus)?.conclude("sim", self.junit.as_deref(), output)
    }

    fn score(&self, design: &AnyDesign, stimulus: Stimulus) -> Result<Score> {
        let progress = Progress::new("simulating");
        let mut simulation = Simulation::of(design)?;
        if let Some(injection) = &self.inject {
            simulation = injection.apply(&simulation)?;
        }
        let mut options = self.options(&simulation, &stimulus);
        let run = |options: &Options, vcd: Option<&mut dyn Write>| {
            stimulus.send(&simulation, options, vcd, &|done, total| progress.set(done, total))
        };
        let vcd = self.vcd.as_deref().unwrap_or(Path::new(FAILURE_VCD));
        // A waveform that cannot be written must not cost the verdict.
        let traced = |options: &Options| -> Result<Option<(Outcome, Draft)>> {
            let Some(mut draft) = files::aside(Draft::new(vcd)) else { return Ok(None) };
            match run(options, Some(&mut draft)) {
                Err(error @ rmauth_sim::Error::Write(_)) => Ok(files::aside(Err(error))),
                outcome => Ok(Some((outcome?, draft))),
            }
        };
        let mut shown = if self.vcd.is_some() { traced(&options)? } else { None };
        let outcome = match &shown {
            Some((outcome, _)) => outcome.clone(),
            None => run(&options, None)?,
        };
        options.only_lane = outcome.violation.as_ref().and_then(|it| it.lane).or(self.replay);
        // The failing run alone makes a shorter waveform, if it fails alone on that engine.
        if outcome.violation.is_some()
            && options.only_lane.is_some()
            && (self.vcd.is_none() || shown.is_some())
        {
            let mut replay = options;
            if self.engine.is_none() {
                replay.engine = simulation.fastest_engine(true);
            }
            if run(&replay, None)? != outcome {
                replay.engine = options.engine;
            }
            shown = traced(&replay)?.filter(|(again, _)| *again == outcome).or(shown);
        }
        let core = format!("{}: {design}", design.name());
        let mut score = Score::new(core, design.scheme(), stimulus.name(&options), outcome);
        if let Some((_, draft)) = shown {
            score.files = waveform::publish(draft, vcd, &simulation, &score.outcome);
        }
        score.repeat = (!score.passed).then(|| self.command_line(&options, &stimulus));
        Ok(score)
    }

    fn options(&self, simulation: &Simulation, stimulus: &Stimulus) -> Options {
        let mut options = Options::default();
        let is_one_run = self.vcd.is_some() || stimulus.is_given() || self.replay.is_some();
        options.engine = match self.engine {
            Some(Engine::Netlist) => rmauth_sim::Engine::Netlist,
            Some(Engine::Compiled) => rmauth_sim::Engine::Compiled,
            Some(Engine::RustHdl) => rmauth_sim::Engine::RustHdl,
            None => simulation.fastest_engine(is_one_run),
        };
        let default_cycles = || simulation.default_cycles(options.engine, self.vcd.is_some());
        options.cycles = self.cycles.unwrap_or_else(default_cycles);
        options.seed = self.seed.unwrap_or(DEFAULT_SEED);
        options.threads = self.threads.unwrap_or(0);
        options.only_lane = self.replay;
        options
    }

    /// The command that is running, with every default that matters spelt out.
    fn command_line(&self, options: &Options, stimulus: &Stimulus) -> String {
        let typed = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        let mut words: Vec<String> = ["rmauth".into()].into_iter().chain(typed).collect();
        for (flag, given, used) in [
            ("--seed", self.seed, Some(options.seed)),
            ("--cycles", self.cycles, Some(options.cycles)),
            ("--replay", self.replay, options.only_lane),
        ] {
            if let (false, None, Some(value)) = (stimulus.is_given(), given, used) {
                words.extend([flag.into(), value.to_string()]);
            }
        }
        shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
    }
}
