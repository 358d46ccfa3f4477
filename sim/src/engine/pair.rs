//! Two copies of a core on the compiled engine, clocked together through [`Sample`]s.

use rmauth_circuit::compiled::Pair;

use super::core::PortMap;
use super::single::{compiled_ports, noise_seed};
use super::{Engine, Models};
use crate::error::Result;
use crate::kind::Kind;
use crate::ports::Sample;

pub(crate) struct CorePair {
    pair: Pair,
    map: PortMap,
}

impl CorePair {
    /// `None` if this engine cannot run this core in pairs.
    pub(crate) fn new(models: &Models, kind: &dyn Kind, engine: Engine) -> Result<Option<Self>> {
        if engine != Engine::Compiled || models.required_engine().is_some() {
            return Ok(None);
        }
        let compiled = models.compiled(false)?;
        let map = PortMap::new(kind, &compiled_ports(compiled))?;
        Ok(Pair::new(compiled).map(|pair| Self { pair, map }))
    }

    /// Fills each one's state with its run's noise.
    pub(crate) fn power_on(&mut self, seed: u64, lanes: [u64; 2]) {
        self.pair.scramble(lanes.map(|lane| noise_seed(seed, lane)));
    }

    /// Drives the samples' inputs, fills in their outputs, and clocks.
    #[inline]
    pub(crate) fn cycle(&mut self, samples: [&mut Sample; 2]) {
        let ([first, second], ports) = (samples.map(Sample::buffer), self.pair.ports());
        // One check of bounds then serves both.
        let second = &mut second[..first.len()];
        self.map.inputs.iter().for_each(|&(word, port)| ports[port] = [first[word], second[word]]);
        self.pair.cycle();
        let ports = self.pair.ports();
        self.map.outputs.iter().for_each(|&(word, port)| [first[word], second[word]] = ports[port]);
    }
}
