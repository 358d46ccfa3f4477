//! The best substitution attack on a first-order Reed-Muller code.
//!
//! Flipping a source's lowest bit flips the first half of its codeword. The `subset` rule sorts the
//! positions, so those in that half come first, and most likely they are half of all. The attacker
//! therefore flips the first half of the tag. Under `independent` no guess beats any other.

use std::fmt;

use oorandom::Rand64;
use rmauth_golden::{Bits, Scheme};

use crate::Result;
use crate::ends::{Frame, Receiver, Secrets, Sender, Verdict};

fn substitute(seen: &Frame) -> Frame {
    let (source_bits, tag_bits) = (seen.source.width(), seen.tag.width());
    Frame {
        pad_number: seen.pad_number,
        source: &seen.source ^ &Bits::from_fn(source_bits, |bit| bit == 0),
        tag: &seen.tag ^ &Bits::from_fn(tag_bits, |bit| bit >= tag_bits / 2),
    }
}

pub(crate) struct Measurement {
    scheme: Scheme,
    trials: u32,
    accepted: u32,
}

pub(crate) fn measure(scheme: &Scheme, trials: u32) -> Result<Measurement> {
    let mut random = Rand64::new(2);
    let mut word = || random.rand_u64();
    let (mut sender, mut receiver) = (Sender::new(scheme)?, Receiver::new(scheme)?);
    let mut accepted = 0;
    for _ in 0..trials {
        // P_S is a chance over keys: under one key this attack always works, or never.
        let secrets = Secrets::draw(scheme, 1, &mut word);
        sender.install(&secrets)?;
        receiver.install(&secrets)?;
        let seen = sender.send(Bits::from_words(scheme.code().source_bits(), &mut word))?;
        accepted += u32::from(receiver.receive(&substitute(&seen))? == Verdict::Authentic);
    }
    Ok(Measurement { scheme: scheme.clone(), trials, accepted })
}

impl Measurement {
    pub(crate) fn rate(&self) -> f64 {
        f64::from(self.accepted) / f64::from(self.trials)
    }

    /// The standard error of the rate.
    pub(crate) fn error(&self) -> f64 {
        (self.rate() * (1.0 - self.rate()) / f64::from(self.trials)).sqrt()
    }

    pub(crate) fn predicted(&self) -> f64 {
        self.scheme.security().substitution.log2().map_or(f64::NAN, f64::exp2)
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rule, accepted) = (self.scheme.selection(), self.accepted);
        let rate = format!("{:.4} ± {:.4}", self.rate(), self.error());
        write!(f, "{rule:<13}{accepted:<10}{rate:<20}{:.4}", self.predicted())
    }
}
