//! Decides each property and cover: by the engine if it can, and by ABC otherwise.

use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rmauth_fpga::Tool;
use rmauth_hdl::{AnyDesign, Design};

use crate::abc::Problem;
use crate::agenda::{Agenda, Status};
use crate::circuit::{Circuit, Run};
use crate::engine::{Engine, Hints, Verdict};
use crate::error::Result;
use crate::folder::Folder;
use crate::yosys::{self, Core};
use crate::{Cover, Finding, Method, Options, Outcome, Property, Report, waveform, word};

const MAX_VERILOG_BYTES: u64 = 256 << 20;
/// Any longer might overflow the clock.
const FOR_EVER: Duration = Duration::from_secs(1 << 30);

/// Proves a word core in `folder`. `progress` hears how many checks are done, and of how many.
pub fn prove(
    design: &Design,
    options: &Options,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Report> {
    let heard = AtomicUsize::new(0);
    prove_any(&design.clone().into(), options, folder, &|status| {
        if heard.fetch_max(status.done, Ordering::Relaxed) < status.done {
            progress(status.done, status.total);
        }
    })
}

/// Proves a core in `folder`. `progress` hears of each check as it begins and as it ends.
pub fn prove_any(
    design: &AnyDesign,
    options: &Options,
    folder: &Path,
    progress: &(dyn Fn(&Status) + Sync),
) -> Result<Report> {
    let AnyDesign::Word(design) = design else { return Err(crate::Error::Frames) };
    let plan = word::plan(design);
    let verilog = match &options.verilog {
        Some(path) => rmauth_golden::read_text(path, MAX_VERILOG_BYTES)?,
        None => design.core()?.verilog(),
    };
    let (yosys, abc) = (Tool::find("yosys")?, Tool::find("yosys-abc")?);
    let folder = Folder::claim(folder, options.verilog.as_deref())?;
    Property::ALL.iter().try_for_each(|&property| folder.withdraw(&vcd_name(property)))?;

    let mut properties = plan.properties.clone();
    properties.retain(|it| options.properties.contains(it));
    let covers = if options.covers { plan.covers } else { &[] };
    let agenda = Agenda::new(properties.len() + covers.len(), progress);
    let core = Core { verilog: &verilog, top: design.name(), path: options.verilog.as_deref() };
    let checks = [&[("design.v", plan.header.as_str())], plan.sources].concat();
    let circuit = &yosys::read(&yosys, &folder, &core, &checks)?;
    let hints = Hints {
        control: circuit.wire("hint_control").into(),
        data: circuit.wire("hint_data").into(),
        stored: plan.stored.iter().flat_map(|path| circuit.wire(path)).copied().collect(),
    };
    let prover = Prover {
        engine: Engine::new(circuit, &hints),
        depth: options.depth.unwrap_or(plan.depth),
        circuit,
        options,
        folder,
        abc,
        workout: OnceLock::new(),
    };

    let decide = |&property: &Property| {
        let outcome = agenda.attend(property.name(), || prover.decide(property))?;
        Ok(Finding { property, outcome })
    };
    let cover = |&(name, summary): &(&'static str, &'static str)| {
        Ok(Cover { name, summary, reached: agenda.attend(name, || prover.reach(name))? })
    };
    let (properties, covers) = rayon::join(
        || properties.par_iter().with_max_len(1).map(decide).collect::<Result<_>>(),
        || covers.par_iter().with_max_len(1).map(cover).collect::<Result<_>>(),
    );
    Ok(Report { properties: properties?, covers: covers?, yosys: yosys.version()? })
}

struct Prover<'a> {
    circuit: &'a Circuit,
    engine: Engine<'a>,
    options: &'a Options,
    depth: usize,
    folder: Folder,
    abc: Tool,
    /// Control's part of a run that brings results, once something has needed it.
    workout: OnceLock<Option<(Run, Vec<bool>)>>,
}

impl Prover<'_> {
    fn decide(&self, property: Property) -> Result<Outcome> {
        let (name, until) = (format!("broken_{property}"), self.clock());
        let quick = match self.engine.decide(self.circuit.wire(&name)[0], until(0.6)) {
            Verdict::StaysLow => return Ok(Outcome::Proved { method: Method::Lemmas }),
            Verdict::Rises(run) => Some(run),
            Verdict::Unknown => self.sample(&name, until(0.7)),
        };
        if let Some(run) = quick {
            return Ok(self.failure(property, &run));
        }
        let problem = Problem::new(&self.abc, &self.folder, self.circuit, &name)?;
        let searched = problem.search(self.depth, until(0.85))?;
        if let Verdict::Rises(run) = searched {
            return Ok(self.failure(property, &run));
        }
        Ok(match (problem.induce(until(1.0))?, searched) {
            (Verdict::Rises(run), _) => self.failure(property, &run),
            (Verdict::StaysLow, _) => Outcome::Proved { method: Method::Ports },
            (Verdict::Unknown, Verdict::StaysLow) => Outcome::Bounded { depth: self.depth },
            (Verdict::Unknown, _) => Outcome::TimedOut,
        })
    }

    fn reach(&self, cover: &str) -> Result<Option<bool>> {
        let (name, until) = (format!("cover_{cover}"), self.clock());
        let goal = self.circuit.wire(&name)[0];
        let verdict = match self.engine.is_control(goal) {
            true => self.engine.decide(goal, until(0.6)),
            false => self.sample(&name, until(0.6)).map_or(Verdict::Unknown, Verdict::Rises),
        };
        let verdict = match verdict {
            Verdict::Unknown => Problem::new(&self.abc, &self.folder, self.circuit, &name)?
                .search(self.depth, until(1.0))?,
            known => known,
        };
        Ok((!matches!(verdict, Verdict::Unknown)).then_some(matches!(verdict, Verdict::Rises(_))))
    }

    /// Looks for a rise of the wire `name` with random data.
    fn sample(&self, name: &str, deadline: Instant) -> Option<Run> {
        let steer = || self.engine.steer(self.circuit.wire("workout")[0], deadline);
        let (run, fixed) = self.workout.get_or_init(steer).as_ref()?;
        run.vary(self.circuit, fixed, self.circuit.wire(name)[0])
    }

    /// Says when each share of one check's time is over.
    fn clock(&self) -> impl Fn(f64) -> Instant {
        let (start, timeout) = (Instant::now(), self.options.timeout.min(FOR_EVER));
        move |share| start + timeout.mul_f64(share)
    }

    /// A waveform that cannot be written does not hide the failure.
    fn failure(&self, property: Property, run: &Run) -> Outcome {
        let path = self.folder.publish(&vcd_name(property), &waveform::vcd(self.circuit, run));
        Outcome::Failed { cycle: run.0.len() - 1, counterexample: path.unwrap_or_default() }
    }
}

fn vcd_name(property: Property) -> String {
    format!("{property}-counterexample.vcd")
}
