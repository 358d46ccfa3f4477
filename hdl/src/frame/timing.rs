//! The pipeline's timing: the cycles in which things happen to a frame, counted from its [`END`].
//! Every delay in a block is the difference of two of them. docs/architecture.md draws them.

use std::ops::{Add, Sub};

use super::hash::Hash;
use super::shape::{NUMBER_BITS, NUMBER_BYTES, Shape};
use crate::parts::{Comparator, FifoSpec, Hold, LUT_INPUTS, Pulses, Table, tree_of};
use crate::rtl::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cycle(usize);

/// The frame's last beat has been taken, and its pad is there. `FrameEnd::pulse` is high.
pub(super) const END: Cycle = Cycle(0);
/// The beat that the last one brought is on `Beats`.
pub(super) const LAST_BEAT: Cycle = Cycle(1);
/// One more follows it, with the hash's closing bit or the end of a verifier's payload.
pub(super) const CLOSING_BEAT: Cycle = Cycle(2);
/// The length check has counted that too.
pub(super) const COUNTED: Cycle = Cycle(3);
/// It says whether the frame is well formed.
pub(super) const CHECKED: Cycle = Cycle(4);

/// From the FIFO's `room` to `tready`, and from a beat on the port to `Beats`.
const READY_LATENCY: usize = 1;
const INPUT_LATENCY: usize = 2;
/// From the end of the beat delay to the FIFO.
const OUTPUT_LATENCY: usize = 1;
/// The least time from one frame's `END` to the next, beyond that frame's beats.
const IDLE_CYCLES: usize = 2;

/// What both roles have.
#[derive(Clone, Copy)]
pub(super) struct Timing {
    /// The least time from one frame's `END` to the next, runts aside.
    pub(super) period: usize,
    /// The same for frames that ask for a pad, which a verifier's runts may.
    pub(super) request_period: usize,
    /// The hash is final.
    pub(super) digest: Cycle,
    /// The pad is needed.
    pub(super) pad: Cycle,
    /// It is taken off its port, as late as the next frame allows, which saves registers.
    pub(super) pad_taken: Cycle,
    /// The beat of `LAST_BEAT` leaves the beat delay.
    pub(super) delayed_last_beat: Cycle,
    /// The frame has no more use for the key.
    pub(super) key_released: Cycle,
}

pub(super) struct TxTiming {
    pub(super) shared: Timing,
    /// The tag's first byte has been shifted to its byte lane.
    pub(super) tag_aligned: Cycle,
    /// The next frame may start.
    pub(super) next_start: Cycle,
}

pub(super) struct RxTiming {
    pub(super) shared: Timing,
    /// The frame's number is in the replay check's register.
    pub(super) number: Cycle,
    /// The comparison of that number takes this many cycles.
    pub(super) number_latency: usize,
    /// The tag and the number have both been compared.
    pub(super) compared: Cycle,
    /// The verdict is in a register.
    pub(super) decided: Cycle,
    /// It is on the ports, beside `accepted_number`.
    pub(super) announced: Cycle,
}

impl TxTiming {
    pub(super) fn of(shape: &Shape) -> Self {
        let (number_beats, tag_beats) = (shape.number_beats(), shape.tag_beats());
        let digest = digest(shape);
        // A digest that comes all at once goes into a shift register first.
        let tag_aligned = digest + usize::from(!shape.serial.digest) + shape.lane_bits();
        // The tag shares the payload's last beat, unless that holds a single byte.
        let delayed_last_beat = tag_aligned - usize::from(shape.lanes == 1);
        // A cipher takes longer to start than a tag to leave, so it is enough that its last
        // answer has gone. That takes its register, and one in the number insert.
        let next_start =
            if shape.keying.has_key_per_frame { LAST_BEAT + 2 } else { END + tag_beats };
        // A serial counter has its request taken before the frame starts.
        let sending = if shape.serial.number_counter { 1 } else { number_beats };
        let next_pad = END + tag_beats + sending;
        let period = number_beats + tag_beats + IDLE_CYCLES;
        let shared = Timing {
            period,
            request_period: period,
            digest,
            pad: digest,
            pad_taken: digest.min(next_pad - 1),
            delayed_last_beat,
            key_released: delayed_last_beat.max(LAST_BEAT + tag_beats),
        };
        Self { shared, tag_aligned, next_start }
    }
}

