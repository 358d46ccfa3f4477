//! Decides the wires of one joined circuit: by the engine if it can, and by ABC otherwise.

use std::collections::HashMap;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use rmauth_fpga::Tool;

use crate::abc::Problem;
use crate::circuit::{Bit, Circuit, Run};
use crate::engine::{Engine, Hints, Verdict};
use crate::error::Result;
use crate::folder::Folder;
use crate::plan::{Lemma, Plan};
use crate::tour::Tour;
use crate::yosys::CORE;
use crate::{Method, Options, Outcome, Property, induction, waveform};

pub(crate) struct Solver<'a> {
    circuit: &'a Circuit,
    pub(crate) plan: &'a Plan,
    options: &'a Options,
    folder: &'a Folder,
    abc: &'a Tool,
    hints: Hints,
    engine: Engine<'a>,
    /// The plan's run for random values, once something has needed it.
    workout: OnceLock<Option<(Run, Vec<bool>)>>,
    tour: OnceLock<Option<Tour>>,
    /// Whether each lemma's wire has been shown to stay low. Two properties may share one.
    shown: HashMap<&'static str, Mutex<bool>>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(
        circuit: &'a Circuit,
        plan: &'a Plan,
        options: &'a Options,
        folder: &'a Folder,
        abc: &'a Tool,
    ) -> Self {
        let hints = Hints {
            control: circuit.wire("hint_control").into(),
            data: circuit.wire("hint_data").into(),
            stored: plan.stored.iter().flat_map(|path| circuit.wire(path)).copied().collect(),
        };
        let engine = Engine::new(circuit, &hints);
        let (workout, tour) = Default::default();
        let shown = plan.lemmas.iter().map(|lemma| (lemma.wire, Mutex::default())).collect();
        Self { circuit, plan, options, folder, abc, hints, engine, workout, tour, shown }
    }

    pub(crate) fn decide(&self, property: Property) -> Result<Outcome> {
        let (name, until) = (format!("broken_{property}"), self.options.clock());
        let goal = self.circuit.wire(&name)[0];
        let failure = |run: Run| Ok(waveform::failure(self.folder, self.circuit, property, &run));
        let toured = self.tour().filter(|tour| tour.raised.contains(&name));
        if let Some(run) = toured.and_then(|tour| tour.run.clone().until(self.circuit, goal)) {
            return failure(run);
        }
        match self.ask_engine(property, goal, until(0.6))? {
            Verdict::StaysLow => return Ok(Outcome::Proved { method: Method::Lemmas }),
            Verdict::Rises(run) => return failure(run),
            Verdict::Unknown => {}
        }
        if let Some(run) = self.sample(goal, until(0.7)) {
            return failure(run);
        }
        let problem = self.problem(self.circuit, goal, &name)?;
        let searched = problem.search(self.depth(), until(0.85))?;
        if let Verdict::Rises(run) = searched {
            return failure(run);
        }
        match (problem.induce(until(1.0))?, searched) {
            (Verdict::Rises(run), _) => failure(run),
            (Verdict::StaysLow, _) => Ok(Outcome::Proved { method: Method::Ports }),
            (Verdict::Unknown, Verdict::StaysLow) => Ok(Outcome::Bounded { depth: self.depth() }),
            (Verdict::Unknown, _) => Ok(Outcome::TimedOut),
        }
    }

    /// `None` if time ran out.
    pub(crate) fn reach(&self, cover: &str) -> Result<Option<bool>> {
        let (name, until) = (format!("cover_{cover}"), self.options.clock());
        let goal = self.circuit.wire(&name)[0];
        if let Some(tour) = self.tour() {
            return Ok(Some(tour.raised.contains(&name)));
        }
        let verdict = match self.engine.is_control(goal) {
            true => self.engine.decide(goal, until(0.6)),
            false => self.sample(goal, until(0.6)).map_or(Verdict::Unknown, Verdict::Rises),
        };
        let verdict = match verdict {
            Verdict::Unknown => {
                self.problem(self.circuit, goal, &name)?.search(self.depth(), until(1.0))?
            }
            known => known,
        };
        Ok((!matches!(verdict, Verdict::Unknown)).then_some(matches!(verdict, Verdict::Rises(_))))
    }

    fn tour(&self) -> Option<&Tour> {
        self.tour.get_or_init(|| self.plan.tour.as_ref().map(|guide| guide(self.circuit))).as_ref()
    }

    fn problem<'b>(&'b self, circuit: &'b Circuit, goal: Bit, name: &str) -> Result<Problem<'b>> {
        Problem::new(self.abc, self.folder, circuit, goal, format!("{}-{name}", self.plan.name))
    }

    fn depth(&self) -> usize {
        self.options.depth.unwrap_or(self.plan.depth)
    }

    fn ask_engine(&self, property: Property, goal: Bit, deadline: Instant) -> Result<Verdict> {
        let mut lemmas = self.plan.lemmas.iter().filter(|it| it.property == property).peekable();
        if lemmas.peek().is_none() {
            return Ok(self.engine.decide(goal, deadline));
        }
        for lemma in lemmas {
            let mut shown = self.shown[lemma.wire].lock().unwrap_or_else(PoisonError::into_inner);
            if *shown {
                continue;
            }
            match self.prove_lemma(lemma, deadline)? {
                Verdict::StaysLow => *shown = true,
                // A lemma may fail on a sound core. Only a run of the whole core counts against it.
                Verdict::Rises(run) => {
                    return Ok(run
                        .until(self.circuit, goal)
                        .map_or(Verdict::Unknown, Verdict::Rises));
                }
                Verdict::Unknown => return Ok(Verdict::Unknown),
            }
        }
        Ok(Verdict::StaysLow)
    }

    fn prove_lemma(&self, lemma: &Lemma, deadline: Instant) -> Result<Verdict> {
        let mut loose = self.circuit.clone();
        for path in &lemma.loose {
            let bits = [&format!("{CORE}{path}"), *path].map(|path| self.circuit.wire(path));
            bits.concat().into_iter().for_each(|bit| loose.loosen(bit));
        }
        let mut hints = self.hints.clone();
        hints.data.extend(lemma.wide.iter().flat_map(|path| loose.wire(path)));
        let (engine, goal) = (Engine::new(&loose, &hints).coarse(), loose.wire(lemma.wire)[0]);
        match lemma.inductive {
            true => self.induce(&engine, goal, lemma, deadline),
            false => Ok(engine.decide(goal, deadline)),
        }
    }

    /// For wide numbers, which suit SAT. The engine says which states control can be in, and ABC
    /// shows that from those, `goal` stays low once it has been for some cycles.
    fn induce(
        &self,
        engine: &Engine,
        goal: Bit,
        &Lemma { wire: name, cycles, .. }: &Lemma,
        deadline: Instant,
    ) -> Result<Verdict> {
        let Some((mut circuit, within)) = engine.confine(name, deadline) else {
            return Ok(Verdict::Unknown);
        };
        let holds = |circuit: &Circuit, goal, part, depth| -> Result<bool> {
            let name = format!("{name}-{part}");
            let verdict = self.problem(circuit, goal, &name)?.search(depth, deadline)?;
            Ok(matches!(verdict, Verdict::StaysLow))
        };
        let base = holds(&circuit, goal, "base", cycles)?;
        let step = induction::step(&mut circuit, within, goal, cycles);
        let proved = base && holds(&circuit, step, "step", cycles + 1)?;
        Ok(if proved { Verdict::StaysLow } else { Verdict::Unknown })
    }

    /// Looks for a rise of `goal` with random data.
    fn sample(&self, goal: Bit, deadline: Instant) -> Option<Run> {
        let steer = || self.plan.workout.as_ref()?(self.circuit, &self.engine, deadline);
        let (run, fixed) = self.workout.get_or_init(steer).as_ref()?;
        run.vary(self.circuit, fixed, goal)
    }
}
