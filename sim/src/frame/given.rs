//! Runs of given frames, in place of random traffic.

use std::io::Write;

use rmauth_golden::{FrameKey, FrameScheme, FrameVerdict, FrameVerifier};
use rmauth_hdl::{FrameDesign, Role};

use super::pins::NUMBER_BYTES;
use super::traffic::{Dice, LINGERING, Processor, Record, Script, Secret};
use crate::{Error, Options, Outcome, Result, Simulation};

/// Frames that fill the core before its rate is measured, and as many are then measured.
const MEASURED_FRAMES: usize = 16;

/// What a core made of given frames.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exchange {
    /// The score, as for random traffic.
    pub outcome: Outcome,
    /// The frames that left without `tuser`: a tagger's sealed ones, or a verifier's payloads.
    pub frames: Vec<Vec<u8>>,
    /// What a verifier said of each frame, but for unsealed ones, which `outcome` counts.
    pub verdicts: Vec<FrameVerdict>,
    /// The cycle in which each frame ended on the sealed side.
    pub ends: Vec<u64>,
}

impl Simulation {
    /// Loads `key` into a frame core and sends it `frames` as they are, at full rate. An Ethernet
    /// verifier gets them at line rate, and may drop none. Registers get the highest limit.
    ///
    /// `pad` is the pad store, which answers at once. A core with a cipher never asks it.
    pub fn send_frames(
        &self,
        key: &FrameKey,
        pad: &dyn Fn(u64) -> Option<u128>,
        frames: &[Vec<u8>],
        options: &Options,
        vcd: Option<&mut dyn Write>,
    ) -> Result<Exchange> {
        let design = self.frames("frames")?;
        let (given, needed) = (key.scheme(), design.scheme());
        // No limit lets the last number through.
        let numbers =
            u128::from(u64::MAX - key.first_number()) + u128::from(!design.has_registers());
        if given != needed {
            return Err(Error::Usage(format!("the key is for {given}, and the core for {needed}")));
        } else if let Some(index) = frames.iter().position(Vec::is_empty) {
            return Err(Error::Usage(format!("frame {} has no byte to send", index + 1)));
        } else if design.role() == Role::Tagger && frames.len() as u128 > numbers {
            return Err(Error::Usage("the key's numbers run out before the last frame".into()));
        }
        let mut record = Record::default();
        let script = Box::new(Script::new(design, key, pad, frames, &mut record));
        let outcome = self.play(&mut *Processor::around(script, design, None), options, vcd)?;
        Ok(Exchange {
            outcome,
            frames: record.frames,
            verdicts: record.verdicts,
            ends: record.ends,
        })
    }

    /// Sends payloads through a frame core at full rate, under a key made from the seed.
    ///
    /// A verifier gets them sealed, and then a tampered copy of the last one and a replay of it.
    pub fn send_payloads(
        &self,
        payloads: &[Vec<u8>],
        options: &Options,
        vcd: Option<&mut dyn Write>,
    ) -> Result<Exchange> {
        let design = self.frames("captures")?;
        let secret = Secret::new(design.scheme(), 0, &mut Dice::new(options.seed, 0));
        let mut frames = as_input(design, &secret, payloads)?;
        if let (Role::Verifier, Some(last)) = (design.role(), payloads.last()) {
            let replay = frames[frames.len() - 1].clone();
            frames.extend([tampered(&secret, secret.seal(payloads.len() as u64, last)), replay]);
        }
        self.send_frames(&secret.key, &|number| secret.pad(number), &frames, options, vcd)
    }

    /// The cycle in which a frame core has a key that goes in at full rate after a reset.
    pub(crate) fn key_loaded_at(&self) -> Option<u64> {
        let options = Options { engine: self.fastest_engine(true), ..Options::default() };
        let cycles = self.send_payloads(&[], &options, None).ok()?.outcome.counts.cycles;
        Some(cycles.saturating_sub(LINGERING))
    }

    /// The clocks from one frame to the next on a frame core's sealed side, in an unbroken run of
    /// good frames with payloads of this length. Pads are answered at once. An Ethernet verifier
    /// cannot set the pace, so for it this is the line rate, provided that it keeps up.
    pub fn clocks_per_frame(&self, payload_bytes: usize) -> Result<f64> {
        let design = self.frames("frame rates")?;
        check_length(design.scheme(), 0, payload_bytes)?;
        let secret = Secret::new(design.scheme(), 0, &mut Dice::new(0, 0));
        let frames =
            as_input(design, &secret, &vec![vec![0xa5; payload_bytes]; 2 * MEASURED_FRAMES])?;
        let options = Options { engine: self.fastest_engine(true), ..Options::default() };
        let Exchange { outcome, ends, .. } =
            self.send_frames(&secret.key, &|number| secret.pad(number), &frames, &options, None)?;
        if let Some(violation) = outcome.violation {
            return Err(Error::Usage(format!("the core has no rate, as it fails in {violation}")));
        }
        Ok((ends[2 * MEASURED_FRAMES - 1] - ends[MEASURED_FRAMES - 1]) as f64
            / MEASURED_FRAMES as f64)
    }
}

fn check_length(scheme: &FrameScheme, index: usize, bytes: usize) -> Result<()> {
    scheme.check_payload(bytes).map_err(|why| Error::Usage(format!("frame {}: {why}", index + 1)))
}

fn as_input(design: &FrameDesign, secret: &Secret, payloads: &[Vec<u8>]) -> Result<Vec<Vec<u8>>> {
    let input = |(index, payload): (usize, &Vec<u8>)| {
        check_length(design.scheme(), index, payload.len())?;
        Ok(match design.role() {
            Role::Tagger => payload.clone(),
            Role::Verifier => secret.seal(index as u64, payload),
        })
    };
    payloads.iter().enumerate().map(input).collect()
}

/// Flips the first bit after the eighth byte that makes it a forgery: a short tag misses some.
fn tampered(secret: &Secret, mut frame: Vec<u8>) -> Vec<u8> {
    for place in NUMBER_BYTES..frame.len() {
        frame[place] ^= 1;
        let verdict = FrameVerifier::new(secret.key.clone()).verify(&frame, |it| secret.pad(it));
        if verdict == FrameVerdict::Forged {
            break;
        }
        frame[place] ^= 1;
    }
    frame
}
