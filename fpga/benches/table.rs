//! Prints the table of docs/performance.md: `cargo bench -p rmauth-fpga [-- WORD...]`.
//!
//! Words keep the rows whose name or device holds all of them, as in `-- one-lane hx8k`.

use std::error::Error;
use std::path::Path;

use rayon::prelude::*;
use rmauth_constraints::Part;
use rmauth_fpga::{BuildError, BuildOptions, BuildReport, Target, build};
use rmauth_golden::{SchemeSpec, Selection};
use rmauth_hdl::{Architecture, CoreSpec, Design, DesignSpec};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const DEVICES: [&str; 2] = ["hx8k", "up5k"];
const SEEDS: [u32; 3] = [1, 2, 3];

struct Case {
    name: &'static str,
    architecture: Architecture,
    selection: Selection,
    /// m, r, M, l and lanes.
    sizes: [usize; 5],
    /// The least MHz and the most cells, on the HX8K.
    goal: Option<(f64, usize)>,
}

const CASES: [Case; 5] = [
    Case {
        name: "pipeline",
        architecture: Architecture::Pipeline,
        selection: Selection::Subset,
        sizes: [6, 2, 21, 16, 16],
        goal: Some((200.0, 1300)),
    },
    direct("all-lanes", 32, 32, Some((220.0, 4300))),
    direct("four-lanes", 32, 4, None),
    direct("one-lane", 32, 1, Some((180.0, 400))),
    direct("long-tag", 64, 4, None),
];

/// For 64-bit sources, at P_S = 2^-l.
const fn direct(name: &'static str, l: usize, lanes: usize, goal: Option<(f64, usize)>) -> Case {
    let (architecture, selection) = (Architecture::Direct, Selection::Independent);
    Case { name, architecture, selection, sizes: [64, 1, 64, l, lanes], goal }
}

impl Case {
    fn design(&self) -> Result<Design> {
        let [sizes @ .., lanes] = self.sizes.map(Some);
        let mut scheme = SchemeSpec::default();
        [scheme.m, scheme.r, scheme.source_bits, scheme.tag_bits] = sizes;
        scheme.selection = Some(self.selection);
        let mut core = CoreSpec::default();
        (core.arch, core.lanes) = (Some(self.architecture), lanes);
        Ok(DesignSpec { scheme, core }.build()?)
    }

    /// `None` if it does not fit.
    fn place(&self, device: &str, seed: u32) -> Result<Option<BuildReport>> {
        let run = format!("{}-{device}-{seed}", self.name);
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("table").join(&run);
        let mut options = BuildOptions::default();
        options.seed = seed;
        let target = Target::Device(Part::new(device, None)?);
        match build(&self.design()?, &target, options, &folder, &|_| ()) {
            Ok(report) => {
                let path = &report.critical_path;
                eprintln!("{run}: {:.0} MHz, from {} to {}", report.mhz, path.from, path.to);
                Ok(Some(report))
            }
            Err(BuildError::DoesNotFit { .. }) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    fn row(&self, device: &str, median: Option<&BuildReport>) -> Result<String> {
        let design = self.design()?;
        let (cycles, chance) = (design.cycles_per_tag(), design.scheme().security().substitution);
        let figures = median.map_or("does not fit | | |".to_owned(), |it| {
            let rate = it.mhz / cycles as f64;
            format!("{} | {} | {:.1} | {rate:.1}", it.cells.used, it.rams.used, it.mhz)
        });
        let goal = self.goal.filter(|_| device == "hx8k").map(|(mhz, cells)| {
            let is_met = median.is_some_and(|it| it.mhz >= mhz && it.cells.used <= cells);
            format!("{mhz} MHz in {cells} cells: {}", if is_met { "met" } else { "**missed**" })
        });
        let Self { name, architecture, sizes: [m, r, source_bits, l, lanes], .. } = self;
        Ok(format!(
            "| {name} | {architecture} ({m}, {r}, {source_bits}, {l}) | {lanes} | 2^{:.1} | \
             {cycles} | {} | {figures} | {} |",
            chance.log2().unwrap_or_default(),
            device.to_uppercase(),
            goal.unwrap_or_default(),
        ))
    }
}

fn main() -> Result<()> {
    let (flags, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let is_wanted = |(case, device): &(&Case, &str)| {
        words.iter().all(|word| case.name.contains(word) || device.contains(word))
    };
    let rows = DEVICES.into_iter().flat_map(|device| CASES.iter().map(move |case| (case, device)));
    let rows: Vec<_> = rows.filter(is_wanted).collect();
    if rows.is_empty() {
        let names = CASES.map(|case| case.name).join(", ");
        return Err(format!("no row matches: use {names}, {}", DEVICES.join(", ")).into());
    }

    let runs: Vec<_> = rows.iter().flat_map(|row| SEEDS.map(|seed| (row, seed))).collect();
    let place = |((case, device), seed): (&(&Case, &str), u32)| case.place(device, seed);
    let mut reports: Vec<_> =
        runs.into_par_iter().with_max_len(1).map(place).collect::<Result<_>>()?;

    println!(
        "| Design | Core (m, r, M, l) | Lanes | P_S | Clocks a tag | Device | Cells | RAMs | MHz | Million tags/s | Target |"
    );
    println!("|---|---|--:|---|--:|---|--:|--:|--:|--:|---|");
    for ((case, device), seeds) in rows.iter().zip(reports.chunks_mut(SEEDS.len())) {
        let mhz = |report: &Option<BuildReport>| report.as_ref().map_or(0.0, |it| it.mhz);
        seeds.sort_by(|a, b| mhz(a).total_cmp(&mhz(b)));
        println!("{}", case.row(device, seeds[SEEDS.len() / 2].as_ref())?);
    }
    if let Some(report) = reports.iter().flatten().next() {
        let tools: Vec<String> = report.tools.iter().map(ToString::to_string).collect();
        println!("\nMedians of seeds {SEEDS:?}, with {}.", tools.join(" and "));
    }
    Ok(())
}
