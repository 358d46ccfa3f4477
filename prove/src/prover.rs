//! Runs the tools, and decides what to try next.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rmauth_fpga::{Tool, ToolError};
use rmauth_hdl::Design;

use crate::abc::{self, Answer, Engine};
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::model::{self, Model};
use crate::property::{COVERS, Goal};
use crate::shape::Shape;
use crate::{Cover, Finding, Method, Outcome, Property, Report, waveform};

const MAX_VERILOG_BYTES: u64 = 256 << 20;

/// What to prove, and how hard to try.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// A file to prove in place of the Verilog that the design generates.
    pub verilog: Option<PathBuf>,
    /// The properties to prove.
    pub properties: Vec<Property>,
    /// Whether to look for the covers too.
    pub covers: bool,
    /// The solver's time for each property and each cover.
    pub timeout: Duration,
    /// The cycles to search where the lemmas give no proof. By default, enough for two keys.
    pub depth: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            verilog: None,
            properties: Property::ALL.into(),
            covers: true,
            timeout: Duration::from_secs(600),
            depth: None,
        }
    }
}

/// Proves a core in `folder`. `progress` hears how many checks are done, and of how many.
pub fn prove(
    design: &Design,
    options: &Options,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Report> {
    let prover = Prover::new(design, options, folder)?;
    let properties: Vec<_> =
        Property::ALL.iter().copied().filter(|it| options.properties.contains(it)).collect();
    let covers = if options.covers { &COVERS[..] } else { &[] };
    let done = AtomicUsize::new(0);
    let total = properties.len() + covers.len();
    let tick = || progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
    let decide = |&property: &Property| {
        let outcome = prover.decide(property).inspect(|_| tick())?;
        Ok(Finding { property, outcome })
    };
    let cover = |&(name, summary): &(&'static str, &'static str)| {
        Ok(Cover { name, summary, reached: prover.reach(name).inspect(|_| tick())? })
    };
    let (properties, covers) = rayon::join(
        || properties.par_iter().with_max_len(1).map(decide).collect::<Result<_>>(),
        || covers.par_iter().with_max_len(1).map(cover).collect::<Result<_>>(),
    );
    Ok(Report { properties: properties?, covers: covers?, yosys: prover.yosys.version()? })
}

struct Prover<'a> {
    shape: Shape<'a>,
    options: &'a Options,
    folder: Folder,
    yosys: Tool,
    abc: Tool,
    /// Whether each model could be built, once something has needed it.
    built: [OnceLock<bool>; Model::COUNT],
}

impl<'a> Prover<'a> {
    fn new(design: &'a Design, options: &'a Options, folder: &Path) -> Result<Self> {
        let core = match &options.verilog {
            Some(path) => rmauth_golden::read_text(path, MAX_VERILOG_BYTES)?,
            None => design.core()?.verilog(),
        };
        let (yosys, abc) = (Tool::find("yosys")?, Tool::find("yosys-abc")?);
        let folder = Folder::claim(folder, options.verilog.as_deref())?;
        Property::ALL.iter().try_for_each(|&property| folder.withdraw(&vcd_name(property)))?;
        let shape = Shape::of(design);
        let header = shape.header();
        let fitted = [(model::CORE, core.as_str()), (model::HEADER, &header)];
        fitted
            .iter()
            .chain(model::SOURCES)
            .try_for_each(|(name, text)| folder.write(name, text))?;

        let prover = Self { shape, options, folder, yosys, abc, built: Default::default() };
        prover
            .run_yosys("core", &model::core_script(design.name()))
            .and_then(|()| prover.build(Model::Ports))
            .map_err(|error| prover.blame(error))?;
        Ok(prover)
    }

    /// If yosys refuses a user's file, that is bad input and not a broken tool.
    fn blame(&self, error: Error) -> Error {
        match (error, &self.options.verilog) {
            (Error::Tool(ToolError::Failed { reason, log, .. }), Some(path)) => {
                let log = log.and_then(|log| std::fs::read_to_string(log).ok()).unwrap_or_default();
                Error::Verilog { path: path.clone(), reason: model::explain(reason, &log) }
            }
            (error, _) => error,
        }
    }

