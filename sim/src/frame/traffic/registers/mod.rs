//! The processor beside a core with registers. It writes to KEY what other traffic offers on the
//! key stream, and raises the limit.

mod master;

use rmauth_hdl::FrameDesign;

use self::master::Master;
use super::dice::Dice;
use crate::frame::bus::*;
use crate::frame::pins::*;
use crate::kind::Traffic;
use crate::ports::{Pin, Sample};
use crate::report::Violation;
use crate::scorer::Scorer;

/// Chances in 256 that a channel is willing in a cycle.
const RATES: [u16; 4] = [256, 256, 192, 64];
/// How far above NUMBER a new limit is.
const STEPS: [u64; 8] = [1, 1, 2, 3, 8, 40, 1 << 32, u64::MAX];

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    KeyByte,
    NumberLow,
    NumberHigh,
    Limit,
    /// It is made for the scoreboard's sake.
    Probe,
}

pub(in crate::frame) struct Processor<'a> {
    traffic: Box<dyn Traffic + 'a>,
    /// The ports as `traffic` sees them, and which of them go to the core and come from it.
    inner: Sample,
    inputs: Vec<Pin>,
    outputs: Vec<Pin>,
    master: Master<Purpose>,
    /// Without them it is as quick as can be, and lifts the limit for good.
    dice: Option<Dice>,
    rates: [u16; 5],
    /// As last read.
    number: u64,
    was_limit_low: bool,
    is_used_up: bool,
}

impl<'a> Processor<'a> {
    /// The traffic for `design`, from that for the same core without registers.
    pub(in crate::frame) fn around(
        traffic: Box<dyn Traffic + 'a>,
        design: &FrameDesign,
        dice: Option<Dice>,
    ) -> Box<dyn Traffic + 'a> {
        let Some(inner) = design.inside_registers() else { return traffic };
        let outer = pinout(design);
        let shared = (0..IRQ).filter(|&pin| outer[pin].width > 0);
        let (inputs, outputs) = shared.partition(|&pin| outer[pin].is_input);
        Box::new(Self {
            traffic,
            inner: pinout(&inner).idle(),
            inputs,
            outputs,
            master: Master::new(),
            dice,
            rates: [RATES[0]; _],
            number: 0,
            was_limit_low: false,
            is_used_up: false,
        })
    }

    fn is_at_work_on(&self, purposes: &[Purpose]) -> bool {
        self.master.accesses().any(|it| purposes.contains(it))
    }

    /// Random bits, for those of an address or a word that the core must ignore.
    fn noise(&mut self) -> u64 {
        self.dice.as_mut().map_or(0, Dice::word)
    }

    fn write(&mut self, purpose: Purpose, address: u64, data: u64) {
        let address = address | self.noise() & !WORD_ADDRESS;
        self.master.write(purpose, address, data, WHOLE_WORD);
    }

    fn write_limit(&mut self, limit: u64) {
        self.write(Purpose::Limit, LIMIT_LOW, limit);
        self.write(Purpose::Limit, LIMIT_HIGH, limit >> 32);
    }

    /// Mostly just above NUMBER, so that frames often wait. Now and then it is too low.
    fn choose_limit(&mut self) -> u64 {
        let Some(dice) = &mut self.dice else { return u64::MAX };
        self.was_limit_low = !self.was_limit_low && dice.one_in(6);
        match self.was_limit_low {
            true => self.number.saturating_sub(dice.pick(&[0, 0, 1, 1 << 32])),
            false => self.number.saturating_add(dice.pick(&STEPS)),
        }
    }

    fn plan(&mut self, is_interrupted: bool) {
        use Purpose::*;
        if self.inner.stalls(KEY) && !self.is_at_work_on(&[KeyByte]) {
            let beat = self.inner.word(KEY.data) | (self.inner.word(KEY.last) * KEY_LAST);
            let unused = self.noise() & !(2 * KEY_LAST - 1);
            self.write(KeyByte, KEY_REGISTER, beat | unused);
        }
        let is_limit_in_hand = self.is_at_work_on(&[NumberHigh, Limit]);
        let has_room = self.master.accesses().count() < 3;
        let Some(dice) = &mut self.dice else { return };
        if (is_interrupted || dice.one_in(300)) && !is_limit_in_hand {
            self.master.read(NumberLow, NUMBER_LOW);
            self.master.read(NumberHigh, NUMBER_HIGH);
        }
        match dice.below(256) {
            0 => self.rates = [(); 5].map(|()| dice.pick(&RATES)),
            1 => self.rates = [RATES[0]; _],
            2..24 if has_room => {
                let anywhere = dice.word();
                self.master.read(Probe, dice.pick(&[STATUS, anywhere, anywhere]));
            }
            // A write that must be refused: too narrow, or to any other address.
            24..28 if has_room => {
                let address = dice.pick(&[KEY_REGISTER, LIMIT_LOW, LIMIT_HIGH]);
                let other = (NUMBER_LOW + dice.below(0x34) as u64) % 0x40;
                let narrow = (address, dice.below(WHOLE_WORD as usize) as u64);
                let (address, strobes) = dice.pick(&[narrow, (other, WHOLE_WORD)]);
                self.master.write(Probe, address, dice.word(), strobes);
            }
            _ => {}
        }
    }
}

impl Traffic for Processor<'_> {
    fn drive(&mut self, sample: &mut Sample) -> bool {
        let goes_on = self.traffic.drive(&mut self.inner);
        sample.copy_pins(&self.inner, self.inputs.iter().copied());
        let chance = self.noise().to_le_bytes();
        let willing = std::array::from_fn(|it| u16::from(chance[it]) < self.rates[it]);
        let noise = self.noise();
        self.master.drive(sample, willing, noise);
        goes_on
    }

    fn observe(&mut self, sample: &Sample, scorer: &Scorer) -> Result<(), Violation> {
        self.inner.copy_pins(sample, self.outputs.iter().copied());
        self.inner.set_bit(KEY.ready, false);
        if sample.is_high(RST) {
            self.master = Master::new();
            return self.traffic.observe(&self.inner, scorer);
        }
        for (purpose, value) in self.master.observe(sample).into_iter().flatten() {
            match purpose {
                Purpose::KeyByte if value == OKAY => {
                    self.inner.set_bit(KEY.ready, true);
                    if self.inner.is_high(KEY.last) && self.dice.is_none() {
                        self.write_limit(u64::MAX);
                    }
                }
                Purpose::NumberLow => self.number = value,
                Purpose::NumberHigh => {
                    self.number |= value << 32;
                    let limit = self.choose_limit();
                    self.write_limit(limit);
                }
                Purpose::KeyByte | Purpose::Limit | Purpose::Probe => {}
            }
        }
        // No limit lets the last number through, so the key is as good as used up.
        self.is_used_up = sample.is_high(IRQ) && (self.is_used_up || self.number == u64::MAX);
        if self.is_used_up {
            self.inner.set_bit(LOADED, false);
        }
        self.traffic.observe(&self.inner, scorer)?;
        self.plan(sample.is_high(IRQ));
        Ok(())
    }
}
