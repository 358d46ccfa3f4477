//! Measures the traffic's strength by holding one flip-flop at a value.
//!
//! A frame core's RAMs are most of its gates, and a lane is long, so its nets are too many to try.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Fate, already_failing};
use crate::kind::{Lane, Traffic};
use crate::ports::{Pin, Sample};
use crate::run::Player;
use crate::scorer::Scorer;
use crate::{Coverage, Engine, Escape, Progress, Result, Simulation, Violation};

const LANES: u64 = 64;

/// Traffic that keeps a digest of the core's outputs.
struct Digested {
    traffic: Box<dyn Traffic>,
    outputs: Vec<Pin>,
    digest: u64,
}

impl Traffic for Digested {
    fn drive(&mut self, sample: &mut Sample) -> bool {
        self.traffic.drive(sample)
    }

    fn observe(&mut self, sample: &Sample, scorer: &Scorer) -> Result<(), Violation> {
        // The first cycle shows the noise of power-on.
        for &pin in self.outputs.iter().filter(|_| scorer.last_cycle() > 0) {
            self.digest =
                (self.digest.rotate_left(23) ^ sample.word(pin)).wrapping_mul(0x1_0000_01b3);
        }
        self.traffic.observe(sample, scorer)
    }
}

impl Simulation {
    /// A digest of all that the ports show, unless a lane fails.
    fn digest(&self, seed: u64) -> Result<Option<u64>> {
        let (kind, mut digest) = (&self.rig.kind, 0);
        let pins = kind.pinout().pins();
        let outputs = (0..pins.len()).filter(|&pin| pins[pin].width > 0 && !pins[pin].is_input);
        let mut player = Player::new(&self.rig, Engine::Compiled, None)?;
        for number in 0..LANES {
            let traffic = kind.traffic(Lane { seed, number, cycles: kind.lane_cycles() });
            let mut digested = Digested { traffic, outputs: outputs.clone().collect(), digest };
            player.core.power_on(seed, number);
            if player.play(&mut digested)?.violation.is_some() {
                return Ok(None);
            }
            digest = digested.digest;
        }
        Ok(Some(digest))
    }

    /// Tries both values of every flip-flop against the first lanes of this seed's traffic.
    pub(super) fn flip_flop_coverage(&self, seed: u64, progress: Progress) -> Result<Coverage> {
        let (sound, names) = (self.digest(seed)?.ok_or_else(already_failing)?, self.flip_flops()?);
        let (faults, done) = (2 * names.len(), AtomicU64::new(0));
        let attempt = |fault: usize| {
            let digest = self.with_stuck_flip_flop(fault / 2, fault % 2 == 1)?.digest(seed)?;
            progress(done.fetch_add(1, Relaxed) + 1, faults as u64);
            Ok(match digest {
                None => Fate::Caught,
                Some(digest) if digest == sound => Fate::Invisible,
                Some(_) => Fate::Lawful,
            })
        };
        let fates: Vec<_> = (0..faults).into_par_iter().map(attempt).collect::<Result<_>>()?;
        Ok(Coverage::of(&fates, |fault| {
            let name = &names[fault / 2];
            let near = name.split('[').next().unwrap_or(name).into();
            Escape { fault: format!("{name}={}", fault % 2), near }
        }))
    }
}
