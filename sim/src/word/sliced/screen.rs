//! Scores every message of every lane. It only says which lanes failed; replaying one through
//! the scoreboard says why.
//!
//! It also holds the core to what its datasheet adds to the port rules: a message's streams
//! transfer together and only under a good key, and the core never keeps still with work to do.

use rmauth_golden::Code;
use rmauth_hdl::Design;

use super::key_model::KeyModel;
use super::queue::Queue;
use super::{Batch, Pace, Wires, number};
use crate::counts::Counts;
use crate::plane::Plane;
use crate::ports::Pinout;
use crate::word::pins::*;

const COMPLAINTS: [&str; 5] = [
    "the streams of a message did not transfer together, under a good key",
    "key_loaded or key_error is wrong",
    "the core keeps still with work to do",
    "an output came without its message, or is wrong",
    "a message was never answered",
];

pub(super) struct Screen<P> {
    pub(super) key: KeyModel<P>,
    pub(super) counts: Counts,
    results: Queue<P>,
    codewords: Queue<P>,
    /// The source bits that each codeword bit sums.
    codeword_terms: Vec<Vec<usize>>,
    /// Empty in a tagger.
    expected_claim: Vec<P>,
    /// The lanes whose key ended in each of the last cycles.
    recent_keys: [P; KEY_SETTLING],
    key_was_stalled: P,
    was_live: P,
    /// The lanes that have had work and kept still ever since the last multiple of `patience`.
    still: P,
    patience: u64,
    active: P,
    /// The lanes to which each of the complaints applies.
    failed: [P; COMPLAINTS.len()],
    cycle: u64,
    cycles: u64,
}

fn codeword_terms(code: &Code, length: usize) -> Vec<Vec<usize>> {
    let mut column = vec![false; code.source_bits()];
    let terms = |place: usize| {
        let position: Vec<bool> =
            (0..code.position_bits()).map(|bit| place >> bit & 1 == 1).collect();
        code.column(&position, true, &mut column);
        (0..column.len()).filter(|&bit| column[bit]).collect()
    };
    (0..length).rev().map(terms).collect()
}

impl<P: Plane> Screen<P> {
    pub(super) fn new(design: &Design, pinout: &Pinout, pace: Pace, batch: Batch) -> Self {
        let width = |stream: Stream| pinout[stream.data].width;
        let capacity = pace.latency.div_ceil(pace.cycles_per_tag) + 3;
        Self {
            key: KeyModel::new(design),
            counts: Counts::default(),
            results: Queue::new(RESULT, width(RESULT), capacity),
            codewords: Queue::new(CODEWORD, width(CODEWORD), capacity),
            codeword_terms: codeword_terms(design.scheme().code(), width(CODEWORD)),
            expected_claim: vec![P::ZERO; width(CLAIM)],
            recent_keys: [P::ZERO; KEY_SETTLING],
            key_was_stalled: P::ZERO,
            was_live: P::ZERO,
            still: P::ZERO,
            patience: pace.patience() as u64,
            active: P::first(batch.lanes),
            failed: [P::ZERO; COMPLAINTS.len()],
            cycle: 0,
            cycles: batch.cycles,
        }
    }

    pub(super) fn failed(&self) -> P {
        !number::is(&self.failed, 0) & self.active
    }

