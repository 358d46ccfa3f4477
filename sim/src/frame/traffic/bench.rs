//! What surrounds a frame core, and notices when it is stuck.

use rmauth_golden::Keying;
use rmauth_hdl::{FrameDesign, Role};

use super::sender::Sender;
use super::store::{Answer, Store};
use crate::frame::pins::*;
use crate::ports::Sample;
use crate::report::Violation;

/// Cycles for which a core that has work, and all that it asked for, may move nothing.
const PATIENCE: u64 = 1000;
/// Frames that may go ahead of a key that is on offer.
const OVERTAKING: u64 = 16;
/// Idle cycles at a run's end, in which a stray output would show.
pub(super) const LINGERING: u64 = 16;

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

#[derive(Default)]
struct Progress {
    /// Frames that are in, or partly in, and have not left a tagger or had their verdict.
    unanswered: i64,
    /// Authentic frames that have not left.
    undelivered: i64,
    is_output_midway: bool,
    stuck_for: u64,
    overtaken: u64,
}

pub(super) struct Bench {
    pub(super) keys: Sender,
    pub(super) frames: Sender,
    pub(super) store: Store,
    has_store: bool,
    is_tagger: bool,
    progress: Progress,
}

impl Bench {
    pub(super) fn new(design: &FrameDesign) -> Self {
        Self {
            keys: Sender::new(KEY, 1),
            frames: Sender::new(IN, design.width() / 8),
            store: Store::default(),
            has_store: design.scheme().keying() == Keying::Pads,
            is_tagger: design.role() == Role::Tagger,
            progress: Progress::default(),
        }
    }

    pub(super) fn reset(&mut self) {
        self.keys.start();
        self.frames.start();
        self.store.reset();
        self.progress = Progress::default();
    }

    fn is_owed(&self) -> bool {
        let Progress { unanswered, undelivered, is_output_midway, .. } = self.progress;
        unanswered > 0 || undelivered > 0 || is_output_midway
    }

    pub(super) fn is_drained(&self) -> bool {
        self.keys.is_done() && self.frames.is_done() && !self.is_owed()
    }

    #[inline]
    pub(super) fn drive(&mut self, sample: &mut Sample, willing: Willing, noise: u64) {
        self.keys.drive(sample, willing.key, noise.rotate_left(24));
        self.frames.drive(sample, willing.input, noise);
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
        cycle: u64,
        answer: impl FnOnce(u64) -> Answer,
    ) -> Result<(), Violation> {
        self.follow(sample).map_err(|problem| Violation::new(cycle, problem))?;
        self.keys.observe(sample);
        self.frames.observe(sample);
        self.store.observe(sample, answer);
        Ok(())
    }

    #[inline]
    fn follow(&mut self, sample: &Sample) -> Result<(), String> {
        let begins = sample.transfers(IN) && !self.frames.is_midway();
        let leaves = sample.transfers(OUT) && sample.is_high(OUT.last);
        let is_answer = if self.is_tagger { leaves } else { verdicts(sample).next().is_some() };
        let progress = &mut self.progress;
        progress.unanswered += i64::from(begins) - i64::from(is_answer);
        if !self.is_tagger {
            let is_delivery = leaves && !sample.is_high(OUT.user);
            progress.undelivered += i64::from(sample.is_high(AUTHENTIC)) - i64::from(is_delivery);
        }
        if sample.is_high(OUT.valid) {
            progress.is_output_midway = !leaves;
        }
        progress.overtaken =
            if sample.stalls(KEY) { progress.overtaken + u64::from(begins) } else { 0 };
        if progress.overtaken > OVERTAKING {
            return Err(format!(
                "s_axis_key has waited while {OVERTAKING} frames went ahead of it"
            ));
        }
        if is_answer || sample.transfers(IN) || sample.transfers(OUT) || sample.transfers(KEY) {
            progress.stuck_for = 0;
            return Ok(());
        }
        let is_pausing = sample.stalls(OUT)
            || self.keys.is_pausing()
            || self.frames.is_pausing()
            || self.store.is_pausing(sample);
        let work = match () {
            _ if is_pausing => return Ok(()),
            _ if self.is_owed() => "a frame is in it",
            _ if sample.is_high(KEY.valid) => "s_axis_key is valid",
            _ if sample.is_high(IN.valid) && sample.is_high(LOADED) => "s_axis_frame is valid",
            _ => return Ok(()),
        };
        self.progress.stuck_for += 1;
        if self.progress.stuck_for < PATIENCE {
            return Ok(());
        }
        Err(format!("the core is stuck: {work}, and nothing has moved for {PATIENCE} cycles"))
    }
}
