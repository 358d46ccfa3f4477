//! Measures the traffic's strength by breaking the netlist, one net at a time.

mod cones;
mod flip_flops;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use serde::Serialize;

use self::cones::{nearest_names, reaching_a_port};
use crate::engine::Fault;
use crate::engine::netlist::{Machine, Program};
use crate::kind::Kind;
use crate::plane::{Plane, Wide};
use crate::ports::Pin;
use crate::word::{Batch, Word};
use crate::{Error, Progress, Result, Simulation};

/// How a campaign of stuck-at faults went.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// Both values of every net from which a path leads to an output port. In a frame core, of
    /// every such flip-flop.
    pub faults: usize,
    /// Those that made a lane fail.
    pub caught: usize,
    /// Those that never changed any port.
    pub invisible: Vec<Escape>,
    /// Those that changed a port and broke no rule, such as by making the core wait longer.
    pub lawful: Vec<Escape>,
}

/// A fault that was not caught.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Escape {
    /// As [`Fault`] spells it, or with a name from [`Simulation::flip_flops`] for the net.
    pub fault: String,
    /// The nearest named signal that the net is or feeds.
    pub near: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Caught,
    Invisible,
    Lawful,
}

impl Coverage {
    fn of(fates: &[Fate], escape: impl Fn(usize) -> Escape) -> Self {
        let with = |wanted| (0..fates.len()).filter(move |&fault| fates[fault] == wanted);
        let [invisible, lawful] =
            [Fate::Invisible, Fate::Lawful].map(|fate| with(fate).map(&escape).collect());
        Self { faults: fates.len(), caught: with(Fate::Caught).count(), invisible, lawful }
    }
}

/// Every fault in such a core would count as caught.
fn already_failing() -> Error {
    Error::Usage("the core fails with no fault injected".into())
}

impl Simulation {
    /// Tries every stuck-at fault against the first 512 lanes of this seed's traffic. In a frame
    /// core, it tries those on flip-flops against the first 64.
    pub fn fault_coverage(&self, seed: u64, progress: Progress) -> Result<Coverage> {
        let (Some(word), models) = (self.word.as_deref(), &self.rig.models) else {
            return self.flip_flop_coverage(seed, progress);
        };
        let (nets, pins) = (reaching_a_port(models.netlist()?), word.pins(&self.rig)?);
        let faults: Vec<_> =
            nets.flat_map(|net| [false, true].map(|value| Fault { net, value })).collect();
        let (sound, done) = (models.program(false)?, AtomicU64::new(0));
        if fate::<Wide>(word, &pins, sound, None, seed) == Fate::Caught {
            return Err(already_failing());
        }
        let try_fault = |&fault: &Fault| {
            let broken = models.with_fault(fault)?;
            let broken = broken.program(false)?;
            // Most faults fall at once, and 64 lanes find that out sooner.
            let fate = match fate::<u64>(word, &pins, broken, None, seed) {
                Fate::Caught => Fate::Caught,
                _ => fate::<Wide>(word, &pins, broken, Some(sound), seed),
            };
            progress(done.fetch_add(1, Relaxed) + 1, faults.len() as u64);
            Ok(fate)
        };
        let fates: Vec<Fate> = faults.par_iter().map(try_fault).collect::<Result<_>>()?;
        let names = nearest_names(models.netlist()?);
        Ok(Coverage::of(&fates, |index| Escape {
            fault: faults[index].to_string(),
            near: names[faults[index].net as usize].clone(),
        }))
    }
}

fn fate<P: Plane>(
    word: &Word,
    pins: &[Pin],
    broken: &Arc<Program>,
    sound: Option<&Arc<Program>>,
    seed: u64,
) -> Fate {
    let batch = Batch { seed, first_lane: 0, lanes: P::LANES, cycles: word.lane_cycles() };
    let mut bench = word.bench::<P>(batch);
    let power_on = |program| Machine::powered_on(program, seed, 0);
    let (mut machine, mut twin) = (power_on(broken), sound.map(power_on));
    let mut fate = Fate::Invisible;
    for cycle in 0..batch.cycles {
        bench.exercise(&mut machine, pins);
        if bench.failed().any() {
            return Fate::Caught;
        }
        if let Some(twin) = twin.as_mut().filter(|_| fate == Fate::Invisible) {
            bench.apply(twin, pins);
            if cycle > 0 && (0..pins.len()).any(|tap| !twin.read(tap).eq(machine.read(tap))) {
                fate = Fate::Lawful;
            }
            twin.clock();
        }
        machine.clock();
    }
    fate
}
