//! Clocks a core through reset, a key and a few messages, and notes what its ports do.

use rmauth_golden::Bits;
use rmauth_hdl::{Design, Hardware, KeyFormat, Result};
use rmauth_sim::Stepper;

use crate::ports::{self, KEY, SOURCE};
use crate::vectors::Batch;

const MESSAGES: usize = 3;
/// The output is not ready for one cycle when this result first appears.
const STALLED_RESULT: usize = 1;
/// Far more than any core spends on draining and on checking a key.
const SPARE_CYCLES: usize = 256;

/// One port in one cycle.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Sample {
    Level(bool),
    /// Data while `_tvalid` is low.
    Idle,
    /// Valid data: its stream's beat of this number.
    Beat {
        label: String,
        transfers: bool,
    },
}

pub(super) struct Trace {
    pub(super) ports: Vec<String>,
    /// For each cycle, a sample of each port.
    pub(super) cycles: Vec<Vec<Sample>>,
    /// The cycles in which the first source, and then its result, transfer.
    pub(super) latency: Option<(usize, usize)>,
}

struct Stream {
    name: &'static str,
    /// Beats are labelled with this and their number.
    letter: char,
    first_number: usize,
    /// The cycle of each transfer so far.
    transfers: Vec<usize>,
}

pub(super) fn record(design: &Design, core: &Hardware, batch: &Batch) -> Result<Trace> {
    let names = core.ports().into_iter().map(|port| port.name);
    let ports: Vec<String> = names.filter(|name| name != "clk").collect();
    // The diagram shows no values, so even the largest core's datapath costs nothing.
    let control = Stepper::watching(core, |output| !output.ends_with("_tdata"))?;
    let mut bench = Bench::new(design, control, batch);

    let busy_cycles = bench.key_beats.len() + MESSAGES * design.cycles_per_tag() + design.latency();
    let result = ports::outputs(design)[0];
    let mut cycles = Vec::new();
    for cycle in 0..busy_cycles + SPARE_CYCLES {
        let is_last = bench.count(result) == MESSAGES;
        bench.drive(cycle);
        cycles.push(ports.iter().map(|port| bench.sample(port)).collect());
        if is_last {
            break;
        }
        bench.clock(cycle);
    }
    let first = |stream| bench.stream(stream).transfers.first().copied();
    Ok(Trace { ports, cycles, latency: first(SOURCE).zip(first(result)) })
}

struct Bench<'a> {
    design: &'a Design,
    core: Stepper,
    batch: &'a Batch,
    key_beats: Vec<Bits>,
    streams: Vec<Stream>,
    has_stalled: bool,
}

impl<'a> Bench<'a> {
    fn new(design: &'a Design, core: Stepper, batch: &'a Batch) -> Self {
        let stream = |name| {
            let letter = ports::cargo(name).chars().next().unwrap_or_default();
            // Positions count from p1, but a mask's bits from position 0.
            let is_mask = name == KEY && design.key_format() == KeyFormat::Mask;
            Stream { name, letter, first_number: usize::from(!is_mask), transfers: Vec::new() }
        };
        let names = [&[KEY], ports::inputs(design), &ports::outputs(design)].concat();
        let streams = names.into_iter().map(stream).collect();
        let key_beats = design.key_beats(&batch.key);
        Self { design, core, batch, key_beats, streams, has_stalled: false }
    }

    fn stream(&self, name: &str) -> &Stream {
        self.streams.iter().find(|it| it.name == name).expect("every stream is listed")
    }

    fn count(&self, stream: &str) -> usize {
        self.stream(stream).transfers.len()
    }

    fn drive(&mut self, cycle: usize) {
        self.core.set_bit("rst", cycle == 0);
        let beats_sent = self.count(KEY);
        let beat = self.key_beats.get(beats_sent).filter(|_| cycle > 0);
        offer(&mut self.core, KEY, beat);
        self.core.set_bit("s_axis_key_tlast", cycle > 0 && beats_sent + 1 == self.key_beats.len());

        let message = self.batch.messages[..MESSAGES].get(self.count(SOURCE));
        let values = message.filter(|_| self.core.bit("key_loaded"));
        let values = values.map(|it| [&it.source, &it.pad, &it.tag]);
        for (index, stream) in ports::inputs(self.design).iter().enumerate() {
            offer(&mut self.core, stream, values.map(|values| values[index]));
        }

        let outputs = ports::outputs(self.design);
        let stalls = !self.has_stalled
            && self.count(outputs[0]) == STALLED_RESULT
            && self.core.bit(&format!("{}_tvalid", outputs[0]));
        self.has_stalled |= stalls;
        for stream in outputs {
            self.core.set_bit(&format!("{stream}_tready"), !stalls);
        }
    }

    fn sample(&mut self, port: &str) -> Sample {
        let Some(stream) = port.strip_suffix("_tdata") else {
            return Sample::Level(self.core.bit(port));
        };
        if !self.core.bit(&format!("{stream}_tvalid")) {
            return Sample::Idle;
        }
        let Stream { letter, first_number, transfers, .. } = self.stream(stream);
        let label = format!("{letter}{}", first_number + transfers.len());
        Sample::Beat { label, transfers: moves(&mut self.core, stream) }
    }

    fn clock(&mut self, cycle: usize) {
        for stream in &mut self.streams {
            stream.transfers.extend(moves(&mut self.core, stream.name).then_some(cycle));
        }
        self.core.clock();
    }
}

fn offer(core: &mut Stepper, stream: &str, data: Option<&Bits>) {
    core.set_bit(&format!("{stream}_tvalid"), data.is_some());
    if let Some(data) = data {
        core.set(&format!("{stream}_tdata"), data);
    }
}

fn moves(core: &mut Stepper, stream: &str) -> bool {
    core.bit(&format!("{stream}_tvalid")) && core.bit(&format!("{stream}_tready"))
}
