//! A core on any engine, clocked through [`Sample`]s.

use rmauth_circuit::compiled::FlipFlop;
use rmauth_golden::Bits;
use rmauth_hdl::Reference;

use super::single::{Inner, Port, pack, ports_among};
use super::{Engine, Models, Single};
use crate::error::{Error, Result};
use crate::kind::Kind;
use crate::ports::{Pin, Sample};

/// The words to copy, each by its place in a sample and among the ports.
pub(crate) struct PortMap {
    pub(super) inputs: Vec<(usize, usize)>,
    pub(super) outputs: Vec<(usize, usize)>,
}

impl PortMap {
    pub(super) fn new(kind: &dyn Kind, ports: &[Port]) -> Result<Self> {
        let (sample, pins) = (kind.pinout().idle(), pins_of(kind, ports)?);
        let [inputs, outputs] = [true, false].map(|is_input| {
            let ports = ports.iter().zip(&pins).filter(|(port, _)| port.is_input == is_input);
            ports.flat_map(|(port, &pin)| sample.place(pin).zip(port.words.clone())).collect()
        });
        Ok(Self { inputs, outputs })
    }
}

pub(crate) enum Core {
    Fast {
        single: Single,
        map: PortMap,
        stuck: Option<(FlipFlop, bool)>,
    },
    /// With the pin of each port.
    Reference(Box<Reference>, Vec<Pin>),
}

impl Core {
    /// All its state is zero.
    pub(crate) fn new(
        models: &Models,
        kind: &dyn Kind,
        engine: Engine,
        is_traced: bool,
    ) -> Result<Self> {
        models.prepare(engine, is_traced)?;
        let mut stuck = models.stuck_flip_flop.clone();
        let single = match engine {
            Engine::Netlist => Single::netlist(models.program(is_traced)?, models.taps(is_traced)?),
            Engine::Compiled => {
                let compiled = models.compiled(is_traced)?;
                if let Some((flip_flop, _)) = stuck.as_mut().filter(|_| is_traced) {
                    let twin = compiled.flip_flops().find(|it| it.name == flip_flop.name);
                    *flip_flop = twin.expect("a waveform needs all that the ports need");
                }
                Single::compiled(compiled)
            }
            Engine::RustHdl => {
                let taps = models.taps(is_traced)?;
                let pins = pins_of(kind, &ports_among(taps))?;
                return Ok(Self::Reference(kind.reference(taps)?.into(), pins));
            }
        };
        Ok(Self::Fast { map: PortMap::new(kind, &single.ports)?, single, stuck })
    }

    /// Fills its state with a lane's noise. rust-hdl's engine cannot, and starts at zero.
    pub(crate) fn power_on(&mut self, seed: u64, lane: u64) {
        if let Self::Fast { single, .. } = self {
            single.power_on(seed, lane);
        }
    }

    /// Drives the sample's inputs, fills in its outputs and any `snapshot`, and clocks.
    #[inline]
    pub(crate) fn cycle(
        &mut self,
        sample: &mut Sample,
        snapshot: Option<&mut [u64]>,
    ) -> Result<()> {
        match self {
            Self::Fast { single, map: PortMap { inputs, outputs }, stuck } => {
                if let (Some((bit, value)), Inner::Compiled(machine)) = (stuck, &mut single.inner) {
                    machine.force(bit, *value);
                }
                let (buffer, ports) = (sample.buffer(), single.words());
                inputs.iter().for_each(|&(from, to)| ports[to] = buffer[from]);
                single.settle();
                let ports = single.words();
                outputs.iter().for_each(|&(to, from)| buffer[to] = ports[from]);
                match snapshot {
                    Some(snapshot) => single.clock_traced(snapshot),
                    None => single.clock(),
                }
            }
            Self::Reference(core, pins) => {
                let values = core.cycle(|port| sample.bits(pins[port]))?;
                pins.iter().zip(&values).for_each(|(&pin, it)| sample.set_words(pin, it.words()));
                if let Some(snapshot) = snapshot {
                    pack(values.iter().flat_map(bits_of), snapshot);
                }
            }
        }
        Ok(())
    }
}

fn bits_of(value: &Bits) -> impl Iterator<Item = bool> {
    (0..value.width()).map(|bit| value.bit(bit))
}

/// The hardware and its kind each state the ports, and must agree.
fn pins_of(kind: &dyn Kind, ports: &[Port]) -> Result<Vec<Pin>> {
    let pinout = kind.pinout();
    let mismatch =
        |name| Error::Usage(format!("the core and its bench disagree on the port {name}"));
    let is_missing = |name: &String| ports.iter().all(|port| port.name != *name);
    if let Some(pin) = pinout.pins().iter().find(|pin| pin.width > 0 && is_missing(&pin.name)) {
        return Err(mismatch(&pin.name));
    }
    let pins = ports.iter().map(|Port { name, width, is_input, .. }| {
        let fits = |&pin: &Pin| (pinout[pin].width, pinout[pin].is_input) == (*width, *is_input);
        pinout.find(name).filter(fits).ok_or_else(|| mismatch(name))
    });
    pins.collect()
}
