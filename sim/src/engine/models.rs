//! One core in the form that each engine takes. Each form is made when it is first needed.

use std::sync::{Arc, OnceLock};

use rmauth_circuit::compiled::{Compiled, FlipFlop};
use rmauth_hdl::{Hardware, Netlist, Tap};

use super::netlist::Program;
use super::{Engine, Fault};
use crate::error::{Error, Result};

/// The arrays of two here are indexed by whether a waveform is written.
#[derive(Clone)]
pub(crate) struct Models {
    pub(crate) hardware: Arc<Hardware>,
    compiled: Arc<[OnceLock<Arc<Compiled>>; 2]>,
    gates: Arc<Gates>,
    has_stuck_net: bool,
    pub(super) stuck_flip_flop: Option<(FlipFlop, bool)>,
}

#[derive(Default)]
struct Gates {
    netlist: OnceLock<Netlist>,
    programs: [OnceLock<Arc<Program>>; 2],
}

fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

fn second_fault() -> Error {
    Error::Usage("a core with a stuck flip-flop can have no other fault".into())
}

impl Models {
    pub(crate) fn new(hardware: Hardware) -> Self {
        let (compiled, gates) = Default::default();
        Self {
            hardware: hardware.into(),
            compiled,
            gates,
            has_stuck_net: false,
            stuck_flip_flop: None,
        }
    }

    pub(crate) fn with_fault(&self, fault: Fault) -> Result<Self> {
        if self.stuck_flip_flop.is_some() {
            return Err(second_fault());
        }
        let gates = Gates { netlist: fault.inject(self.netlist()?)?.into(), ..Gates::default() };
        Ok(Self { gates: gates.into(), has_stuck_net: true, ..self.clone() })
    }

    pub(crate) fn with_stuck_flip_flop(&self, flip_flop: FlipFlop, value: bool) -> Result<Self> {
        match self.required_engine() {
            Some(_) => Err(second_fault()),
            None => Ok(Self { stuck_flip_flop: Some((flip_flop, value)), ..self.clone() }),
        }
    }

    /// The one engine that can show this core's fault, if it has one.
    pub(crate) fn required_engine(&self) -> Option<Engine> {
        let net = self.has_stuck_net.then_some(Engine::Netlist);
        net.or(self.stuck_flip_flop.as_ref().map(|_| Engine::Compiled))
    }

    /// Makes what the engine needs, so that threads do not each make it.
    pub(crate) fn prepare(&self, engine: Engine, is_traced: bool) -> Result<()> {
        if let Some(required) = self.required_engine().filter(|&it| it != engine) {
            let name = format!("{required:?}").to_lowercase();
            return Err(Error::Usage(format!("faults are injected into the {name} engine only")));
        }
        match engine {
            Engine::Netlist => self.program(is_traced).map(drop),
            Engine::RustHdl => self.netlist().map(drop),
            Engine::Compiled => self.compiled(is_traced).map(drop),
        }
    }

    pub(crate) fn compiled(&self, is_traced: bool) -> Result<&Arc<Compiled>> {
        cached(&self.compiled[usize::from(is_traced)], || {
            let hardware = &self.hardware;
            Ok(if is_traced { hardware.compile_traced() } else { hardware.compile(|_| true) }?
                .into())
        })
    }

    pub(crate) fn netlist(&self) -> Result<&Netlist> {
        cached(&self.gates.netlist, || Ok(self.hardware.netlist()?))
    }

    /// The ports, and for a waveform the signals inside too.
    pub(crate) fn taps(&self, is_traced: bool) -> Result<&[Tap]> {
        let taps = &self.netlist()?.taps;
        Ok(&taps[..taps.partition_point(|tap| is_traced || tap.block.is_none())])
    }

    pub(crate) fn program(&self, is_traced: bool) -> Result<&Arc<Program>> {
        cached(&self.gates.programs[usize::from(is_traced)], || {
            Ok(Program::compile(self.netlist()?, self.taps(is_traced)?).into())
        })
    }
}
