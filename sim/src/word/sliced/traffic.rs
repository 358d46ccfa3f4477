//! Random stimulus that obeys the handshake: gaps, back-pressure, keys, forgeries and resets.
//!
//! The number of random draws in a cycle never depends on what any lane holds.

use rmauth_hdl::Design;

use super::key_model::KeyModel;
use super::key_traffic::KeyTraffic;
use super::{Batch, Pace, Random, Wires, number};
use crate::plane::Plane;
use crate::ports::Pinout;
use crate::word::pins::*;

/// Cycles between changes of mood.
const PHASE_CYCLES: u64 = 64;
/// One phase in this many has noise on data that is not valid. The first few stay readable.
const NOISE_PERIOD: u64 = 4;

/// Independent coins would almost never give a long burst or a long jam, so lanes have moods.
#[derive(Clone, Copy)]
struct Mood<P> {
    gapless: P,
    sparse: P,
    always_ready: P,
    jammed: P,
}

pub(super) struct Traffic<P> {
    random: Random<P>,
    keys: KeyTraffic<P>,
    mood: Mood<P>,
    /// Until a lane has passed a message it sees no reset or bad key, so short runs count too.
    warm: P,
    claim: Vec<P>,
    pace: Pace,
    cycle: u64,
    /// From this cycle on nothing new starts.
    quiet_from: u64,
}

impl<P: Plane> Traffic<P> {
    pub(super) fn new(design: &Design, pinout: &Pinout, pace: Pace, batch: Batch) -> Self {
        Self {
            random: Random::for_traffic(batch.seed, batch.first_lane),
            keys: KeyTraffic::new(design, pace),
            mood: Mood {
                gapless: P::ONES,
                sparse: P::ZERO,
                always_ready: P::ONES,
                jammed: P::ZERO,
            },
            warm: P::ZERO,
            claim: vec![P::ZERO; pinout[CLAIM.data].width],
            pace,
            cycle: 0,
            quiet_from: batch.cycles.saturating_sub(pace.patience() as u64),
        }
    }

    /// Replaces the last cycle's inputs, which are still on the wires beside its outputs.
    #[inline(always)]
    pub(super) fn drive(&mut self, wires: &mut Wires<P>, key: &KeyModel<P>) {
        let random = &mut self.random;
        if self.cycle.is_multiple_of(PHASE_CYCLES) {
            // A lane too short for gaps goes at full rate, so that it still gets a message through.
            let hurried = P::splat(self.quiet_from < 4 * self.pace.round() as u64) & !self.warm;
            let (gapless, sparse) = (random.next() | hurried, random.one_in(4));
            self.mood =
                Mood { gapless, sparse, always_ready: random.next(), jammed: random.next() };
            self.keys.change_mood(random);
        }
        let busy = P::splat(self.cycle < self.quiet_from);
        let was_reset = wires.bit(RST);
        self.warm = self.warm | (wires.transfers(RESULT) & !was_reset);
        let reset = random.one_in(16 * self.pace.round()) | (was_reset & random.one_in(4));
        wires.set_bit(RST, (reset & self.warm & busy) | P::splat(self.cycle == 0));

        let offer = self.mood.offer(random) & busy;
        let noisy = P::splat(self.cycle / PHASE_CYCLES % NOISE_PERIOD == NOISE_PERIOD - 1);
        self.keys.drive(wires, random, key, was_reset, [offer, noisy], self.warm);
        let (mut committed, mut shown) = (P::ZERO, noisy);
        for stream in [SOURCE, PAD, CLAIM] {
            let held = wires.stalls(stream) & !was_reset;
            committed = committed | held;
            wires.set_bit(stream.valid, held | (self.mood.offer(random) & busy));
            shown = shown | wires.bit(stream.valid);
        }
        let renewed = shown & !committed;
        random.refill(renewed, &mut wires.0[SOURCE.data]);
        random.refill(renewed, &mut wires.0[PAD.data]);
        for stream in OUTPUT_STREAMS {
            wires.set_bit(stream.ready, self.mood.ready(random) | !busy);
        }
        if !self.claim.is_empty() {
            self.draw_claim(wires, key, renewed);
        }
        self.cycle += 1;
    }

    /// Half are authentic, most of the rest wrong in a single bit, and some wrong anywhere.
    #[inline(always)]
    fn draw_claim(&mut self, wires: &mut Wires<P>, key: &KeyModel<P>, chosen: P) {
        key.tag(&wires.0[SOURCE.data], &wires.0[PAD.data], &mut self.claim);
        let forged = self.random.next();
        let wild = self.random.one_in(4);
        self.random.refill(forged & wild, &mut self.claim);
        let place = self.cycle as usize % self.claim.len();
        self.claim[place] = self.claim[place] ^ forged;
        number::copy(chosen, &mut wires.0[CLAIM.data], &self.claim);
    }
}

impl<P: Plane> Mood<P> {
    #[inline(always)]
    fn offer(self, random: &mut Random<P>) -> P {
        let (first, second) = (random.next(), random.next());
        self.gapless | self.sparse.select(first & second, first | second)
    }

    #[inline(always)]
    fn ready(self, random: &mut Random<P>) -> P {
        let (first, second) = (random.next(), random.one_in(4));
        self.always_ready | self.jammed.select(first & second, first | second)
    }
}
