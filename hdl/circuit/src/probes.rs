//! The signals that a simulation shows.

use crate::ir::{Circuit, Class, Driver, Signal, SignalId};
use crate::scopes::{CLOCK, Scopes, TOP};

/// A port, or a register or output of one of the top module's blocks.
#[derive(Clone, Debug)]
pub struct Probe {
    /// The instance that holds it, unless it is a port.
    pub block: Option<String>,
    /// Its name in the Verilog.
    pub name: String,
    /// Its width in bits.
    pub width: usize,
    /// Whether it is an input port.
    pub is_input: bool,
    instance: Option<usize>,
    pub(crate) signal: SignalId,
}

impl Probe {
    pub(crate) fn scope<T: Clone>(&self, scopes: &Scopes<T>) -> usize {
        self.instance.map_or(TOP, |instance| scopes.child(TOP, instance))
    }

    /// Its path in the rust-hdl description.
    pub(crate) fn origin(&self, circuit: &Circuit) -> String {
        let instance = self.instance.map(|index| &circuit.top().instances[index]);
        let module = instance.map_or(circuit.top(), |it| &circuit.modules[it.module]);
        format!("{}{}", instance.map_or("", |it| &it.origin), module.signals[self.signal].origin)
    }
}

impl Circuit {
    /// The ports except the clock, and then the signals worth a place in a waveform.
    pub fn probes(&self) -> Vec<Probe> {
        let top = self.top();
        let probe = |instance: Option<usize>, (signal, it): (SignalId, &Signal)| Probe {
            block: instance.map(|index| top.instances[index].name.clone()),
            name: it.name.clone(),
            width: it.width,
            is_input: it.class == Class::Input,
            instance,
            signal,
        };
        let ports = top.ports().filter(|(_, port)| port.name != CLOCK);
        let mut probes: Vec<_> = ports.map(|port| probe(None, port)).collect();
        for (index, instance) in top.instances.iter().enumerate() {
            let module = &self.modules[instance.module];
            let shown = module.live().filter(|(_, it)| {
                !module.is_opaque
                    && (it.class == Class::Output || matches!(it.driver, Driver::Register { .. }))
            });
            probes.extend(shown.map(|signal| probe(Some(index), signal)));
        }
        probes
    }
}
