//! A design that is ready to run.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use rmauth_golden::Vector;
use rmauth_hdl::{AnyDesign, Design, FrameDesign};

use crate::engine::{Engine, Fault, Models};
use crate::error::{Error, Result};
use crate::frame::Frames;
use crate::kind::{Kind, Traffic};
use crate::report::Outcome;
use crate::run::{Lanes, Options, Player, Progress, Rig, affords_gates};
use crate::wave::save_file;
use crate::word::Word;

/// A design that is ready to run.
#[derive(Clone)]
pub struct Simulation {
    pub(crate) rig: Rig,
    /// A word core can also run many lanes at once, and take vectors.
    pub(crate) word: Option<Arc<Word>>,
    /// A frame core can also take given frames.
    frames: Option<FrameDesign>,
}

impl Simulation {
    /// As [`Simulation::of`], for a word core.
    pub fn new(design: &Design) -> Result<Self> {
        Self::of(&design.clone().into())
    }

    /// Elaborates the design's core.
    pub fn of(design: &AnyDesign) -> Result<Self> {
        let (kind, word, frames): (Arc<dyn Kind>, _, _) = match design {
            AnyDesign::Word(design) => {
                let word = Arc::new(Word::new(design));
                (word.clone(), Some(word), None)
            }
            AnyDesign::Frame(design) => (Arc::new(Frames::new(design)), None, Some(design.clone())),
        };
        Ok(Self { rig: Rig { kind, models: Models::new(design.core()?) }, word, frames })
    }

    /// The same core, broken on purpose. Only the netlist engine runs it.
    pub fn with_fault(&self, fault: Fault) -> Result<Self> {
        Ok(self.with_models(self.rig.models.with_fault(fault)?))
    }

    /// The name of each flip-flop that can reach a port, such as `intake.in_flight[3]`.
    pub fn flip_flops(&self) -> Result<Vec<String>> {
        Ok(self.rig.models.compiled(false)?.flip_flops().map(|it| it.name).collect())
    }

    /// The same core with one of [`Simulation::flip_flops`] held at a value. Only the compiled
    /// engine runs it.
    pub fn with_stuck_flip_flop(&self, index: usize, value: bool) -> Result<Self> {
        let flip_flop = self.rig.models.compiled(false)?.flip_flops().nth(index);
        let flip_flop =
            flip_flop.ok_or_else(|| Error::Usage(format!("there is no flip-flop {index}")))?;
        Ok(self.with_models(self.rig.models.with_stuck_flip_flop(flip_flop, value)?))
    }

    fn with_models(&self, models: Models) -> Self {
        Self { rig: Rig { models, ..self.rig.clone() }, ..self.clone() }
    }

    /// The fastest engine for this core. `is_one_run` is for a waveform, vectors or a single run.
    pub fn fastest_engine(&self, is_one_run: bool) -> Engine {
        let is_small = |word: &Arc<Word>| affords_gates(word.gates(), self.rig.kind.lane_cycles());
        let is_sliced = !is_one_run && self.word.as_ref().is_some_and(is_small);
        let fastest = if is_sliced { Engine::Netlist } else { Engine::Compiled };
        self.rig.models.required_engine().unwrap_or(fastest)
    }

    /// A thousand runs, or as much as takes seconds. For a waveform or the slow engine, two.
    pub fn default_cycles(&self, engine: Engine, is_traced: bool) -> u64 {
        self.rig.default_cycles(engine, is_traced, self.batched(engine).is_some())
    }

    /// The word core, if this engine can run its lanes in batches.
    fn batched(&self, engine: Engine) -> Option<&Word> {
        let has_stuck_flip_flop = self.rig.models.required_engine() == Some(Engine::Compiled);
        self.word.as_deref().filter(|_| engine != Engine::RustHdl && !has_stuck_flip_flop)
    }

    /// Runs random traffic. A VCD shows the runs end to end, on one core.
    ///
    /// If a run fails, repeat it alone to get a waveform that ends in the failure.
    pub fn random(
        &self,
        options: &Options,
        vcd: Option<&mut dyn Write>,
        progress: Progress,
    ) -> Result<Outcome> {
        let (rig, Options { engine, seed, cycles, only_lane, .. }) = (&self.rig, *options);
        let lanes = Lanes::new(seed, cycles, rig.kind.lane_cycles(), only_lane)?;
        if let Some(lane) = only_lane {
            return rig.lane(engine, lanes, lane, vcd).map(Outcome::concluded);
        }
        rig.models.prepare(engine, vcd.is_some())?;
        let is_sound = rig.models.required_engine().is_none();
        let mut outcome = match (self.batched(engine), vcd) {
            (Some(word), None) => word.in_batches(rig, options, lanes, progress),
            (None, None) => rig.each_lane(options, lanes, progress),
            (Some(word), Some(vcd)) if is_sound && word.is_worth_taping(lanes) => {
                word.taped(rig, engine, lanes, vcd, progress)
            }
            (_, Some(vcd)) => {
                Player::new(rig, engine, Some(vcd))?.lanes(lanes, 0..lanes.count, progress)
            }
        }?;
        if outcome.violation.is_none() {
            // Each lane after the first opens with a reset, which `check` finds in the waveform.
            outcome.counts.resets += lanes.count - 1;
        }
        Ok(outcome.concluded())
    }

    /// Sends each row at full rate, loading its key first if that differs from the last.
    pub fn vectors(
        &self,
        rows: &[Vector],
        options: &Options,
        vcd: Option<&mut dyn Write>,
    ) -> Result<Outcome> {
        self.play(&mut self.word("vector files")?.vectors(rows)?, options, vcd)
    }

    /// Runs one given stimulus, on a core whose state starts at zero.
    pub(crate) fn play(
        &self,
        traffic: &mut dyn Traffic,
        options: &Options,
        vcd: Option<&mut dyn Write>,
    ) -> Result<Outcome> {
        let mut player = Player::new(&self.rig, options.engine, vcd)?;
        let outcome = player.play(traffic)?;
        player.finish(outcome.concluded())
    }

    /// The text of a GTKWave save file, to be kept at `gtkw`, for the waveform of `outcome` at
    /// `vcd`. A violation gets a marker.
    pub fn gtkw(&self, vcd: &Path, gtkw: &Path, outcome: &Outcome) -> String {
        let Rig { kind, models } = &self.rig;
        let focus = || self.key_loaded_at().unwrap_or(kind.first_result());
        save_file(&models.hardware, kind.view(), [vcd, gtkw], focus, outcome)
    }

    pub(crate) fn word(&self, needed_for: &str) -> Result<&Word> {
        let refusal = || Error::Usage(format!("{needed_for} are for word cores only"));
        self.word.as_deref().ok_or_else(refusal)
    }

    pub(crate) fn frames(&self, needed_for: &str) -> Result<&FrameDesign> {
        let refusal = || Error::Usage(format!("{needed_for} are for frame cores only"));
        self.frames.as_ref().ok_or_else(refusal)
    }
}
