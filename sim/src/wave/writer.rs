//! A VCD file, a cycle at a time.

use std::io::{self, Write};

use rmauth_hdl::Tap;
use vcd::{ReferenceIndex, TimescaleUnit, VarType};

use super::PERIOD_NS;
use super::frame::field;

const FLUSH_BYTES: usize = 1 << 16;

struct Variable {
    offset: usize,
    width: usize,
    /// What follows its value on a line.
    ending: Vec<u8>,
}

pub(crate) struct Waveform<'a> {
    out: &'a mut dyn Write,
    vcd: vcd::Writer<Vec<u8>>,
    clock: vcd::IdCode,
    variables: Vec<Variable>,
    previous: Vec<u64>,
    cycle: u64,
}

impl<'a> Waveform<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, top: &str, taps: &[Tap]) -> io::Result<Self> {
        let mut vcd = vcd::Writer::new(Vec::new());
        vcd.version(concat!("rmauth ", env!("CARGO_PKG_VERSION")))?;
        vcd.timescale(1, TimescaleUnit::NS)?;
        vcd.add_module(top)?;
        let clock = vcd.add_wire(1, "clk")?;
        let (mut variables, mut offset) = (Vec::new(), 0);
        for group in taps.chunk_by(|left, right| left.block == right.block) {
            let block = group[0].block.as_deref();
            block.map(|name| vcd.add_module(name)).transpose()?;
            for Tap { name, nets, .. } in group {
                let width = nets.len();
                let range = (width > 1).then_some(ReferenceIndex::Range(width as i32 - 1, 0));
                let id = vcd.add_var(VarType::Wire, width as u32, name, range)?;
                let ending = format!("{}{id}\n", if width > 1 { " " } else { "" }).into_bytes();
                variables.push(Variable { offset, width, ending });
                offset += width;
            }
            block.map(|_| vcd.upscope()).transpose()?;
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;
        Ok(Self { out, vcd, clock, variables, previous: Vec::new(), cycle: 0 })
    }

    pub(crate) fn record(&mut self, frame: &[u64]) -> io::Result<()> {
        self.edge(0, self.cycle > 0)?;
        if self.cycle == 0 {
            self.previous = frame.iter().map(|word| !word).collect();
        }
        self.previous.iter_mut().zip(frame).for_each(|(word, new)| *word ^= new);
        for variable in self.variables.iter().filter(|it| it.is_nonzero_in(&self.previous)) {
            variable.print(frame, self.vcd.writer());
        }
        self.previous.copy_from_slice(frame);
        self.edge(PERIOD_NS / 2, false)?;
        self.cycle += 1;
        if self.vcd.writer().len() >= FLUSH_BYTES { self.flush() } else { Ok(()) }
    }

    /// Adds the edge that samples the last cycle.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.edge(0, true)?;
        self.edge(PERIOD_NS / 2, false)?;
        self.flush()
    }

    fn edge(&mut self, delay: u64, level: bool) -> io::Result<()> {
        self.vcd.timestamp(self.cycle * PERIOD_NS + delay)?;
        self.vcd.change_scalar(self.clock, level)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.vcd.writer())?;
        self.vcd.writer().clear();
        Ok(())
    }
}

impl Variable {
    fn is_nonzero_in(&self, frame: &[u64]) -> bool {
        let mut starts = (0..self.width).step_by(64);
        starts.any(|low| field(frame, self.offset + low, 64.min(self.width - low)) != 0)
    }

    /// The `vcd` crate formats a vector one bit at a time, which would be most of a traced run.
    fn print(&self, frame: &[u64], text: &mut Vec<u8>) {
        if self.width > 1 {
            text.push(b'b');
        }
        let mut left = self.width;
        while left > 0 {
            let count = (left - 1) % 8 + 1;
            left -= count;
            let byte = field(frame, self.offset + left, count) << (8 - count);
            // Spreads the bits over eight bytes, the top bit first.
            let digits = byte.wrapping_mul(0x8040_2010_0804_0201) >> 7 & 0x0101_0101_0101_0101;
            text.extend_from_slice(&(digits | 0x3030_3030_3030_3030).to_le_bytes());
            text.truncate(text.len() - (8 - count));
        }
        text.extend_from_slice(&self.ending);
    }
}
