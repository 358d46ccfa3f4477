//! What reaches a verifier: a true sender's frames, over a hostile link.

use super::dice::Dice;
use super::ethernet;
use super::payloads::Payloads;
use super::secret::Secret;
use super::sender::Packet;
use crate::frame::pins::NUMBER_BYTES;

pub(super) struct Link {
    payloads: Payloads,
    is_ethernet: bool,
    /// The least number that the verifier accepts, as far as the sender can tell.
    next_number: Option<u64>,
    /// The last frame that arrived unharmed.
    recorded: Vec<u8>,
    /// The number of a frame that was overtaken, and comes next.
    overtaken: Option<u64>,
}

impl Link {
    pub(super) fn new(payloads: Payloads, is_ethernet: bool) -> Self {
        Self { payloads, is_ethernet, next_number: Some(0), recorded: Vec::new(), overtaken: None }
    }

    pub(super) fn restart(&mut self, secret: &Secret) {
        (self.next_number, self.overtaken) = (Some(secret.key.first_number()), None);
    }

    /// Also for a forgery that a short tag lets through.
    pub(super) fn pass(&mut self, number: u64) {
        if self.next_number.is_some_and(|next| number >= next) {
            self.next_number = number.checked_add(1);
        }
    }

    pub(super) fn has_run_out(&self) -> bool {
        self.next_number.is_none()
    }

    pub(super) fn next(
        &mut self,
        dice: &mut Dice,
        secret: &Secret,
        is_tiny: bool,
        packet: &mut Packet,
    ) {
        let number = self.number(dice);
        let (frame, length) = (&mut packet.bytes, self.payloads.good_length(dice, is_tiny));
        frame.extend_from_slice(&number.to_le_bytes());
        Payloads::append(dice, frame, length);
        if self.is_ethernet {
            ethernet::write_marker(frame);
        }
        secret.append_tag(frame);
        let (is_attacked, is_damaged) = (dice.one_in(3), dice.one_in(10));
        if is_attacked {
            self.attack(dice, frame, NUMBER_BYTES + length, is_tiny);
        }
        if !is_attacked && !is_damaged {
            self.recorded.clone_from(frame);
            // A frame with no pad is refused, but a sender does not try a number twice.
            if !secret.answer(number).is_missing || self.next_number == Some(number) {
                self.pass(number);
            }
        }
        if self.is_ethernet {
            ethernet::move_number(frame);
            if dice.one_in(12) {
                ethernet::unseal(dice, frame);
            }
        }
        if is_damaged {
            self.payloads.damage(dice, packet);
        }
    }

    /// Mostly the next one. The others differ from that first in any one bit, up or down.
    fn number(&mut self, dice: &mut Dice) -> u64 {
        let (low, noise) = (dice.low_ones(), dice.word());
        let Some(next) = self.next_number else { return dice.pick(&[0, u64::MAX, noise]) };
        let near = (next ^ low ^ low >> 1) ^ noise & low >> 1;
        self.overtaken.take().unwrap_or_else(|| match dice.below(64) {
            0..3 => next.saturating_sub(1),
            3..12 => near,
            12..15 => next.saturating_add(dice.below(300) as u64),
            15..18 => next | low >> 8,
            18 | 19 => {
                self.overtaken = Some(next);
                next.saturating_add(1)
            }
            20 if dice.one_in(8) => u64::MAX - dice.below(3) as u64,
            // Only one bit tells it from the number that the core expects.
            21..27 => next | 1 << dice.below(64),
            _ => next,
        })
    }

    fn attack(&self, dice: &mut Dice, frame: &mut Vec<u8>, tag_start: usize, is_tiny: bool) {
        let (end, width) = (frame.len(), self.payloads.width);
        let mut flip = |dice: &mut Dice, from: usize, to: usize| {
            frame[dice.within(from, to - 1)] ^= 1 << dice.below(8);
        };
        match dice.below(24) {
            0..8 => flip(dice, tag_start, end),
            8 | 9 => flip(dice, NUMBER_BYTES, tag_start),
            10 => flip(dice, 0, NUMBER_BYTES),
            // A huge number must not lock the true sender out.
            11 => frame[dice.below(NUMBER_BYTES)..NUMBER_BYTES].fill(u8::MAX),
            // What a tagger sends for a bad frame.
            12 => frame[tag_start..].fill(0),
            13 => frame.truncate(end - dice.within(1, width + 1)),
            // A runt, or a frame with no payload.
            14 | 15 => frame.truncate(dice.within(1, NUMBER_BYTES + end - tag_start)),
            16 => drop(frame.drain(NUMBER_BYTES..tag_start)),
            // Lengthened by bytes that a careless hash would not notice.
            17 => frame.insert(dice.pick(&[tag_start, end]), dice.pick(&[0, 1])),
            18 if !is_tiny => {
                let more = self.payloads.excessive_length(dice) + NUMBER_BYTES - tag_start;
                dice.append(frame, more);
                // The true frame is at the start, or at the end.
                frame.rotate_left(dice.pick(&[0, end]));
            }
            19 | 20 if !self.recorded.is_empty() => {
                frame.truncate(dice.pick(&[NUMBER_BYTES, tag_start, end / 2, end]));
                let from = dice.pick(&[0, NUMBER_BYTES, frame.len()]).min(self.recorded.len());
                frame.extend_from_slice(&self.recorded[from..]);
            }
            _ if !self.recorded.is_empty() => frame.clone_from(&self.recorded),
            _ => flip(dice, 0, end),
        }
    }
}
