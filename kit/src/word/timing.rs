//! Clocks a core through reset, a key and a few messages, and notes what its ports do.

use rmauth_golden::Bits;
use rmauth_hdl::{Design, Hardware, KeyFormat, Result};
use rmauth_sim::Stepper;

use super::ports::{self, KEY};
use super::vectors::Batch;
use crate::timing::{Sample, Stream, Trace};

const MESSAGES: usize = 3;
/// The output is not ready for one cycle when this result first appears.
const STALLED_RESULT: usize = 1;
/// Far more than any core spends on draining and on checking a key.
const SPARE_CYCLES: usize = 256;

pub(super) fn record(design: &Design, core: &Hardware, batch: &Batch) -> Result<Trace> {
    let mut bench = Bench {
        design,
        // The diagram shows no values, so even the largest core's datapath costs nothing.
        core: Stepper::watching(core, |output| !output.ends_with("_tdata"))?,
        batch,
        key_beats: design.key_beats(&batch.key),
        key: Stream::new(KEY),
        inputs: ports::inputs(design).iter().copied().map(Stream::new).collect(),
        outputs: ports::outputs(design).into_iter().map(Stream::new).collect(),
        has_stalled: false,
    };
    let mut trace = Trace::new(core, &["s_axis_key_tdata"]);
    let busy_cycles = bench.key_beats.len() + MESSAGES * design.cycles_per_tag() + design.latency();
    for cycle in 0..busy_cycles + SPARE_CYCLES {
        bench.drive(cycle);
        trace.record(cycle, |port| bench.sample(&port.name));
        if bench.outputs[0].count() == MESSAGES {
            break;
        }
        bench.clock(cycle);
    }
    let first = |streams: &[Stream]| streams[0].transfers.first().copied();
    trace.latency = first(&bench.inputs).zip(first(&bench.outputs));
    Ok(trace)
}

struct Bench<'a> {
    design: &'a Design,
    core: Stepper,
    batch: &'a Batch,
    key_beats: Vec<Bits>,
    key: Stream,
    inputs: Vec<Stream>,
    outputs: Vec<Stream>,
    has_stalled: bool,
}

impl Bench<'_> {
    fn drive(&mut self, cycle: usize) {
        let Self { core, key, key_beats, inputs, outputs, .. } = self;
        core.set_bit("rst", cycle == 0);
        offer(core, key, key_beats.get(key.count()).filter(|_| cycle > 0));
        core.set_bit("s_axis_key_tlast", cycle > 0 && key.count() + 1 == key_beats.len());

        let message = self.batch.messages[..MESSAGES].get(inputs[0].count());
        let values = message.filter(|_| core.bit("key_loaded"));
        let values = values.map(|it| [&it.source, &it.pad, &it.tag]);
        for (index, stream) in inputs.iter().enumerate() {
            offer(core, stream, values.map(|values| values[index]));
        }

        let result = &outputs[0];
        let stalls =
            !self.has_stalled && result.count() == STALLED_RESULT && core.bit(&result.valid);
        self.has_stalled |= stalls;
        outputs.iter().for_each(|stream| core.set_bit(&stream.ready, !stalls));
    }

    fn sample(&mut self, port: &str) -> Sample {
        let mut streams = [&self.key].into_iter().chain(&self.inputs).chain(&self.outputs);
        let Some(stream) = streams.find(|it| it.data == port) else {
            return Sample::Level(self.core.bit(port));
        };
        // Positions count from p1, but a mask's bits from position 0.
        let is_mask = stream.name == KEY && self.design.key_format() == KeyFormat::Mask;
        let number = stream.count() + usize::from(!is_mask);
        stream.sample(&mut self.core, format!("{}{number}", &ports::content(stream.name)[..1]))
    }

    fn clock(&mut self, cycle: usize) {
        for stream in [&mut self.key].into_iter().chain(&mut self.inputs).chain(&mut self.outputs) {
            stream.watch(&mut self.core, cycle);
        }
        self.core.clock();
    }
}

fn offer(core: &mut Stepper, stream: &Stream, data: Option<&Bits>) {
    core.set_bit(&stream.valid, data.is_some());
    if let Some(data) = data {
        core.set(&stream.data, data);
    }
}
