//! Random payloads, and the damage that a frame can come to on its way to either kind of core.

use rmauth_golden::FrameScheme;
use rmauth_hdl::{FrameDesign, Role};

use super::dice::Dice;
use super::sender::Packet;
use crate::frame::beat::Beat;

#[derive(Clone, Copy)]
pub(super) struct Payloads {
    /// Ethernet's shortest frame. Some payloads are shorter still: one in `short_odds`.
    usual_least: usize,
    short_odds: usize,
    max_bytes: usize,
    added_bytes: usize,
    pub(super) width: usize,
}

impl Payloads {
    pub(super) fn new(design: &FrameDesign) -> Self {
        let (scheme, is_verifier) = (design.scheme(), design.role() == Role::Verifier);
        // A verifier's link makes the payloads of the scheme inside, which hold the marker.
        let inner = scheme.inside_ethernet().filter(|_| is_verifier).unwrap_or(scheme.clone());
        Self {
            usual_least: match scheme.is_ethernet() {
                true => {
                    FrameScheme::SHORTEST_ETHERNET_FRAME + inner.max_bytes() - scheme.max_bytes()
                }
                false => 1,
            },
            short_odds: if is_verifier { 16 } else { 3 },
            max_bytes: inner.max_bytes(),
            added_bytes: inner.added_bytes(),
            width: design.width() / 8,
        }
    }

    /// Any length can come up. Most are short, because the ends of frames are the hard part.
    pub(super) fn good_length(self, dice: &mut Dice, is_tiny: bool) -> usize {
        let least = self.usual_least;
        if least > 1 && dice.one_in(self.short_odds) {
            let any = dice.within(1, least - 1);
            return dice.pick(&[any, any, any, least - 1]);
        }
        let up_to = |most: usize, dice: &mut Dice| {
            dice.within(least, (least - 1 + most).min(self.max_bytes))
        };
        match dice.below(32) {
            _ if is_tiny => up_to(self.width + 1, dice),
            0 => self.max_bytes,
            1 => self.max_bytes + least - up_to(2 * self.width + 1, dice),
            2 | 3 => up_to(self.max_bytes, dice),
            4..8 => up_to(200, dice),
            _ => up_to(40, dice),
        }
    }

    /// Just too long, or so long that a count of its bytes may wrap round to a good length.
    pub(super) fn excessive_length(self, dice: &mut Dice) -> usize {
        let wrap = (self.max_bytes + self.added_bytes).next_power_of_two();
        match dice.below(8) {
            0 => (wrap << dice.below(3)) + self.good_length(dice, false),
            1..4 => self.max_bytes + 1,
            _ => self.max_bytes + dice.within(1, 2 * self.width + self.added_bytes),
        }
    }

    pub(super) fn append(dice: &mut Dice, bytes: &mut Vec<u8>, count: usize) {
        match dice.below(16) {
            0 => bytes.resize(bytes.len() + count, dice.pick(&[0, u8::MAX])),
            _ => dice.append(bytes, count),
        }
    }

    /// Marks it bad, or packs one beat wrongly. Its bytes stay right.
    pub(super) fn damage(self, dice: &mut Dice, packet: &mut Packet) {
        if self.width == 1 || dice.one_in(3) {
            packet.is_marked_bad = true;
            return;
        }
        let last = (packet.bytes.len() - 1) / self.width;
        let anywhere = dice.within(0, last);
        let index = dice.pick(&[0, last, last, last.saturating_sub(1), anywhere, anywhere]);
        let good = Beat::first_of(&packet.bytes[index * self.width..], self.width);
        let keep = loop {
            let (any, lane) = (dice.below(1 << self.width) as u8, 1 << dice.below(self.width));
            let keep = dice.pick(&[0, any, lane - 1, good.keep ^ lane, good.keep ^ lane]);
            if (Beat { keep, ..good }).bytes(self.width).is_none() {
                break keep;
            }
        };
        packet.wrong_keep = Some((index * self.width, keep));
    }

    /// A tagger's next frame.
    pub(super) fn next(self, dice: &mut Dice, is_tiny: bool, packet: &mut Packet) {
        let length = match dice.one_in(48) && !is_tiny {
            true => self.excessive_length(dice),
            false => self.good_length(dice, is_tiny),
        };
        Self::append(dice, &mut packet.bytes, length);
        if dice.one_in(8) {
            self.damage(dice, packet);
        }
    }
}
