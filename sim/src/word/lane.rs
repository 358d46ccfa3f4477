//! One lane of the bit-sliced bench, as traffic for a single core.

use super::sliced::Bench;
use crate::kind::{Lane, Traffic};
use crate::plane::Plane;
use crate::ports::{Pin, Pinout, Sample};
use crate::report::Violation;
use crate::scorer::Scorer;

pub(super) struct OneLane {
    bench: Bench<u64>,
    lane: usize,
    cycles_left: u64,
    inputs: Vec<Pin>,
}

/// Sets a pin to one lane of its planes.
fn pick(planes: &[u64], lane: usize, sample: &mut Sample, pin: Pin) {
    for (place, planes) in sample.place(pin).zip(planes.chunks(64)) {
        sample.buffer()[place] = planes.iter().rev().fold(0, |word, it| word << 1 | it >> lane & 1);
    }
}

impl OneLane {
    pub(super) fn new(bench: Bench<u64>, pinout: &Pinout, lane: Lane) -> Self {
        let inputs = (0..pinout.pins().len()).filter(|&pin| pinout[pin].is_input).collect();
        Self { bench, lane: (lane.number % 64) as usize, cycles_left: lane.cycles, inputs }
    }
}

impl Traffic for OneLane {
    fn drive(&mut self, sample: &mut Sample) -> bool {
        let Some(left) = self.cycles_left.checked_sub(1) else { return false };
        self.cycles_left = left;
        self.bench.drive();
        self.inputs.iter().for_each(|&pin| pick(&self.bench.wires.0[pin], self.lane, sample, pin));
        true
    }

    fn observe(&mut self, sample: &Sample, scorer: &Scorer) -> Result<(), Violation> {
        // All lanes follow this one, so the others make no work.
        for (pin, wire) in self.bench.wires.0.iter_mut().enumerate() {
            for (planes, word) in wire.chunks_mut(64).zip(sample.words(pin)) {
                planes.iter_mut().zip(0..).for_each(|(it, bit)| *it = u64::splat(word.lane(bit)));
            }
        }
        self.bench.observe();
        self.bench.complaint(self.lane).map_or(Ok(()), |problem| Err(scorer.violation(problem)))
    }
}
