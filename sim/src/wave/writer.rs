//! A VCD file, a cycle at a time.

use std::io::{self, Write};

use rmauth_circuit::compiled::Probe;
use vcd::{ReferenceIndex, TimescaleUnit, VarType};

use super::PERIOD_NS;
use super::changes::Changes;

/// GTKWave ignores a saved view that reaches past the end, and a failure is in the last cycle.
const STILL_CYCLES: u64 = 20;
const FLUSH_BYTES: usize = 1 << 16;

pub(crate) struct Waveform<'a> {
    out: &'a mut dyn Write,
    vcd: vcd::Writer<Vec<u8>>,
    /// What follows a timestamp's digits when the clock falls, and when it rises.
    clock_lines: [String; 2],
    changes: Changes,
    snapshot: Vec<u64>,
    cycle: u64,
}

impl<'a> Waveform<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, top: &str, probes: &[Probe]) -> io::Result<Self> {
        let mut vcd = vcd::Writer::new(Vec::new());
        vcd.version(concat!("rmauth ", env!("CARGO_PKG_VERSION")))?;
        vcd.timescale(1, TimescaleUnit::NS)?;
        vcd.add_module(top)?;
        let clock = vcd.add_wire(1, "clk")?;
        let mut declared = Vec::new();
        for group in probes.chunk_by(|left, right| left.block == right.block) {
            let mut scopes = group[0].block.iter().flat_map(|block| block.split('.'));
            scopes.clone().try_for_each(|name| vcd.add_module(name))?;
            for &Probe { ref name, width, .. } in group {
                let range = (width > 1).then_some(ReferenceIndex::Range(width as i32 - 1, 0));
                let id = vcd.add_var(VarType::Wire, width as u32, name, range)?;
                declared.push((id, width));
            }
            scopes.try_for_each(|_| vcd.upscope())?;
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;
        Ok(Self {
            out,
            vcd,
            clock_lines: [0, 1].map(|level| format!("\n{level}{clock}\n")),
            changes: Changes::new(&declared),
            snapshot: vec![0; probes.iter().map(|it| it.width).sum::<usize>().div_ceil(64)],
            cycle: 0,
        })
    }

    /// Where the next cycle's values go before it is recorded.
    pub(crate) fn snapshot(&mut self) -> &mut [u64] {
        &mut self.snapshot
    }

    pub(crate) fn record(&mut self) -> io::Result<()> {
        self.edge(0, self.cycle > 0);
        self.vcd.writer().extend_from_slice(self.changes.lines(&self.snapshot));
        self.edge(PERIOD_NS / 2, false);
        self.cycle += 1;
        if self.vcd.writer().len() >= FLUSH_BYTES { self.flush() } else { Ok(()) }
    }

    /// Adds the edge that samples the last cycle.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.edge(0, true);
        self.edge(PERIOD_NS / 2, false);
        self.vcd.timestamp((self.cycle + STILL_CYCLES) * PERIOD_NS)?;
        self.flush()
    }

    fn edge(&mut self, delay: u64, level: bool) {
        let text = self.vcd.writer();
        text.push(b'#');
        text.extend_from_slice(
            itoa::Buffer::new().format(self.cycle * PERIOD_NS + delay).as_bytes(),
        );
        text.extend_from_slice(self.clock_lines[usize::from(level)].as_bytes());
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.vcd.writer())?;
        self.vcd.writer().clear();
        Ok(())
    }
}
