//! What surrounds a frame core.

use rmauth_hdl::FrameDesign;

use super::sender::Sender;
use super::store::{Answer, Store};
use super::watchdog::Watchdog;
use crate::frame::pins::*;
use crate::ports::Sample;
use crate::report::Violation;
use crate::scorer::Scorer;

/// Idle cycles at a run's end, in which a stray output would show.
pub(in crate::frame) const LINGERING: u64 = 16;

/// Which of the core's neighbours are willing to move in one cycle.
#[derive(Clone, Copy)]
pub(super) struct Willing {
    pub(super) key: bool,
    pub(super) input: bool,
    pub(super) output: bool,
    /// To take a request, and to answer one.
    pub(super) store: [bool; 2],
}

impl Willing {
    pub(super) const ALL: Self = Self { key: true, input: true, output: true, store: [true; 2] };
}

pub(super) struct Bench {
    pub(super) keys: Sender,
    pub(super) frames: Sender,
    pub(super) store: Store,
    has_store: bool,
    watchdog: Watchdog,
}

impl Bench {
    pub(super) fn new(design: &FrameDesign) -> Self {
        Self {
            keys: Sender::new(1),
            frames: Sender::new(design.width() / 8),
            store: Store::default(),
            has_store: design.scheme().needs_pads(),
            watchdog: Watchdog::new(design),
        }
    }

    pub(super) fn reset(&mut self) {
        self.keys.start();
        self.frames.start();
        self.store.reset();
        self.watchdog.reset();
    }

    pub(super) fn is_drained(&self, scorer: &Scorer) -> bool {
        self.keys.is_done() && self.frames.is_done() && scorer.in_flight() == 0
    }

    #[inline]
    pub(super) fn drive(&mut self, sample: &mut Sample, willing: Willing, noise: u64) {
        self.keys.drive(KEY, sample, willing.key, noise.rotate_left(24));
        self.frames.drive(IN, sample, willing.input, noise);
        sample.set_bit(OUT.ready, willing.output);
        if self.has_store {
            self.store.drive(sample, willing.store, noise);
        }
    }

    /// A cycle that is not a reset.
    #[inline]
    pub(super) fn observe(
        &mut self,
        sample: &Sample,
        scorer: &Scorer,
        answer: impl FnOnce(u64) -> Answer,
    ) -> Result<(), Violation> {
        let is_pausing =
            || self.keys.is_pausing() || self.frames.is_pausing() || self.store.is_pausing(sample);
        self.watchdog.observe(sample, scorer, is_pausing).map_err(|it| scorer.violation(it))?;
        self.keys.observe(KEY, sample);
        self.frames.observe(IN, sample);
        if self.has_store {
            self.store.observe(sample, answer);
        }
        Ok(())
    }
}
