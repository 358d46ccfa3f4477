//! One core, one cycle at a time, on either engine, with a scoreboard that explains itself.

use std::ops::Range;

use rmauth_golden::Bits;
use rmauth_hdl::{Reference, Tap};

use super::parallel::power_on;
use super::{Engine, Lanes, Progress, Simulation};
use crate::machine::Machine;
use crate::pins::Sample;
use crate::plane::Plane;
use crate::score::Scoreboard;
use crate::sliced::Bench;
use crate::wave::{Waveform, frame_of};
use crate::{Counts, Error, Outcome, Result, Violation};

enum Core {
    /// All 64 lanes get the same inputs, and `lane` is the one that is read.
    Netlist {
        machine: Machine<u64>,
        lane: usize,
    },
    Reference(Box<Reference>),
}

pub(super) struct Serial<'a, 'out> {
    pub(super) simulation: &'a Simulation,
    taps: &'a [Tap],
    core: Core,
    waveform: Option<Waveform<'out>>,
}

impl<'a, 'out> Serial<'a, 'out> {
    pub(super) fn new(
        simulation: &'a Simulation,
        engine: Engine,
        waveform: Option<Waveform<'out>>,
    ) -> Result<Self> {
        let taps = simulation.taps(waveform.is_some());
        let core = match engine {
            Engine::Netlist => {
                let machine = Machine::new(simulation.compile(waveform.is_some()), || 0);
                Core::Netlist { machine, lane: 0 }
            }
            Engine::RustHdl if simulation.is_faulty => {
                return Err(Error::Usage(
                    "faults are injected into the netlist engine only".into(),
                ));
            }
            Engine::RustHdl => Core::Reference(Reference::new(&simulation.design, taps)?.into()),
        };
        Ok(Self { simulation, taps, core, waveform })
    }

    /// Drives the sample's inputs, fills in its outputs, and clocks.
    pub(super) fn cycle(&mut self, sample: &mut Sample) -> Result<()> {
        let pins = &self.simulation.pins;
        let input = |tap: usize| sample.0[pins[tap]].clone().unwrap_or(Bits::zeros(0));
        let values = match &mut self.core {
            Core::Reference(core) => core.cycle(input)?,
            Core::Netlist { machine, lane } => {
                for tap in (0..pins.len()).filter(|&tap| self.taps[tap].is_input) {
                    let value = input(tap);
                    machine.drive(tap, (0..value.width()).map(|bit| u64::splat(value.bit(bit))));
                }
                machine.settle();
                let values =
                    (0..self.taps.len()).map(|tap| machine.lane_value(tap, *lane)).collect();
                machine.clock();
                values
            }
        };
        if let Some(waveform) = &mut self.waveform {
            waveform.record(&frame_of(&values))?;
        }
        pins.iter().zip(values).for_each(|(&pin, value)| sample.0[pin] = Some(value));
        Ok(())
    }

    pub(super) fn finish(self, counts: Counts, violation: Option<Violation>) -> Result<Outcome> {
        self.waveform.map(Waveform::finish).transpose()?;
        Ok(if violation.is_some() { Outcome { counts, violation } } else { Outcome::clean(counts) })
    }

    /// Runs these lanes one after another, from the first one's power-on state.
    pub(super) fn lanes(
        mut self,
        all: Lanes,
        chosen: Range<u64>,
        progress: Progress,
    ) -> Result<Outcome> {
        if let Core::Netlist { machine, lane } = &mut self.core {
            *machine = power_on(machine.program(), all.batch(chosen.start / 64, 64));
            *lane = (chosen.start % 64) as usize;
        }
        let mut counts = Counts::default();
        for lane in chosen.clone() {
            let mut scoreboard = Scoreboard::new(&self.simulation.design);
            if let Some(violation) = self.lane(all, lane, &mut scoreboard)? {
                return self.finish(
                    scoreboard.counts(),
                    Some(Violation { lane: Some(lane), ..violation }),
                );
            }
            counts = counts.plus(scoreboard.counts());
            progress(counts.cycles, (chosen.end - chosen.start) * all.cycles_each);
        }
        self.finish(counts, None)
    }

    /// Replays a lane that the screen has failed.
    pub(super) fn explain(self, all: Lanes, lane: u64) -> Result<Outcome> {
        let mut outcome = self.lanes(all, lane..lane + 1, &|_, _| {})?;
        if outcome.violation.as_ref().is_none_or(|violation| violation.lane.is_none()) {
            let problem =
                "this lane fails only after the one before it, so reset leaves state behind";
            outcome.violation = Some(Violation { lane: Some(lane), ..Violation::new(0, problem) });
        }
        Ok(outcome)
    }

    fn lane(
        &mut self,
        all: Lanes,
        lane: u64,
        scoreboard: &mut Scoreboard,
    ) -> Result<Option<Violation>> {
        let Simulation { design, pace, .. } = self.simulation;
        let mut bench = Bench::<u64>::new(design, *pace, all.batch(lane / 64, 64));
        let lane = (lane % 64) as usize;
        for cycle in 0..all.cycles_each {
            bench.drive();
            let value =
                |wire: &Vec<u64>| Some(Bits::from_fn(wire.len(), |bit| wire[bit].lane(lane)));
            let mut sample = Sample(bench.wires.0.each_ref().map(value));
            self.cycle(&mut sample)?;
            for (wire, value) in bench.wires.0.iter_mut().zip(sample.0.iter().flatten()) {
                wire.iter_mut().enumerate().for_each(|(bit, it)| *it = u64::splat(value.bit(bit)));
            }
            bench.observe();
            if let Err(violation) = scoreboard.observe(sample) {
                return Ok(Some(violation));
            }
            if let Some(problem) = bench.complaint(lane) {
                return Ok(Some(Violation::new(cycle, problem)));
            }
        }
        Ok(None)
    }
}
