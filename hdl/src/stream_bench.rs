//! Sends frames through one stage, for that stage's own test.

use oorandom::Rand32;

use crate::bench::Bench;
use crate::rtl::Block;

pub(crate) const EVERY_WIDTH: [usize; 4] = [1, 2, 4, 8];

/// A frame's bytes, and whether it is marked bad.
pub(crate) type Frame = (Vec<u8>, bool);

/// Good frames of these lengths. No byte is zero, and neighbours differ.
pub(crate) fn frames(lengths: impl IntoIterator<Item = usize>) -> Vec<Frame> {
    let frame = |length: usize| (0..length).map(|at| 1 + ((at + length) % 255) as u8).collect();
    lengths.into_iter().map(|length| (frame(length), false)).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Beat {
    pub(crate) data: u64,
    pub(crate) keep: u8,
    pub(crate) last: bool,
    pub(crate) user: bool,
}

/// The bytes that are not kept are noise.
pub(crate) fn beats(frames: &[Frame], lanes: usize) -> Vec<Beat> {
    let mut beats = Vec::new();
    for (bytes, is_bad) in frames {
        for (index, chunk) in bytes.chunks(lanes).enumerate() {
            let mut data = [0; 8];
            data[..lanes].fill(0xee);
            data[..chunk.len()].copy_from_slice(chunk);
            let (keep, last) = (0xff >> (8 - chunk.len()), (index + 1) * lanes >= bytes.len());
            beats.push(Beat { data: u64::from_le_bytes(data), keep, last, user: last && *is_bad });
        }
    }
    beats
}

/// A stage between a source and a sink.
pub(crate) struct Stage {
    pub(crate) bench: Bench,
    lanes: usize,
    /// The frames that have left. The last is the one that is still to end.
    output: Vec<Frame>,
    stalled: Option<Beat>,
    /// The cycles without a beat in the middle of a frame that was leaving.
    gaps: usize,
}

impl Stage {
    pub(crate) fn new(block: &dyn Block, lanes: usize) -> Self {
        let output = vec![Frame::default()];
        Self { bench: Bench::new(block), lanes, output, stalled: None, gaps: 0 }
    }

    /// One cycle. Says whether the offered beat was taken.
    pub(crate) fn cycle(&mut self, offer: Option<Beat>, ready: bool) -> bool {
        let Self { bench, lanes, output, .. } = self;
        let beat = offer.unwrap_or(Beat { data: 0xdd, keep: 2, last: true, user: true });
        bench.set("s_frame_tvalid", offer.is_some()).set("s_frame_tdata", beat.data);
        bench.set("s_frame_tlast", beat.last);
        let keep = u128::from(beat.keep);
        for (port, value) in [
            ("s_frame_tkeep", keep),
            ("s_frame_tuser", beat.user.into()),
            ("m_frame_tready", ready.into()),
        ] {
            if bench.has(port) {
                bench.set(port, value);
            }
        }

        let shown = bench.is_high("m_frame_tvalid").then(|| Beat {
            data: bench.get("m_frame_tdata") as u64,
            keep: if *lanes > 1 { bench.get("m_frame_tkeep") as u8 } else { 1 },
            last: bench.is_high("m_frame_tlast"),
            user: bench.is_high("m_frame_tuser"),
        });
        assert!(self.stalled.is_none() || self.stalled == shown, "a stalled beat changed");
        self.stalled = shown.filter(|_| !ready);
        let (bytes, is_bad) = output.last_mut().unwrap();
        self.gaps += usize::from(shown.is_none() && !bytes.is_empty());
        if let Some(beat) = shown.filter(|_| ready) {
            let kept = (0..*lanes).filter(|lane| beat.keep >> lane & 1 == 1);
            bytes.extend(kept.map(|lane| beat.data.to_le_bytes()[lane]));
            *is_bad = beat.user;
            output.extend(beat.last.then(Frame::default));
        }
        let taken = !bench.has("s_frame_tready") || bench.is_high("s_frame_tready");
        bench.tick();
        taken && offer.is_some()
    }

    /// Lets the stage empty itself, and takes the frames that have left.
    pub(crate) fn drain(&mut self) -> Vec<Frame> {
        (0..100).for_each(|_| _ = self.cycle(None, true));
        assert_eq!(self.output.last(), Some(&Frame::default()), "a frame did not end");
        self.output.drain(..self.output.len() - 1).collect()
    }

    /// What the stage makes of these beats. It must be the same with and without random pauses
    /// of the source, and have no gaps without them. The sink stalls at random, if it can.
    pub(crate) fn pass(&mut self, beats: &[Beat]) -> Vec<Frame> {
        let mut random = Rand32::new(1);
        let can_stall = self.bench.has("m_frame_tready");
        let mut run = |stage: &mut Self, pauses: bool| {
            for &beat in beats {
                let mut offer = None;
                let taken = (0..1000).any(|_| {
                    offer = offer.or((!pauses || random.rand_range(0..3) > 0).then_some(beat));
                    stage.cycle(offer, !can_stall || random.rand_range(0..3) > 0)
                });
                assert!(taken, "the stage has jammed");
            }
            stage.drain()
        };
        self.gaps = 0;
        let steady = run(self, false);
        assert_eq!(self.gaps, 0, "the stage made gaps in a frame");
        assert_eq!(run(self, true), steady);
        steady
    }
}
