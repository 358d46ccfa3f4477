//! A test bench that runs in every lane at once: random traffic, and a screen that scores it.
//!
//! A lane is one run: power-on, reset, random traffic, and a quiet end in which the core
//! drains. What happens in a lane depends on the seed and the lane's number alone.

mod key_model;
mod key_traffic;
mod number;
mod queue;
mod screen;
mod traffic;

use multiversion::multiversion;
use rmauth_hdl::Design;

use self::screen::Screen;
use self::traffic::Traffic;
use crate::counts::Counts;
use crate::engine::netlist::Machine;
use crate::plane::Plane;
use crate::ports::{Pin, Pinout};
use crate::random::Random;
use crate::word::pins::{PINS, Stream};

/// The times that a design's traffic is scaled to, in cycles.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    latency: usize,
    cycles_per_tag: usize,
    key_beats: usize,
}

impl Pace {
    pub(crate) fn of(design: &Design) -> Self {
        let (cycles_per_tag, key_beats) = (design.cycles_per_tag(), design.key_beat_count());
        Self { latency: design.latency(), cycles_per_tag, key_beats }
    }

    /// Longer than a working core ever keeps still while it has work.
    pub(crate) fn patience(self) -> usize {
        2 * (self.latency + self.cycles_per_tag) + 24
    }

    /// About as long as loading a key and then passing a message.
    fn round(self) -> usize {
        self.key_beats + self.latency + self.cycles_per_tag + 16
    }

    /// About when a lane's first result appears.
    pub(crate) fn first_result(self) -> u64 {
        self.round() as u64 - 4
    }

    /// Time for a key, a few messages and the quiet end.
    pub(crate) fn shortest_lane(self) -> u64 {
        (self.round() + 32 + self.patience()) as u64
    }

    /// A round number of cycles that holds several key changes.
    pub(crate) fn lane_cycles(self) -> u64 {
        let mut steps = (3..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
        steps.find(|&it| it >= 12 * self.round() as u64).unwrap_or_default()
    }
}

/// The ports of every lane, least significant bit first.
pub(crate) struct Wires<P>(pub(crate) [Vec<P>; PINS]);

impl<P: Plane> Wires<P> {
    /// A port that is absent reads as zero.
    #[inline(always)]
    fn bit(&self, pin: Pin) -> P {
        self.0[pin].first().copied().unwrap_or(P::ZERO)
    }

    #[inline(always)]
    fn set_bit(&mut self, pin: Pin, value: P) {
        self.0[pin].fill(value);
    }

    #[inline(always)]
    fn transfers(&self, stream: Stream) -> P {
        self.bit(stream.valid) & self.bit(stream.ready)
    }

    #[inline(always)]
    fn stalls(&self, stream: Stream) -> P {
        self.bit(stream.valid) & !self.bit(stream.ready)
    }
}

/// Which lanes a bench runs, and for how long.
#[derive(Clone, Copy)]
pub(crate) struct Batch {
    pub(crate) seed: u64,
    /// A multiple of 64.
    pub(crate) first_lane: u64,
    pub(crate) lanes: usize,
    pub(crate) cycles: u64,
}

pub(crate) struct Bench<P> {
    pub(crate) wires: Wires<P>,
    pinout: Pinout,
    traffic: Traffic<P>,
    screen: Screen<P>,
}

impl<P: Plane> Bench<P> {
    pub(crate) fn new(design: &Design, pinout: &Pinout, pace: Pace, batch: Batch) -> Self {
        Self {
            wires: Wires(std::array::from_fn(|pin| vec![P::ZERO; pinout[pin].width])),
            traffic: Traffic::new(design, pinout, pace, batch),
            screen: Screen::new(design, pinout, pace, batch),
            pinout: pinout.clone(),
        }
    }

    /// Puts the next cycle's inputs on the wires.
    pub(crate) fn drive(&mut self) {
        drive(&mut self.traffic, &mut self.wires, &self.screen);
    }

    /// Scores the wires, once the core's outputs are on them.
    pub(crate) fn observe(&mut self) {
        observe(&mut self.screen, &self.wires);
    }

    /// One cycle up to the clock edge. The machine's first taps are the ports `pins`.
    pub(crate) fn exercise(&mut self, machine: &mut Machine<P>, pins: &[Pin]) {
        self.drive();
        self.apply(machine, pins);
        for (tap, &pin) in pins.iter().enumerate().filter(|(_, pin)| !self.pinout[**pin].is_input) {
            self.wires.0[pin].iter_mut().zip(machine.read(tap)).for_each(|(wire, bit)| *wire = bit);
        }
        self.observe();
    }

    /// Settles a machine on the present inputs.
    pub(crate) fn apply(&self, machine: &mut Machine<P>, pins: &[Pin]) {
        for (tap, &pin) in pins.iter().enumerate().filter(|(_, pin)| self.pinout[**pin].is_input) {
            machine.drive(tap, self.wires.0[pin].iter().copied());
        }
        machine.settle();
    }

    /// The lanes that have broken a rule so far.
    pub(crate) fn failed(&self) -> P {
        self.screen.failed()
    }

    /// What the screen has against a lane, in a few words.
    pub(crate) fn complaint(&self, lane: usize) -> Option<&'static str> {
        self.screen.complaint(lane)
    }

    pub(crate) fn counts(&self) -> Counts {
        self.screen.counts
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+popcnt", "x86_64+avx2+popcnt"))]
fn drive<P: Plane>(traffic: &mut Traffic<P>, wires: &mut Wires<P>, screen: &Screen<P>) {
    traffic.drive(wires, &screen.key);
}

#[multiversion(targets("x86_64+avx512f+avx512vl+popcnt", "x86_64+avx2+popcnt"))]
fn observe<P: Plane>(screen: &mut Screen<P>, wires: &Wires<P>) {
    screen.observe(wires);
}
