//! One lane of random traffic: when keys, resets and frames come.

use rmauth_golden::{FrameScheme, Keying};
use rmauth_hdl::{FrameDesign, Role};

use super::bench::{Bench, LINGERING};
use super::dice::Dice;
use super::ethernet::GAP_BYTES;
use super::link::Link;
use super::mood::Mood;
use super::payloads::Payloads;
use super::secret::Secret;
use crate::frame::pins::*;
use crate::kind::{Lane, Traffic};
use crate::ports::Sample;
use crate::report::Violation;
use crate::scorer::Scorer;

/// The most idle cycles between an Ethernet verifier's frames while it has no key, and drops them.
const KEYLESS_GAP: usize = 400;
/// The lifetimes of a key by which a run may outlast its cycles, whatever the core does.
const OVERRUN: u64 = 64;

/// About the cycles in which a key's bytes are sent.
fn sending_cycles(design: &FrameDesign, bytes: usize) -> usize {
    const CYCLES_A_WRITE: usize = 6;
    bytes * if design.has_registers() { CYCLES_A_WRITE } else { 1 }
}

/// About the cycles from a key's first byte until `key_loaded` rises.
pub(in crate::frame) fn key_cycles(design: &FrameDesign) -> usize {
    let scheme = design.scheme();
    sending_cycles(design, scheme.key_bytes()) + hash_key_cycles(scheme) as usize * 2 / 3
}

/// About the cycles that a short frame takes.
pub(in crate::frame) fn short_frame_cycles(design: &FrameDesign) -> usize {
    let beats = design.scheme().sealed_bytes(16).div_ceil(design.width() / 8);
    match design.scheme().keying() {
        Keying::Pads => beats + 18,
        Keying::Grain => beats + 58,
    }
}

/// About the cycles for which one key serves: time to load it, and for some frames of each length.
pub(in crate::frame) fn key_lifetime(design: &FrameDesign) -> usize {
    2 * key_cycles(design) + 6 * longest_beats(design) + 16 * short_frame_cycles(design)
}

pub(in crate::frame) struct RandomTraffic {
    design: FrameDesign,
    /// The scheme of the secrets. With Ethernet it is the one inside, which has the same keys.
    scheme: FrameScheme,
    is_ethernet_verifier: bool,
    lifetime: usize,
    dice: Dice,
    bench: Bench,
    payloads: Payloads,
    /// Only before a verifier.
    link: Option<Link>,
    /// The key in force, and one that the core has yet to start on.
    secret: Secret,
    coming: Option<Secret>,
    mood: Mood,
    cycle: u64,
    /// The cycles at which things are next due.
    due: Due,
    /// Cycles since the core last had a key, or was being sent one, and how many it is left so.
    keyless: u64,
    keyless_limit: u64,
    was_loaded: bool,
    is_closing: bool,
    lingered: u64,
}

#[derive(Default)]
struct Due {
    end_of_reset: u64,
    mood: u64,
    frame: u64,
    upset: u64,
    end: u64,
}

impl RandomTraffic {
    pub(in crate::frame) fn new(design: &FrameDesign, lane: Lane) -> Self {
        let (mut dice, payloads) = (Dice::new(lane.seed, lane.number), Payloads::new(design));
        let (outer, is_verifier) = (design.scheme(), design.role() == Role::Verifier);
        let scheme = outer.inside_ethernet().unwrap_or(outer.clone());
        Self {
            design: design.clone(),
            is_ethernet_verifier: is_ethernet_verifier(design),
            lifetime: key_lifetime(design),
            bench: Bench::new(design),
            payloads,
            link: is_verifier.then(|| Link::new(payloads, outer.is_ethernet())),
            secret: Secret::new(&scheme, 0, &mut dice),
            coming: None,
            mood: Mood::FULL_RATE,
            cycle: 0,
            due: Due { end_of_reset: 1, upset: u64::MAX, end: lane.cycles, ..Due::default() },
            keyless: 0,
            keyless_limit: dice.below(8) as u64,
            was_loaded: false,
            is_closing: false,
            lingered: 0,
            scheme,
            dice,
        }
    }

    /// A cycle that is at most this far ahead.
    fn within(&mut self, cycles: usize) -> u64 {
        self.cycle + self.dice.within(0, cycles) as u64
    }

    #[cold]
    fn send_key(&mut self, may_be_malformed: bool) {
        let secret = Secret::awkward(&self.scheme, &mut self.dice);
        let (bytes, dice) = (&mut self.bench.keys.start().bytes, &mut self.dice);
        bytes.extend_from_slice(&secret.key.to_bytes());
        let good = bytes.len();
        let settled = KEY_SETTLING + dice.within(8, 100) as u64;
        self.keyless_limit = settled + hash_key_cycles(&self.scheme);
        if may_be_malformed && dice.one_in(5) {
            // The longest would be right for a count that wraps round.
            let (short, wrapped) = (dice.within(1, good - 1), good + good.next_power_of_two());
            let lengths =
                [1, NUMBER_BYTES, short, short, good - 1, good + 1, good + short, wrapped];
            bytes.resize(dice.pick(&lengths), dice.word() as u8);
            self.keyless_limit = dice.pick(&[0, 3, settled, settled]);
        }
        self.coming = Some(secret);
        let (sent, loaded) = (sending_cycles(&self.design, good), key_cycles(&self.design));
        self.due.upset = match self.dice.below(8) {
            0 => self.within(sent + 40),
            // Just after it, or while its hash key is being made.
            1 => self.within(100 + loaded - sent) + sent as u64,
            _ => self.within(2 * self.lifetime) + loaded as u64,
        };
    }