    fn decide(&self, property: Property) -> Result<Outcome> {
        let lemmas = property.lemmas(&self.shape);
        let usable = lemmas.iter().all(|lemma| self.can_build(lemma.model));
        let start = Instant::now();
        let until =
            |share: f64| self.options.timeout.mul_f64(share).saturating_sub(start.elapsed());

        let holds = |&lemma: &Goal| {
            let engine = match lemma.model {
                Model::Bench => Engine::Unrolled(self.shape.passage()),
                _ => Engine::Induction,
            };
            Ok(self.solve(lemma, engine, None, until(0.6))? == Answer::StaysLow)
        };
        let doubt = |outcome: &Result<bool>| !matches!(outcome, Ok(true));
        if usable && lemmas.iter().map(holds).find(doubt).transpose()?.is_none() {
            return Ok(Outcome::Proved { method: Method::Lemmas });
        }

        // A lemma may fail on a sound core. Only a run of the whole core counts against it.
        let (goal, trace) = (property.goal(), format!("{property}.trace"));
        let depth = self.options.depth.unwrap_or_else(|| self.shape.depth());
        let searched = self.solve(goal, Engine::Search(depth), Some(&trace), until(0.8))?;
        let answer = match searched {
            Answer::Rises => searched,
            _ => self.solve(goal, Engine::Induction, Some(&trace), until(1.0))?,
        };
        match (answer, searched) {
            (Answer::Rises, _) => self.replay(property, &trace),
            (Answer::StaysLow, _) => Ok(Outcome::Proved { method: Method::Ports }),
            (Answer::OutOfTime, Answer::StaysLow) => Ok(Outcome::Bounded { depth }),
            (Answer::OutOfTime, _) => Ok(Outcome::TimedOut),
        }
    }

    fn reach(&self, cover: &'static str) -> Result<Option<bool>> {
        let goal = Goal::new(Model::Ports, cover);
        let answer =
            self.solve(goal, Engine::Reach(self.shape.depth()), None, self.options.timeout)?;
        Ok((answer != Answer::OutOfTime).then_some(answer == Answer::Rises))
    }

    fn solve(
        &self,
        goal: Goal,
        engine: Engine,
        trace: Option<&str>,
        limit: Duration,
    ) -> Result<Answer> {
        let name = format!("{}-{}", goal.stem(), engine.name());
        let (script, log) = (format!("{name}.abc"), format!("{name}.log"));
        self.folder.write(&script, &engine.script(goal, trace))?;
        // -s: a start-up file of the user's could give the commands other meanings.
        match self.abc.run(["-s", "-f", &script], &self.folder.work, &log, Some(limit)) {
            Err(ToolError::TimedOut { .. }) => Ok(Answer::OutOfTime),
            Ok(text) if engine.found_no_registers(&text) => {
                self.solve(goal, Engine::Induction, trace, limit)
            }
            text => engine.answer(&text?).ok_or_else(|| self.unreadable("no answer", &log)),
        }
    }

    fn replay(&self, property: Property, trace: &str) -> Result<Outcome> {
        let inputs = String::from_utf8_lossy(&self.folder.read(trace)).into_owned();
        let (witness, cycle) = abc::witness(&inputs, &self.folder.read("ports.aig"))
            .ok_or_else(|| self.unreadable("no counterexample", trace))?;
        let (file, vcd) = (format!("{property}.aiw"), vcd_name(property));
        self.folder.write(&file, &witness)?;
        self.run_yosys(&format!("{property}-replay"), &model::replay_script(&file, &vcd))?;
        let flat = String::from_utf8_lossy(&self.folder.read(&vcd)).into_owned();
        self.folder.write(&vcd, waveform::with_scopes(&flat).as_ref().unwrap_or(&flat))?;
        Ok(Outcome::Failed { cycle, counterexample: self.folder.publish(&vcd)? })
    }

    fn unreadable(&self, lack: &str, file: &str) -> Error {
        let log = Some(self.folder.work.join(file));
        ToolError::Failed { name: "yosys-abc".into(), reason: format!("it gave {lack}"), log }
            .into()
    }

    /// A core that was edited may lack a probe, or have a datapath of another build.
    fn can_build(&self, model: Model) -> bool {
        *self.built[model as usize].get_or_init(|| self.build(model).is_ok())
    }

    fn build(&self, model: Model) -> Result<()> {
        self.run_yosys(model.name(), &model.script(&self.shape))
    }

    fn run_yosys(&self, name: &str, script: &str) -> Result<()> {
        let file = format!("{name}.ys");
        self.folder.write(&file, script)?;
        self.yosys.run(["-s", &file], &self.folder.work, &format!("{name}.log"), None)?;
        Ok(())
    }
}

fn vcd_name(property: Property) -> String {
    format!("{property}-counterexample.vcd")
}
