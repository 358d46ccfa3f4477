//! One end of the link: a simulated core, the processor on its bus, and that processor's storage.

use std::collections::VecDeque;

use oorandom::Rand32;
use rmauth_examples::Result;
use rmauth_hdl::FrameDesign;
use rmauth_sim::Stepper;

use crate::processor::{Firmware, Processor, Record, Request};

pub(crate) const BLANK: Record = [0xff; 20];
/// Storage is slow: several frames pass during one write.
const STORE_CLOCKS: u32 = 60;
const BEAT_BYTES: usize = 8;

pub(crate) struct End {
    pub(crate) core: Stepper,
    pub(crate) processor: Processor,
    pub(crate) storage: Record,
    /// One access to the storage in this many fails.
    pub(crate) failure_odds: u32,
    /// The frames that wait to go in, each a whole number of beats.
    pub(crate) input: VecDeque<Vec<u8>>,
    beats_taken: usize,
    output: Vec<u8>,
    /// How long the processor's request has been waiting, and which bus channels have taken it.
    clocks: u32,
    taken: [bool; 3],
    is_restarting: bool,
    random: Rand32,
}

impl End {
    pub(crate) fn new(design: &FrameDesign, firmware: &Firmware, step: u64) -> Result<Self> {
        let mut end = Self {
            core: Stepper::compiled(&design.core()?)?,
            processor: Processor::new(firmware, step)?,
            storage: BLANK,
            failure_odds: u32::MAX,
            input: VecDeque::new(),
            beats_taken: 0,
            output: Vec::new(),
            clocks: 0,
            taken: [false; 3],
            is_restarting: false,
            random: Rand32::new(design.role() as u64),
        };
        end.core.set_u64("s_axis_frame_tkeep", 0xff);
        end.core.set_u64("s_axil_wstrb", 0xf);
        end.core.set_bit("s_axil_bready", true);
        end.core.set_bit("s_axil_rready", true);
        end.reset_core();
        Ok(end)
    }

    /// The core, its source and its sink are reset together.
    pub(crate) fn reset_core(&mut self) {
        self.core.set_bit("rst", true);
        self.core.clock();
        self.core.set_bit("rst", false);
        self.beats_taken = 0;
        self.output.clear();
    }

    pub(crate) fn cut_power(&mut self) -> Result<()> {
        self.reset_core();
        self.restart_now()
    }

    /// The core runs on, and the bus finishes any access that it has begun.
    pub(crate) fn restart_processor(&mut self) -> Result<()> {
        match self.processor.request {
            Request::Read { .. } | Request::Write { .. } => self.is_restarting = true,
            _ => self.restart_now()?,
        }
        Ok(())
    }

    fn restart_now(&mut self) -> Result<()> {
        if let Request::Store(record) = self.processor.request {
            self.cut_store(record);
        }
        (self.clocks, self.taken, self.is_restarting) = (0, [false; 3], false);
        self.processor.restart()
    }

    /// A write that is cut leaves the old record, the new one, some of each, or an erased page.
    fn cut_store(&mut self, record: Record) {
        let written = self.random.rand_range(1..record.len() as u32) as usize;
        match self.random.rand_range(0..10) {
            0 => self.storage = BLANK,
            1 => self.storage[..written].copy_from_slice(&record[..written]),
            2..5 => self.storage = record,
            _ => {}
        }
    }

    /// One clock. Gives the frame that has just left the core, if one has.
    pub(crate) fn clock(&mut self) -> Result<Option<Vec<u8>>> {
        self.drive_bus();
        self.drive_frames();
        let frame = self.watch_frames();
        self.serve_processor()?;
        self.core.clock();
        Ok(frame)
    }

    fn drive_bus(&mut self) {
        let offered = match self.processor.request {
            Request::Read { address } => {
                self.core.set_u64("s_axil_araddr", address);
                [false, false, true]
            }
            Request::Write { address, value } => {
                self.core.set_u64("s_axil_awaddr", address);
                self.core.set_u64("s_axil_wdata", value);
                [true, true, false]
            }
            _ => [false; 3],
        };
        for (channel, (valid, _)) in CHANNELS.iter().enumerate() {
            self.core.set_bit(valid, offered[channel] && !self.taken[channel]);
        }
    }

    fn drive_frames(&mut self) {
        let rest = self.input.front().map_or(&[][..], |it| &it[self.beats_taken * BEAT_BYTES..]);
        let beat = rest.first_chunk().copied();
        self.core.set_bit("s_axis_frame_tvalid", beat.is_some());
        self.core.set_u64("s_axis_frame_tdata", beat.map_or(0, u64::from_le_bytes));
        self.core.set_bit("s_axis_frame_tlast", rest.len() == BEAT_BYTES);
        self.core.set_bit("m_axis_frame_tready", self.random.rand_range(0..4) > 0);
    }

    fn watch_frames(&mut self) -> Option<Vec<u8>> {
        let core = &mut self.core;
        if !self.input.is_empty() && core.bit("s_axis_frame_tready") {
            self.beats_taken += 1;
            if core.bit("s_axis_frame_tlast") {
                self.input.pop_front();
                self.beats_taken = 0;
            }
        }
        if !(core.bit("m_axis_frame_tvalid") && core.bit("m_axis_frame_tready")) {
            return None;
        }
        self.output.extend(core.get_u64("m_axis_frame_tdata").to_le_bytes());
        core.bit("m_axis_frame_tlast").then(|| self.output.split_off(0))
    }

    fn serve_processor(&mut self) -> Result<()> {
        self.clocks += 1;
        for (taken, (valid, ready)) in self.taken.iter_mut().zip(CHANNELS) {
            *taken |= self.core.bit(valid) && self.core.bit(ready);
        }
        let works = self.random.rand_range(0..self.failure_odds) > 0;
        let value = match self.processor.request {
            Request::Read { .. } if self.core.bit("s_axil_rvalid") => {
                self.core.get_u64("s_axil_rdata")
            }
            Request::Write { .. } if self.core.bit("s_axil_bvalid") => {
                assert_eq!(self.core.get_u64("s_axil_bresp"), 0, "the core refuses a write");
                0
            }
            Request::Load => works.into(),
            Request::Store(record) if self.clocks >= STORE_CLOCKS => {
                if works {
                    self.storage = record
                } else {
                    self.cut_store(record)
                }
                works.into()
            }
            Request::Idle { .. } => {
                self.clocks = 0;
                return Ok(());
            }
            _ => return Ok(()),
        };
        if self.is_restarting {
            return self.restart_now();
        }
        (self.clocks, self.taken) = (0, [false; 3]);
        self.processor.answer(value, &self.storage)
    }
}

/// The bus's write address, write data and read address.
const CHANNELS: [(&str, &str); 3] = [
    ("s_axil_awvalid", "s_axil_awready"),
    ("s_axil_wvalid", "s_axil_wready"),
    ("s_axil_arvalid", "s_axil_arready"),
];
