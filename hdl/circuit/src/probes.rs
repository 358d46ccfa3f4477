//! The signals that a simulation shows.

use crate::ir::{CORE, Circuit, Class, Driver, Module, Signal, SignalId};
use crate::scopes::{CLOCK, Scopes, TOP};

/// A port, or a register or output of one of the top module's blocks. A block named `core` has
/// its own blocks shown too.
#[derive(Clone, Debug)]
pub struct Probe {
    /// The instance that holds it, such as `fifo` or `core.fifo`, unless it is a port.
    pub block: Option<String>,
    /// Its name in the Verilog.
    pub name: String,
    /// Its width in bits.
    pub width: usize,
    /// Whether it is an input port.
    pub is_input: bool,
    /// The instances that lead to it from the top.
    path: Vec<usize>,
    pub(crate) signal: SignalId,
}

impl Probe {
    fn new(block: Option<&str>, path: &[usize], (signal, it): (SignalId, &Signal)) -> Self {
        Self {
            block: block.map(String::from),
            name: it.name.clone(),
            width: it.width,
            is_input: it.class == Class::Input,
            path: path.into(),
            signal,
        }
    }

    pub(crate) fn scope<T: Clone>(&self, scopes: &Scopes<T>) -> usize {
        self.path.iter().fold(TOP, |scope, &instance| scopes.child(scope, instance))
    }

    /// Its path in the rust-hdl description.
    pub(crate) fn origin(&self, circuit: &Circuit) -> String {
        let (mut module, mut origin) = (circuit.top(), String::new());
        for &index in &self.path {
            origin += &module.instances[index].origin;
            module = &circuit.modules[module.instances[index].module];
        }
        origin + &module.signals[self.signal].origin
    }
}

impl Circuit {
    /// The ports except the clock, and then the signals worth a place in a waveform.
    pub fn probes(&self) -> Vec<Probe> {
        let ports = self.top().ports().filter(|(_, port)| port.name != CLOCK);
        let mut probes: Vec<_> = ports.map(|port| Probe::new(None, &[], port)).collect();
        self.probe_blocks(self.top(), "", &[], &mut probes);
        probes
    }

    fn probe_blocks(&self, parent: &Module, prefix: &str, path: &[usize], probes: &mut Vec<Probe>) {
        for (index, instance) in parent.instances.iter().enumerate() {
            let module = &self.modules[instance.module];
            if module.is_opaque {
                continue;
            }
            let (block, path) = (format!("{prefix}{}", instance.name), [path, &[index]].concat());
            let shown = module.live().filter(|(_, it)| {
                it.class == Class::Output || matches!(it.driver, Driver::Register { .. })
            });
            probes.extend(shown.map(|signal| Probe::new(Some(&block), &path, signal)));
            if instance.name == CORE {
                self.probe_blocks(module, &format!("{block}."), &path, probes);
            }
        }
    }
}
