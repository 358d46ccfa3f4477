//! Up to 64 compiled cores that take turns under one bit-sliced bench.
//!
//! The bench costs as much for one lane as for 64, and several times what a core does.

use std::sync::Arc;

use rmauth_circuit::compiled::{Compiled, Machine};

use super::sliced::{Batch, Wires};
use crate::engine::power_on;
use crate::plane::transpose;
use crate::ports::{Pin, Pinout};

/// One word of a port.
struct Limb {
    pin: Pin,
    index: usize,
    /// Its place among a machine's ports.
    place: usize,
    /// A value for each lane.
    values: [u64; 64],
}

pub(super) struct CompiledLanes {
    cores: Vec<Machine>,
    inputs: Vec<Limb>,
    outputs: Vec<Limb>,
}

impl CompiledLanes {
    pub(super) fn powered_on(compiled: &Arc<Compiled>, pinout: &Pinout, batch: Batch) -> Self {
        let mut cores: Vec<_> = (0..batch.lanes).map(|_| Machine::new(compiled)).collect();
        cores
            .iter_mut()
            .zip(batch.first_lane..)
            .for_each(|(it, lane)| power_on(it, batch.seed, lane));
        let pins = compiled.ports().iter().map_while(|port| pinout.find(&port.name));
        let limbs =
            pins.flat_map(|pin| (0..pinout[pin].width.div_ceil(64)).map(move |it| (pin, it)));
        let limbs = limbs.enumerate().map(|(place, (pin, index))| Limb {
            pin,
            index,
            place,
            values: [0; 64],
        });
        let (inputs, outputs) = limbs.partition(|limb| pinout[limb.pin].is_input);
        Self { cores, inputs, outputs }
    }

    /// Takes the inputs off the wires, puts the outputs on them, and clocks.
    pub(super) fn cycle(&mut self, wires: &mut Wires<u64>) {
        for Limb { pin, index, values, .. } in &mut self.inputs {
            match wires.0[*pin].chunks(64).nth(*index).unwrap_or_default() {
                [plane] => *values = std::array::from_fn(|lane| plane >> lane & 1),
                planes => {
                    *values = [0; 64];
                    values[..planes.len()].copy_from_slice(planes);
                    transpose(values);
                }
            }
        }
        for (core, lane) in self.cores.iter_mut().zip(0..64) {
            let ports = core.ports();
            self.inputs.iter().for_each(|limb| ports[limb.place] = limb.values[lane]);
            core.settle();
            core.clock();
            let ports = core.ports();
            self.outputs.iter_mut().for_each(|limb| limb.values[lane] = ports[limb.place]);
        }
        for Limb { pin, index, values, .. } in &mut self.outputs {
            match wires.0[*pin].chunks_mut(64).nth(*index).unwrap_or_default() {
                [plane] => *plane = values.iter().rev().fold(0, |all, bit| all << 1 | bit),
                planes => {
                    transpose(values);
                    planes.copy_from_slice(&values[..planes.len()]);
                }
            }
        }
    }
}
