//! What each end must do around its core to keep the pads in step.
//!
//! Both hold the same numbered pads, and every frame names its own. So a lost frame wastes one pad
//! and shifts none. The number needs no tag: under any other pad the frame is a forgery.

use rmauth_golden::{Bits, Key, Scheme};
use rmauth_hdl::Role;

use crate::Result;
use crate::driver::Core;

/// What the two ends share beforehand.
pub(crate) struct Secrets {
    key: Key,
    pads: Vec<Bits>,
}

impl Secrets {
    /// The example seeds `word`, so that it repeats. Real secrets come from `rmauth keygen`.
    pub(crate) fn draw(scheme: &Scheme, pads: usize, word: &mut impl FnMut() -> u64) -> Self {
        let pads = (0..pads).map(|_| Bits::from_words(scheme.tag_bits(), word)).collect();
        Self { key: Key::random(scheme, word), pads }
    }
}

/// What crosses the link.
#[derive(Clone)]
pub(crate) struct Frame {
    pub(crate) pad_number: usize,
    pub(crate) source: Bits,
    pub(crate) tag: Bits,
}

pub(crate) struct Sender {
    core: Core,
    pads: Vec<Bits>,
    /// A real sender must store this before a frame leaves, or a restart would reuse a pad.
    next_pad: usize,
}

impl Sender {
    pub(crate) fn new(scheme: &Scheme) -> Result<Self> {
        Ok(Self { core: Core::new(scheme, Role::Tagger)?, pads: Vec::new(), next_pad: 0 })
    }

    pub(crate) fn install(&mut self, secrets: &Secrets) -> Result<()> {
        (self.pads, self.next_pad) = (secrets.pads.clone(), 0);
        self.core.load(&secrets.key)
    }

    pub(crate) fn send(&mut self, source: Bits) -> Result<Frame> {
        let pad_number = self.next_pad;
        let pad = self.pads.get(pad_number).ok_or("the pads have run out")?;
        self.next_pad += 1;
        Ok(Frame { pad_number, tag: self.core.tag(&source, pad)?, source })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Authentic,
    Forged,
    Replayed,
    NoSuchPad,
}

pub(crate) struct Receiver {
    core: Core,
    /// A pad is struck out once a frame is accepted under it. This too must survive a restart.
    pads: Vec<Option<Bits>>,
}

impl Receiver {
    pub(crate) fn new(scheme: &Scheme) -> Result<Self> {
        Ok(Self { core: Core::new(scheme, Role::Verifier)?, pads: Vec::new() })
    }

    pub(crate) fn install(&mut self, secrets: &Secrets) -> Result<()> {
        self.pads = secrets.pads.iter().cloned().map(Some).collect();
        self.core.load(&secrets.key)
    }

    pub(crate) fn receive(&mut self, frame: &Frame) -> Result<Verdict> {
        let Some(slot) = self.pads.get_mut(frame.pad_number) else {
            return Ok(Verdict::NoSuchPad);
        };
        // The core has no memory of messages, and would call a replay authentic.
        let Some(pad) = slot else {
            return Ok(Verdict::Replayed);
        };
        // A forgery leaves the pad open, or it could lock out the true frame.
        if !self.core.verify(&frame.source, pad, &frame.tag)? {
            return Ok(Verdict::Forged);
        }
        *slot = None;
        Ok(Verdict::Authentic)
    }
}
