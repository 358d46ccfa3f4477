use rmauth_constraints::Part;
use rmauth_hdl::Design;

use crate::estimate::Estimate;

/// A design, with what it costs and how fast it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point<D = Design> {
    /// The design.
    pub design: D,
    /// Logic cells, with the harness.
    pub cells: usize,
    /// Block RAMs.
    pub rams: usize,
    /// The highest clock rate.
    pub mhz: f64,
    /// Whether those three are estimates. Otherwise they come from a real placement.
    pub is_estimate: bool,
    pub(super) work: Work,
}

/// What holds for a design on any device.
#[derive(Clone, Copy, Debug)]
pub(super) struct Work {
    /// In a source or a payload.
    pub(super) message_bits: usize,
    /// From one message to the next.
    pub(super) clocks: f64,
    pub(super) key_bits: usize,
}

impl<D> Point<D> {
    pub(super) fn estimated(design: D, work: Work, estimate: &Estimate, part: Part) -> Self {
        let (cells, rams, mhz) = (estimate.cells, estimate.rams(part), estimate.mhz(part));
        Self { design, cells, rams, mhz, is_estimate: true, work }
    }

    /// The sustained rate at the highest clock rate. A frame has one tag.
    pub fn tags_per_second(&self) -> f64 {
        self.mhz * 1e6 / self.work.clocks
    }

    /// The same rate in Mb/s of sources or payloads.
    pub fn mbps(&self) -> f64 {
        self.mhz * self.work.message_bits as f64 / self.work.clocks
    }

    /// The size of a word core's positions, or of all that a frame core takes as its key. Pads
    /// come besides.
    pub fn key_bits(&self) -> usize {
        self.work.key_bits
    }

    /// The share of the device that it takes, of cells or of RAMs.
    pub(super) fn fill(&self, part: Part) -> f64 {
        let device = part.device();
        (self.cells as f64 / device.cells as f64).max(self.rams as f64 / device.rams as f64)
    }

    /// Less is better in each.
    pub(super) fn costs(&self) -> [f64; 4] {
        [
            self.cells as f64,
            self.rams as f64,
            self.tags_per_second().recip(),
            self.key_bits() as f64,
        ]
    }
}
