//! Runs a design under a stimulus, and scores it.

mod parallel;
mod serial;
mod traced;
mod vectors;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use rmauth_golden::Vector;
use rmauth_hdl::{Design, Netlist, Tap};

pub(crate) use self::parallel::power_on;
use self::serial::Serial;
use crate::machine::Program;
use crate::pins::{Pin, Pinout};
use crate::plane::{Plane, Wide};
use crate::sliced::{Batch, Pace};
use crate::wave::{Waveform, save_file};
use crate::{Error, Fault, Outcome, Result};

/// What a thread's machine and recordings may take before it runs fewer lanes at a time.
const MEMORY_BUDGET: usize = 128 << 20;
/// Instructions, summed over lanes, that a run of the default length stays under.
const DEFAULT_EFFORT: u64 = 1 << 37;
const MAX_CYCLES: u64 = 1_000_000_000_000_000;

/// What clocks the description.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The flattened netlist, bit-sliced.
    #[default]
    Netlist,
    /// rust-hdl's own simulator, as a reference.
    RustHdl,
}

/// How to run. Vectors heed the engine alone.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The engine. It changes no result.
    pub engine: Engine,
    /// The seed of the random traffic.
    pub seed: u64,
    /// Cycles summed over all lanes; see [`Simulation::default_cycles`].
    pub cycles: u64,
    /// Runs this one of the lanes alone.
    pub only_lane: Option<u64>,
    /// Zero means all cores. It changes no result.
    pub threads: usize,
}

/// Called with the work done and its total: cycles, faults or bytes.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// A design that is ready to run.
#[derive(Clone)]
pub struct Simulation {
    pub(crate) design: Design,
    pub(crate) netlist: Netlist,
    pub(crate) pace: Pace,
    /// The pin of each of the netlist's first taps.
    pub(crate) pins: Vec<Pin>,
    is_faulty: bool,
}

/// How a run's cycles are shared out.
#[derive(Clone, Copy)]
struct Lanes {
    seed: u64,
    count: u64,
    cycles_each: u64,
}

impl Lanes {
    /// Batch number `index`, of at most `size` lanes.
    fn batch(self, index: u64, size: usize) -> Batch {
        let first_lane = index * size as u64;
        let lanes = (self.count - first_lane).min(size as u64) as usize;
        Batch { seed: self.seed, first_lane, lanes, cycles: self.cycles_each }
    }

    fn total_cycles(self) -> u64 {
        self.count * self.cycles_each
    }
}

impl Simulation {
    /// Elaborates and flattens the design's core.
    pub fn new(design: &Design) -> Result<Self> {
        let netlist = design.core()?.netlist()?;
        let pins = Pinout::of(design).pins_of(&netlist.taps);
        Ok(Self { design: design.clone(), netlist, pace: Pace::of(design), pins, is_faulty: false })
    }

    /// The same core, broken on purpose.
    pub fn with_fault(&self, fault: Fault) -> Result<Self> {
        let netlist = fault.inject(&self.netlist)?;
        Ok(Self {
            netlist,
            is_faulty: true,
            design: self.design.clone(),
            pins: self.pins.clone(),
            ..*self
        })
    }

    /// A thousand lanes, or fewer of a huge design. For a waveform or the slow engine, two.
    pub fn default_cycles(&self, engine: Engine, is_traced: bool) -> u64 {
        let episode = self.pace.episode();
        let affordable = DEFAULT_EFFORT / (episode * self.netlist.nodes.len() as u64);
        episode
            * if is_traced || engine == Engine::RustHdl { 2 } else { affordable.clamp(16, 1000) }
    }

    /// Runs random traffic. A VCD shows the lanes end to end, as one run of one core.
    ///
    /// If a lane fails, `vcd` is left unfinished: run that lane alone to get its waveform.
    pub fn random(
        &self,
        options: &Options,
        vcd: Option<&mut dyn Write>,
        progress: Progress,
    ) -> Result<Outcome> {
        let lanes = self.lanes(options)?;
        let waveform = self.waveform(vcd)?;
        if let Some(lane) = options.only_lane {
            return Serial::new(self, options.engine, waveform)?.lanes(
                lanes,
                lane..lane + 1,
                progress,
            );
        }
        let program = self.compile(waveform.is_some());
        let recorded =
            if waveform.is_some() { traced::bits(self) * lanes.cycles_each as usize } else { 0 };
        let fits = |lanes: usize| (program.size() + recorded) * lanes / 8 <= MEMORY_BUDGET;
        let is_wide = lanes.count > 64 && fits(Wide::LANES);
        let screened = match waveform {
            _ if options.engine == Engine::RustHdl || (recorded > 0 && !fits(64)) => {
                return Serial::new(self, options.engine, waveform)?.lanes(
                    lanes,
                    0..lanes.count,
                    progress,
                );
            }
            Some(waveform) if is_wide => {
                traced::run::<Wide>(self, &program, lanes, waveform, progress)?
            }
            Some(waveform) => traced::run::<u64>(self, &program, lanes, waveform, progress)?,
            None if is_wide => {
                parallel::run::<Wide>(self, &program, lanes, options.threads, progress)?
            }
            None => parallel::run::<u64>(self, &program, lanes, options.threads, progress)?,
        };
        match screened {
            Ok(counts) => Ok(Outcome::clean(counts)),
            Err(lane) => Serial::new(self, Engine::Netlist, None)?.explain(lanes, lane),
        }
    }

    /// Sends each row at full rate, loading its key first if that differs from the last.
    pub fn vectors(
        &self,
        rows: &[Vector],
        options: &Options,
        vcd: Option<&mut dyn Write>,
    ) -> Result<Outcome> {
        Serial::new(self, options.engine, self.waveform(vcd)?)?.vectors(rows)
    }

    /// The text of a GTKWave save file, to be kept at `gtkw`, for the waveform of `outcome` at
    /// `vcd`. A violation gets a marker.
    pub fn gtkw(&self, vcd: &Path, gtkw: &Path, outcome: &Outcome) -> String {
        let failure = outcome.violation.as_ref().map(|violation| violation.cycle);
        let focus = failure.unwrap_or(self.pace.first_result());
        save_file(self.design.name(), &self.netlist.taps, [vcd, gtkw], focus, failure.is_some())
    }

    fn lanes(&self, options: &Options) -> Result<Lanes> {
        let Options { seed, cycles, only_lane, .. } = *options;
        if cycles > MAX_CYCLES {
            return Err(Error::Usage(format!(
                "{cycles} cycles is too many: use up to {MAX_CYCLES}"
            )));
        }
        let count = (cycles / self.pace.episode()).max(1);
        if let Some(lane) = only_lane.filter(|&lane| lane >= count) {
            let last = count - 1;
            return Err(Error::Usage(format!(
                "there is no lane {lane}: {cycles} cycles make lanes 0 to {last}"
            )));
        }
        Ok(Lanes { seed, count, cycles_each: cycles.div_ceil(count) })
    }

    fn waveform<'a>(&self, vcd: Option<&'a mut dyn Write>) -> Result<Option<Waveform<'a>>> {
        Ok(vcd.map(|out| Waveform::new(out, self.design.name(), &self.netlist.taps)).transpose()?)
    }

    fn taps(&self, is_traced: bool) -> &[Tap] {
        if is_traced { &self.netlist.taps } else { &self.netlist.taps[..self.pins.len()] }
    }

    pub(crate) fn compile(&self, is_traced: bool) -> Arc<Program> {
        Arc::new(Program::compile(&self.netlist, self.taps(is_traced)))
    }
}
