use rmauth_constraints::{Device, Family};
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
    /// The clock rate, as a share of that of a core with two LUTs between registers.
    pub(super) pace: f64,
}

impl<D> Point<D> {
    pub(super) fn estimated(design: D, work: Work, estimate: &Estimate, device: &Device) -> Self {
        let (cells, rams) = (estimate.cells, estimate.rams(device.family));
        let mhz = match (device.family, &device.name[..2]) {
            // An ECP5's block RAM is so slow to show a row that no logic is slower.
            (Family::Ecp5, _) if rams > 0 => 120.0,
            (Family::Ecp5, _) => 230.0 * work.pace,
            (Family::Ice40, "hx") => 200.0 * work.pace,
            (Family::Ice40, "lp") => 135.0 * work.pace,
            (Family::Ice40, _) => 80.0 * work.pace,
        };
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
    pub(super) fn fill(&self, device: &Device) -> f64 {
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
