//! Prints the tables of docs/performance.md and draws its plot:
//! `cargo bench -p rmauth-fpga [-- WORD... [--seeds=N]]`.
//!
//! Words keep the rows whose name, kind or device holds all of them, as in `-- frames hx8k`.

mod cases;
mod pair;
mod platform;
mod plot;
mod rows;
mod runs;

use std::error::Error;

use rayon::prelude::*;
use rmauth_hdl::AnyDesign;

use self::cases::Case;
use self::platform::{HX8K, Platform};
use self::rows::Row;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> Result<()> {
    let (flags, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let seeds = flags.iter().find_map(|flag| flag.strip_prefix("--seeds="));
    let seeds: Option<u32> = seeds.map(str::parse).transpose()?;
    let is_wanted = |name: &str| words.iter().all(|word| name.contains(word));

    let (cases, mut wanted) = (cases::all()?, Vec::new());
    for platform in platform::ALL {
        for case in cases.iter().filter(|case| is_wanted(&full_name(case, platform))) {
            let bounds = case.platforms.iter().filter(|it| it.0 == platform);
            wanted.extend(bounds.map(|&(_, bounds)| (case, platform, bounds)));
        }
    }
    let pairs: Vec<_> =
        pair::SOURCES.into_iter().filter(|&it| is_wanted(&pair::name(it))).collect();
    if wanted.is_empty() && pairs.is_empty() {
        let names: Vec<_> = cases.iter().map(|case| full_name(case, HX8K)).collect();
        return Err(format!("no row matches: use words of {}, or pair", names.join(", ")).into());
    }

    let rows = wanted.into_par_iter().with_max_len(1).map(|(case, platform, bounds)| {
        Row::measure(case, platform, bounds, seeds.unwrap_or(platform.seeds))
    });
    let rows: Vec<_> = rows.collect::<Result<_>>()?;
    for table in rows.chunk_by(|a, b| a.platform == b.platform && a.is_frames() == b.is_frames()) {
        print(table)?;
    }
    for source in pairs {
        println!("{}\n", pair::measure(source)?);
    }
    let is_plotted = |row: &&Row| row.platform == HX8K && row.is_frames() && row.is_tagger();
    let taggers: Vec<_> = rows.iter().filter(is_plotted).collect();
    if !taggers.is_empty() {
        let path = runs::folder("throughput.svg");
        plot::draw(&path, &taggers)?;
        println!("Plot: {}", path.display());
    }
    Ok(())
}

fn full_name(case: &Case, platform: Platform) -> String {
    let kind = match case.design {
        AnyDesign::Word(_) => "words",
        AnyDesign::Frame(_) => "frames",
    };
    format!("{kind} {} {}", case.name, platform.name)
}

fn print(table: &[Row]) -> Result<()> {
    let part = table[0].platform.part()?;
    match table.iter().find_map(|row| Some((row.runs.0.len(), row.runs.median()?))) {
        Some((seeds, run)) => {
            println!("{part}, {seeds}-seed medians, {}:\n", run.tools.join(" and "))
        }
        None => println!("{part}:\n"),
    }
    println!("{}", table[0].heading());
    table.iter().for_each(|row| println!("{}", row.line()));
    println!();
    Ok(())
}