impl RxTiming {
    pub(super) fn of(shape: &Shape) -> Self {
        let (digest, period) = (digest(shape), shape.shortest_beats() + IDLE_CYCLES);
        let comparing =
            if shape.serial.checks { NUMBER_BYTES } else { difference_tree(shape.tag_bits).len() };
        let compared = digest + comparing;
        let decided = compared + 1;
        let (pad, delayed_last_beat, announced) = if shape.serial.checks {
            // The tag follows the payload out of the beat delay, and has its pad taken off in a
            // register on its way to the digest. The pad's own register loads a cycle before.
            let tag_delayed = digest - 1;
            (tag_delayed - 1, tag_delayed - (CLOSING_BEAT - LAST_BEAT), decided)
        } else {
            // The last stage of the tag's shifter adds the pad. The verdict waits a cycle for
            // `accepted_number`, and so meets a payload that ends in the closing beat too.
            (LAST_BEAT + shape.lane_bits().saturating_sub(1), decided, decided + 1)
        };
        let shared = Timing {
            period,
            request_period: shape.number_beats() + 1 + IDLE_CYCLES,
            digest,
            pad,
            pad_taken: pad.min(LAST_BEAT + shape.number_beats()),
            delayed_last_beat,
            key_released: decided.max(LAST_BEAT + shape.tag_beats()),
        };
        Self {
            shared,
            // It stays for a period, until it may have become the highest. The next number is
            // compared with that, which limits how long a comparison may take.
            number: CLOSING_BEAT + (decided - LAST_BEAT).saturating_sub(period),
            number_latency: Comparator::full_latency(NUMBER_BITS).min(period - 2),
            compared,
            decided,
            announced,
        }
    }
}

impl Timing {
    /// A FIFO that takes all that is under way when its `room` falls.
    pub(super) fn fifo(&self, shape: &Shape) -> FifoSpec {
        // Nothing looks at `room` again once it has started on a number or a tag.
        let unstoppable = shape.number_beats().max(shape.tag_beats());
        let delay = self.delayed_last_beat - LAST_BEAT;
        let overrun = READY_LATENCY + INPUT_LATENCY + delay + OUTPUT_LATENCY + unstoppable;
        let longest_frame = shape.buffers.then(|| shape.max_bytes.div_ceil(shape.lanes));
        FifoSpec::sized(shape.width, overrun, longest_frame)
    }

    /// Carries a word that is steady until one cycle on to a later one. It starts at `END`.
    pub(super) fn hold(&self, width: usize, steady: Cycle, needed: Cycle) -> Hold {
        Hold::new(width, self.period, steady - END, needed - END..=needed - END)
    }
}

fn digest(shape: &Shape) -> Cycle {
    CLOSING_BEAT + Hash::latency(shape)
}

/// Finds whether two tags differ, with two LUTs to a layer.
pub(super) fn difference_tree(bits: usize) -> Vec<Table> {
    tree_of(Op::Or, bits, LUT_INPUTS, LUT_INPUTS * LUT_INPUTS)
}

/// Carries a pulse from one cycle to a later one.
pub(super) fn delay(from: Cycle, to: Cycle) -> Pulses {
    Pulses::new(to - from)
}

impl Add<usize> for Cycle {
    type Output = Self;

    fn add(self, latency: usize) -> Self {
        Self(self.0 + latency)
    }
}

impl Sub<usize> for Cycle {
    type Output = Self;

    fn sub(self, latency: usize) -> Self {
        Self(self - Self(latency))
    }
}

/// A delay. A latency that would make one negative fails here, for every design in the tests.
impl Sub for Cycle {
    type Output = usize;

    fn sub(self, earlier: Self) -> usize {
        assert!(earlier <= self, "something is needed in {self:?}, and comes in {earlier:?}");
        self.0 - earlier.0
    }
}