    /// A new key or a reset, whatever is in flight.
    #[cold]
    fn upset(&mut self) {
        let is_key_going_in = !self.bench.keys.is_done();
        if self.dice.one_in(if is_key_going_in { 2 } else { 4 }) {
            self.due.end_of_reset = self.cycle + self.dice.pick(&[1, 1, 1, 3]);
            (self.due.upset, self.coming) = (u64::MAX, None);
            (self.keyless, self.keyless_limit) = (0, self.dice.pick(&[0, 1, 5, 40]));
        } else if is_key_going_in {
            self.due.upset = self.within(self.lifetime);
        } else {
            self.send_key(true);
        }
    }

    #[inline(never)]
    fn send_frame(&mut self) {
        let (dice, is_tiny, packet) =
            (&mut self.dice, self.mood.is_tiny, self.bench.frames.start());
        let Some(link) = &mut self.link else { return self.payloads.next(dice, is_tiny, packet) };
        link.next(dice, &self.secret, is_tiny, packet);
        if link.has_run_out() && dice.one_in(4) {
            self.due.upset = self.due.upset.min(self.cycle + 200);
        }
    }

    /// After a frame's last beat.
    fn pause(&mut self, is_loaded: bool) {
        let (mut least, mut spread) = (0, self.mood.longest_gap);
        if self.is_ethernet_verifier && !is_loaded {
            spread = KEYLESS_GAP;
        } else if self.is_ethernet_verifier && !self.mood.is_tiny {
            least = GAP_BYTES / self.payloads.width;
        }
        self.due.frame = self.within(spread) + least as u64;
    }

    /// `key_loaded` has risen.
    fn start_using_key(&mut self) {
        if self.bench.keys.is_done() {
            self.keyless_limit = self.keyless_limit.min(2 * KEY_SETTLING);
        }
        // The frames so far were dropped, and the first numbers are the ones worth trying.
        if let Some(link) = self.link.as_mut().filter(|_| self.is_ethernet_verifier) {
            link.restart(&self.secret);
        }
    }

    #[inline]
    fn plan(&mut self) {
        if self.cycle >= self.due.mood {
            self.mood = Mood::random(&mut self.dice);
            let longest = self.dice.pick(&[40, 200, self.lifetime / 2]);
            self.due.mood = self.within(longest);
        }
        if self.cycle >= self.due.upset {
            self.upset();
        }
        if self.cycle >= self.due.frame && self.bench.frames.is_done() {
            self.send_frame();
        }
    }
}

impl Traffic for RandomTraffic {
    fn drive(&mut self, sample: &mut Sample) -> bool {
        if self.is_closing {
            self.mood = Mood::FULL_RATE;
        } else {
            self.plan();
        }
        let is_reset = self.cycle < self.due.end_of_reset;
        // A run finishes what it has begun, so it scores at least this frame.
        if self.cycle >= self.due.end && !is_reset && !self.bench.frames.is_done() {
            self.is_closing |= self.was_loaded || !self.is_ethernet_verifier;
        }
        if self.keyless > self.keyless_limit && self.lingered == 0 && self.bench.keys.is_done() {
            self.send_key(!self.is_closing);
        }
        // In a reset the outputs may be the noise of power-on, which differs between engines.
        let output_waits = sample.stalls(OUT) && !sample.is_high(RST);
        let chance = self.dice.word();
        self.bench.drive(sample, self.mood.willing(chance, output_waits), Dice::stirred(chance));
        sample.set_bit(RST, is_reset);
        self.cycle += 1;
        self.lingered <= LINGERING
    }

    fn observe(&mut self, sample: &Sample, scorer: &Scorer) -> Result<(), Violation> {
        if sample.is_high(RST) {
            self.bench.reset();
            self.was_loaded = false;
            self.bench.store.is_one_register = self.dice.one_in(3);
            return Ok(());
        }
        // Through registers, only the second byte shows that the core has taken the first.
        let is_key_under_way = sample.transfers(KEY) && self.bench.keys.is_midway();
        self.bench.observe(sample, scorer, |number| self.secret.answer(number))?;
        if !std::mem::replace(&mut self.was_loaded, sample.is_high(LOADED)) && self.was_loaded {
            self.start_using_key();
        }
        let has_key =
            sample.is_high(LOADED) || sample.is_high(KEY.valid) || self.bench.keys.is_midway();
        self.keyless = if has_key { 0 } else { self.keyless + 1 };
        if let Some(link) = self.link.as_mut().filter(|_| sample.is_high(AUTHENTIC)) {
            link.pass(sample.word(ACCEPTED));
        }
        if let Some(secret) = self.coming.take_if(|_| is_key_under_way) {
            self.link.iter_mut().for_each(|link| link.restart(&secret));
            self.secret = secret;
            self.bench.store.is_one_register = self.dice.one_in(3);
        }
        if sample.transfers(IN) & sample.is_high(IN.last) {
            self.pause(sample.is_high(LOADED));
        }
        if self.cycle > self.due.end + OVERRUN * self.lifetime as u64 {
            return Err(scorer.violation("the core never finishes its last frames"));
        }
        if self.is_closing {
            self.lingered = if self.bench.is_drained(scorer) { self.lingered + 1 } else { 0 };
        }
        Ok(())
    }
}
