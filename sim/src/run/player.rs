//! One core, one cycle at a time, with a scoreboard that explains itself and perhaps a waveform.

use std::io::Write;
use std::ops::Range;

use super::{Lanes, Progress, Rig};
use crate::counts::Counts;
use crate::engine::{Core, Engine};
use crate::error::Result;
use crate::kind::{Kind, Traffic};
use crate::ports::Sample;
use crate::report::{Outcome, Violation};
use crate::scorer::Scorer;
use crate::wave::Waveform;

pub(crate) struct Player<'a, 'out> {
    kind: &'a dyn Kind,
    pub(crate) core: Core,
    waveform: Option<Waveform<'out>>,
}

impl<'a, 'out> Player<'a, 'out> {
    pub(crate) fn new(
        rig: &'a Rig,
        engine: Engine,
        vcd: Option<&'out mut dyn Write>,
    ) -> Result<Self> {
        let (kind, hardware) = (&*rig.kind, &rig.models.hardware);
        let core = Core::new(&rig.models, kind, engine, vcd.is_some())?;
        let waveform = vcd.map(|out| Waveform::new(out, hardware.top(), &hardware.probes()));
        Ok(Self { kind, core, waveform: waveform.transpose()? })
    }

    /// Drives the sample's inputs, fills in its outputs, and clocks.
    #[inline]
    pub(crate) fn cycle(&mut self, sample: &mut Sample) -> Result<()> {
        self.core.cycle(sample, self.waveform.as_mut().map(Waveform::snapshot))?;
        Ok(self.waveform.as_mut().map_or(Ok(()), Waveform::record)?)
    }

    /// Runs to the end of the traffic, or to the first violation.
    pub(crate) fn play(&mut self, traffic: &mut dyn Traffic) -> Result<Outcome> {
        let (mut scorer, mut sample) = (Scorer::new(self.kind), self.kind.pinout().idle());
        while traffic.drive(&mut sample) {
            self.cycle(&mut sample)?;
            if let Err(broken) =
                scorer.observe(&sample).and_then(|()| traffic.observe(&sample, &scorer))
            {
                return Ok(Outcome { counts: scorer.counts(), violation: Some(broken) });
            }
        }
        Ok(Outcome { counts: scorer.counts(), violation: None })
    }

    pub(crate) fn finish(self, outcome: Outcome) -> Result<Outcome> {
        self.waveform.map(Waveform::finish).transpose()?;
        Ok(outcome)
    }

    /// Runs these lanes one after another, from the first one's power-on state.
    pub(crate) fn lanes(
        mut self,
        all: Lanes,
        chosen: Range<u64>,
        progress: Progress,
    ) -> Result<Outcome> {
        self.core.power_on(all.seed, chosen.start);
        let mut total = Counts::default();
        for number in chosen.clone() {
            let Outcome { counts, violation } =
                self.play(&mut *self.kind.traffic(all.lane(number)))?;
            if let Some(violation) = violation {
                let violation = Some(Violation { lane: Some(number), ..violation });
                return self.finish(Outcome { counts, violation });
            }
            total = total.plus(counts);
            progress(total.cycles, (chosen.end - chosen.start) * all.cycles_each);
        }
        self.finish(Outcome { counts: total, violation: None })
    }
}
