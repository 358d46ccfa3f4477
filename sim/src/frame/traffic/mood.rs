//! How the core's neighbours behave for a while.

use super::bench::Willing;
use super::dice::Dice;

/// Chances in 256 of being willing in a cycle.
const ALWAYS: u16 = 256;
const RATES: [u16; 8] = [ALWAYS, ALWAYS, ALWAYS, 248, 224, 192, 128, 40];
/// A key is long, and little happens while it goes in.
const KEY_RATES: [u16; 4] = [ALWAYS, ALWAYS, 240, 128];
const SLOW_PADS: u16 = 6;

#[derive(Clone, Copy)]
pub(super) struct Mood {
    /// Of the key, the input, the output, the requests and the answers.
    rates: [u16; 5],
    /// The output is ready only once it has seen a valid beat, as AXI4-Stream allows.
    awaits_valid: bool,
    /// The most idle cycles between frames.
    pub(super) longest_gap: usize,
    /// Frames are as short as can be, so that many are in the core at once.
    pub(super) is_tiny: bool,
}

impl Mood {
    pub(super) const FULL_RATE: Self =
        Self { rates: [ALWAYS; 5], awaits_valid: false, longest_gap: 0, is_tiny: false };

    pub(super) fn random(dice: &mut Dice) -> Self {
        let mut mood = Self { is_tiny: dice.one_in(4), ..Self::FULL_RATE };
        match dice.below(16) {
            0..4 => {}
            // Fills every buffer.
            4 | 5 => mood.rates[2] = dice.pick(&[0, 0, 16]),
            6 => mood.rates[dice.within(3, 4)] = SLOW_PADS,
            _ => {
                mood.rates = [(); 5].map(|()| dice.pick(&RATES));
                mood.rates[0] = dice.pick(&KEY_RATES);
                mood.awaits_valid = dice.one_in(8);
                mood.longest_gap = dice.pick(&[0, 0, 3, 12, 80]);
            }
        }
        mood
    }

    #[inline]
    pub(super) fn willing(&self, chance: u64, output_waits: bool) -> Willing {
        let is = |index: usize| u16::from((chance >> (8 * index)) as u8) < self.rates[index];
        let output = is(2) && (output_waits || !self.awaits_valid);
        Willing { key: is(0), input: is(1), output, store: [is(3), is(4)] }
    }
}
