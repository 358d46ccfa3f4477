//! One lane of the bit-sliced bench, as traffic for a single core.

use super::sliced::Bench;
use crate::kind::{Lane, Traffic};
use crate::plane::Plane;
use crate::ports::{Pin, Pinout, Sample};
use crate::report::Violation;

pub(super) struct OneLane {
    bench: Bench<u64>,
    lane: usize,
    cycles_left: u64,
    inputs: Vec<Pin>,
    outputs: Vec<Pin>,
}

impl OneLane {
    pub(super) fn new(bench: Bench<u64>, pinout: &Pinout, lane: Lane) -> Self {
        let [inputs, outputs] = [true, false].map(|is_input| {
            let is_wanted = |&pin: &Pin| pinout[pin].width > 0 && pinout[pin].is_input == is_input;
            (0..pinout.pins().len()).filter(is_wanted).collect()
        });
        Self { bench, lane: (lane.number % 64) as usize, cycles_left: lane.cycles, inputs, outputs }
    }
}

impl Traffic for OneLane {
    fn drive(&mut self, sample: &mut Sample) -> bool {
        let Some(left) = self.cycles_left.checked_sub(1) else { return false };
        self.cycles_left = left;
        self.bench.drive();
        for &pin in &self.inputs {
            for (place, planes) in sample.place(pin).zip(self.bench.wires.0[pin].chunks(64)) {
                let bits = planes.iter().enumerate().map(|(bit, it)| (it >> self.lane & 1) << bit);
                sample.buffer()[place] = bits.fold(0, |word, bit| word | bit);
            }
        }
        true
    }

    fn observe(&mut self, sample: &Sample, cycle: u64) -> Result<(), Violation> {
        for &pin in &self.outputs {
            for (planes, word) in self.bench.wires.0[pin].chunks_mut(64).zip(sample.words(pin)) {
                planes.iter_mut().zip(0..).for_each(|(it, bit)| *it = u64::splat(word.lane(bit)));
            }
        }
        self.bench.observe();
        self.bench
            .complaint(self.lane)
            .map_or(Ok(()), |problem| Err(Violation::new(cycle, problem)))
    }
}
