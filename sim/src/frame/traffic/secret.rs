//! A key and its pads, made up for a simulation.

use rmauth_golden::{FrameKey, FrameScheme};

use super::dice::Dice;
use super::store::Answer;
use crate::frame::pins::NUMBER_BYTES;

pub(in crate::frame) struct Secret {
    pub(in crate::frame) key: FrameKey,
    pad_seed: u64,
    /// The last number that has a pad.
    last_pad: u64,
    /// Whether some earlier numbers lack one too.
    has_gaps: bool,
}

impl Secret {
    /// With a pad for every number.
    pub(in crate::frame) fn new(scheme: &FrameScheme, first_number: u64, dice: &mut Dice) -> Self {
        let mut bytes = first_number.to_le_bytes().to_vec();
        dice.append(&mut bytes, scheme.key_bytes() - NUMBER_BYTES);
        let key = FrameKey::from_bytes(scheme, &bytes).expect("the key has the scheme's length");
        Self { key, pad_seed: dice.word(), last_pad: u64::MAX, has_gaps: false }
    }

    /// Mostly with a first number that is about to carry or to run out.
    pub(super) fn awkward(scheme: &FrameScheme, dice: &mut Dice) -> Self {
        let ahead = dice.below(6) as u64;
        let first_number = match dice.below(8) {
            0 => 0,
            1 => dice.word(),
            2 => u64::MAX - ahead,
            // All but one bit says that this is the last number.
            3 => (u64::MAX ^ 1 << dice.below(64)) - ahead,
            4 => (dice.word() | dice.low_ones()).saturating_sub(ahead),
            _ => (dice.word() | u64::MAX >> (8 * dice.within(1, 7))) - ahead,
        };
        let pads = if dice.one_in(12) { dice.below(40) as u64 } else { u64::MAX };
        Self {
            last_pad: first_number.saturating_add(pads),
            has_gaps: dice.one_in(2),
            ..Self::new(scheme, first_number, dice)
        }
    }

    pub(super) fn answer(&self, number: u64) -> Answer {
        let mut dice = Dice::new(self.pad_seed ^ number, 0);
        let pad = u128::from(dice.word()) << 64 | u128::from(dice.word());
        let pad = pad >> (128 - self.key.scheme().tag_bits());
        let is_gap = self.has_gaps && dice.one_in(12);
        Answer { pad, is_missing: is_gap || number > self.last_pad }
    }

    pub(in crate::frame) fn pad(&self, number: u64) -> Option<u128> {
        Some(self.answer(number)).filter(|it| !it.is_missing).map(|it| it.pad)
    }

    /// The payload has a good length.
    pub(in crate::frame) fn seal(&self, number: u64, payload: &[u8]) -> Vec<u8> {
        let sealed = self.key.seal(number, self.answer(number).pad, payload);
        sealed.expect("the payload and the pad fit the scheme")
    }

    /// Turns `frame`, which is a number and a payload of a good length, into a sealed one. The
    /// scheme is not Ethernet's.
    pub(super) fn append_tag(&self, frame: &mut Vec<u8>) {
        let (number, payload) = frame.split_first_chunk().expect("the number comes first");
        let number = u64::from_le_bytes(*number);
        let tag = self.key.tag(number, self.answer(number).pad, payload);
        let tag = tag.expect("the payload and the pad fit the scheme").to_le_bytes();
        frame.extend_from_slice(&tag[..self.key.scheme().tag_bytes()]);
    }
}
