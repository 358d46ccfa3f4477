//! A long waveform, without paying for the bit-sliced bench once for each lane.
//!
//! Each batch is scored and its ports are recorded. One compiled core then plays those lanes one
//! after another, and must do at its ports just what was scored.

use std::io::Write;

use super::Word;
use super::sliced::{Batch, Wires};
use crate::counts::Counts;
use crate::engine::Engine;
use crate::error::Result;
use crate::plane::transpose;
use crate::ports::{Pinout, Sample};
use crate::report::{Outcome, Violation};
use crate::run::{Lanes, Player, Progress, Rig};

/// Under this many lanes a recording saves little.
const MIN_LANES: u64 = 8;
const MAX_TAPE_WORDS: u64 = 1 << 24;

/// One word of a sample, and where it lies in a cycle on the tape.
struct Field {
    place: usize,
    word: usize,
    shift: usize,
    mask: u64,
}

struct Tape {
    fields: Vec<Field>,
    words: usize,
    /// A cycle of all lanes, on its way in.
    planes: Vec<u64>,
    lanes: [Vec<u64>; 64],
}

impl Tape {
    fn new(pinout: &Pinout) -> Self {
        let (sample, mut fields, mut end) = (pinout.idle(), Vec::new(), 0usize);
        for (pin, info) in pinout.pins().iter().enumerate() {
            for (place, low) in sample.place(pin).zip((0..info.width).step_by(64)) {
                let width = (info.width - low).min(64);
                let start = if end % 64 + width > 64 { end.next_multiple_of(64) } else { end };
                fields.push(Field {
                    place,
                    word: start / 64,
                    shift: start % 64,
                    mask: u64::MAX >> (64 - width),
                });
                end = start + width;
            }
        }
        let words = end.div_ceil(64);
        Self { fields, words, planes: vec![0; 64 * words], lanes: [const { Vec::new() }; 64] }
    }

    fn record(&mut self, wires: &Wires<u64>) {
        for (field, planes) in self.fields.iter().zip(wires.0.iter().flat_map(|it| it.chunks(64))) {
            self.planes[64 * field.word + field.shift..][..planes.len()].copy_from_slice(planes);
        }
        for block in self.planes.as_chunks_mut().0 {
            transpose(block);
            self.lanes.iter_mut().zip(*block).for_each(|(lane, word)| lane.push(word));
        }
    }

    fn unpack(&self, cycle: &[u64], sample: &mut Sample) {
        let buffer = sample.buffer();
        self.fields.iter().for_each(|it| buffer[it.place] = cycle[it.word] >> it.shift & it.mask);
    }

    /// Returns the first cycle after reset in which the core does not do as it did.
    fn play(&self, lane: usize, player: &mut Player, pinout: &Pinout) -> Result<Option<u64>> {
        let (mut scored, mut played) = (pinout.idle(), pinout.idle());
        for (cycle, words) in (0..).zip(self.lanes[lane].chunks_exact(self.words)) {
            self.unpack(words, &mut scored);
            played.copy_from(&scored);
            player.cycle(&mut played)?;
            if cycle > 0 && played.buffer() != scored.buffer() {
                return Ok(Some(cycle));
            }
        }
        Ok(None)
    }
}

impl Word {
    pub(crate) fn is_worth_taping(&self, lanes: Lanes) -> bool {
        lanes.count >= MIN_LANES && self.port_bits() as u64 * lanes.cycles_each <= MAX_TAPE_WORDS
    }

    pub(crate) fn taped(
        &self,
        rig: &Rig,
        engine: Engine,
        lanes: Lanes,
        vcd: &mut dyn Write,
        progress: Progress,
    ) -> Result<Outcome> {
        let mut player = Player::new(rig, Engine::Compiled, Some(vcd))?;
        player.core.power_on(lanes.seed, 0);
        let (mut counts, mut tape) = (Counts::default(), Tape::new(&self.pinout));
        for batch in (0..lanes.count.div_ceil(64)).map(|index| Batch::of(lanes, index, 64)) {
            tape.lanes.iter_mut().for_each(Vec::clear);
            let outcome =
                self.narrow_batch(rig, engine, lanes, batch, |it| tape.record(&it.wires))?;
            if outcome.violation.is_some() {
                return player.finish(outcome);
            }
            counts = counts.plus(outcome.counts);
            for lane in 0..batch.lanes {
                let Some(cycle) = tape.play(lane, &mut player, &self.pinout)? else { continue };
                let problem =
                    "this run differs after the one before it, so reset leaves state behind";
                let lane = Some(batch.first_lane + lane as u64);
                let violation = Some(Violation { lane, ..Violation::new(cycle, problem) });
                return player.finish(Outcome { counts, violation });
            }
            progress(counts.cycles, lanes.total_cycles());
        }
        player.finish(Outcome { counts, violation: None })
    }
}
