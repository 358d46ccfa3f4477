use rmauth_constraints::Device;
use rmauth_hdl::Design;

use crate::estimate::Estimate;

/// A design, with what it costs and how fast it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// The design.
    pub design: Design,
    /// Logic cells, with the harness.
    pub cells: usize,
    /// Block RAMs.
    pub rams: usize,
    /// The highest clock rate.
    pub mhz: f64,
    /// Whether those three are estimates. Otherwise they come from a real placement.
    pub is_estimate: bool,
}

impl Point {
    pub(super) fn estimated(design: Design, device: &Device) -> Self {
        let Estimate { cells, rams, .. } = Estimate::of(&design);
        // Every core has about two LUTs between registers, so the speed grade sets the rate.
        let mhz = match &device.name[..2] {
            "hx" => 180.0,
            "lp" => 120.0,
            _ => 70.0,
        };
        Self { design, cells, rams, mhz, is_estimate: true }
    }

    /// The sustained rate at the highest clock rate.
    pub fn tags_per_second(&self) -> f64 {
        self.mhz * 1e6 / self.design.cycles_per_tag() as f64
    }

    /// The size of the key's positions. Each message takes a pad of l bits besides.
    pub fn key_bits(&self) -> usize {
        let scheme = self.design.scheme();
        scheme.tag_bits() * scheme.code().position_bits()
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