    pub(super) fn complaint(&self, lane: usize) -> Option<&'static str> {
        self.failed.iter().position(|it| it.lane(lane)).map(|index| COMPLAINTS[index])
    }

    #[inline(always)]
    fn owes(&self) -> P {
        self.results.owes() | self.codewords.owes()
    }

    #[inline(always)]
    fn is_verifier(&self) -> bool {
        !self.expected_claim.is_empty()
    }

    #[inline(always)]
    pub(super) fn observe(&mut self, wires: &Wires<P>) {
        let live = !wires.bit(RST);
        self.count(wires, live);
        let accepted = wires.transfers(SOURCE);
        let mut intake = (accepted ^ wires.transfers(PAD)) | (accepted & !self.key.good);
        if self.is_verifier() {
            intake = intake | (accepted ^ wires.transfers(CLAIM));
        }
        let (status, stuck) = (self.wrong_status(wires), self.stuck(wires, live));
        if accepted.any() {
            self.predict(wires);
        }
        let output = self.results.observe(wires, accepted, live)
            | self.codewords.observe(wires, accepted, live);
        let lost = self.owes() & P::splat(self.cycle + 1 == self.cycles);
        for (failed, broken) in self.failed.iter_mut().zip([intake, status, stuck, output, lost]) {
            *failed = *failed | (broken & live);
        }

        let ended = self.key.observe(wires);
        self.counts.keys += (ended & self.key.good & self.active).count();
        self.counts.bad_keys += (ended & self.key.bad & self.active).count();
        self.recent_keys[self.cycle as usize % KEY_SETTLING] = ended;
        number::set(!live, &mut self.recent_keys, 0);
        self.cycle += 1;
    }

    #[inline(always)]
    fn predict(&mut self, wires: &Wires<P>) {
        let (source, pad) = (&wires.0[SOURCE.data], &wires.0[PAD.data]);
        if self.is_verifier() {
            self.key.tag(source, pad, &mut self.expected_claim);
            self.results.incoming[0] = !number::differ(&self.expected_claim, &wires.0[CLAIM.data]);
        } else {
            self.key.tag(source, pad, &mut self.results.incoming);
        }
        for (bit, terms) in self.codewords.incoming.iter_mut().zip(&self.codeword_terms) {
            *bit = P::ZERO;
            for &term in terms {
                *bit = *bit ^ source[term];
            }
        }
    }

    #[inline(always)]
    fn wrong_status(&self, wires: &Wires<P>) -> P {
        let settled = number::is(&self.recent_keys, 0) & !self.key.loading;
        let differs = (wires.bit(LOADED) ^ self.key.good) | (wires.bit(ERROR) ^ self.key.bad);
        (settled & differs) | (self.key.loading & wires.bit(LOADED))
    }

    #[inline(always)]
    fn stuck(&mut self, wires: &Wires<P>, live: P) -> P {
        let claimed = wires.bit(CLAIM.valid) | P::splat(!self.is_verifier());
        let offered = wires.bit(SOURCE.valid) & wires.bit(PAD.valid) & claimed & self.key.good;
        let has_work = offered | wires.bit(KEY.valid) | self.owes();
        let answers = wires.bit(RESULT.valid) | wires.bit(CODEWORD.valid);
        let moves = wires.transfers(KEY) | wires.transfers(SOURCE) | answers;
        self.still = self.still & live & has_work & !moves;
        if self.cycle.is_multiple_of(self.patience) {
            return std::mem::replace(&mut self.still, P::ONES);
        }
        P::ZERO
    }

    #[inline(always)]
    fn count(&mut self, wires: &Wires<P>, live: P) {
        let scored = self.active & live;
        let taken = scored & wires.transfers(RESULT);
        let waiting =
            wires.stalls(KEY) | wires.stalls(SOURCE) | wires.stalls(PAD) | wires.stalls(CLAIM);
        let new_key = wires.bit(KEY.valid) & !self.key_was_stalled & !self.key.loading;
        self.counts.cycles += self.active.count();
        self.counts.messages += taken.count();
        self.counts.input_stalls += (scored & waiting).count();
        self.counts.output_stalls +=
            (scored & (wires.stalls(RESULT) | wires.stalls(CODEWORD))).count();
        self.counts.key_changes_in_flight += (scored & new_key & self.owes()).count();
        self.counts.resets += (self.active & self.was_live & !live).count();
        if self.is_verifier() {
            self.counts.forgeries += (taken & !wires.bit(RESULT.data)).count();
        }
        self.key_was_stalled = wires.stalls(KEY) & live;
        self.was_live = live;
    }
}
