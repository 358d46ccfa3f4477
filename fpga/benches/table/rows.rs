//! One core's figures on one device, as a row of a table.

use rmauth_hdl::{AnyDesign, Role};
use rmauth_sim::Simulation;

use crate::Result;
use crate::cases::{Bound, Case};
use crate::platform::Platform;
use crate::runs::Runs;

const PAYLOAD_BYTES: [usize; 2] = [64, 1500];

pub(crate) struct Row<'a> {
    pub(crate) case: &'a Case,
    pub(crate) platform: Platform,
    bounds: &'static [Bound],
    pub(crate) runs: Runs,
    /// One cell for each bit of the core's ports, the clock apart.
    harness: usize,
    /// For short and for long payloads. A word core's sources have one length.
    bits_a_clock: Vec<f64>,
}

impl<'a> Row<'a> {
    pub(crate) fn measure(
        case: &'a Case,
        platform: Platform,
        bounds: &'static [Bound],
        seeds: u32,
    ) -> Result<Self> {
        let harness = case.design.core()?.ports().iter().map(|it| it.width).sum::<usize>() - 1;
        let bits_a_clock = match &case.design {
            AnyDesign::Word(it) => {
                vec![it.scheme().code().source_bits() as f64 / it.cycles_per_tag() as f64]
            }
            AnyDesign::Frame(_) => {
                let simulation = Simulation::of(&case.design)?;
                let rate = |bytes| Ok(8.0 * bytes as f64 / simulation.clocks_per_frame(bytes)?);
                PAYLOAD_BYTES.into_iter().map(rate).collect::<Result<_>>()?
            }
        };
        let runs = Runs::place(case, platform, seeds)?;
        Ok(Self { case, platform, bounds, runs, harness, bits_a_clock })
    }

    pub(crate) fn is_frames(&self) -> bool {
        matches!(self.case.design, AnyDesign::Frame(_))
    }

    pub(crate) fn is_tagger(&self) -> bool {
        self.case.design.role() == Role::Tagger
    }

    /// Cells with the harness, and Gb/s of the longest messages.
    pub(crate) fn point(&self) -> Option<(f64, f64)> {
        let run = self.runs.median()?;
        Some((run.cells as f64, run.mhz * self.bits_a_clock.last()? / 1e3))
    }

    pub(crate) fn heading(&self) -> String {
        let rates = if self.is_frames() { "Gb/s, 64 bytes | Gb/s, 1,500 bytes" } else { "Gb/s" };
        let names = format!("Core | Cells | Harness | RAMs | MHz | {rates} | Mb/s a cell");
        let numbers = "--:|".repeat(names.matches('|').count());
        format!("| {names} | Targets |\n|---|{numbers}---|")
    }

    pub(crate) fn line(&self) -> String {
        let (name, harness) = (&self.case.name, self.harness);
        let (Some(run), Some((_, gbps))) = (self.runs.median(), self.point()) else {
            return format!("| {name} | does not fit |");
        };
        let cells = run.cells - harness;
        let rate = |bits: &f64| format!("{:.2} | ", run.mhz * bits / 1e3);
        let rates: String = self.bits_a_clock.iter().map(rate).collect();
        let (rams, mhz, density) = (run.rams, self.runs.mhz(), gbps * 1e3 / cells as f64);
        let judge = |&bound: &Bound| {
            let (target, is_met) = match bound {
                Bound::Median(least) => (format!("{least} MHz"), run.mhz >= least),
                Bound::EverySeed(least) => {
                    (format!("{least} MHz at every seed"), self.runs.0[0].mhz >= least)
                }
                Bound::Cells(most) => (format!("{most} cells"), cells <= most),
            };
            format!("{target} {}", if is_met { "met" } else { "**missed**" })
        };
        let targets = self.bounds.iter().map(judge).collect::<Vec<_>>().join("; ");
        format!(
            "| {name} | {cells} | {harness} | {rams} | {mhz} | {rates}{density:.2} | {targets} |"
        )
    }
}
