//! Prints the tables of docs/performance.md and draws its plot:
//! `cargo bench -p rmauth-fpga [-- WORD...]`.
//!
//! Words keep the rows whose name, kind or device holds all of them, as in `-- frames hx8k`.

mod cases;
mod pair;
mod plot;
mod rows;
mod runs;

use std::error::Error;

use rayon::prelude::*;
use rmauth_hdl::AnyDesign;

use self::cases::Case;
use self::rows::Row;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// The device of the targets and of the plot.
const MAIN_DEVICE: &str = "hx8k";
/// Each device, and how many seeds it gets.
const DEVICES: [(&str, u32); 3] = [(MAIN_DEVICE, 5), ("up5k", 1), ("ecp5-25k", 1)];

fn main() -> Result<()> {
    let (flags, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let is_wanted = |name: &str| words.iter().all(|word| name.contains(word));
    let cases = cases::all()?;
    let mut wanted: Vec<_> =
        DEVICES.iter().flat_map(|device| cases.iter().map(move |case| (case, device))).collect();
    wanted.retain(|(case, (device, _))| is_wanted(&full_name(case, device)));
    if wanted.is_empty() && !is_wanted(pair::NAME) {
        let names: Vec<_> = cases.iter().map(|case| full_name(case, MAIN_DEVICE)).collect();
        return Err(format!("no row matches: use words of {}, or pair", names.join(", ")).into());
    }

    let measure = |(case, &(device, seeds))| Row::measure(case, device, seeds);
    let rows: Vec<_> =
        wanted.into_par_iter().with_max_len(1).map(measure).collect::<Result<_>>()?;
    for table in rows.chunk_by(|a, b| a.device == b.device && a.is_frames() == b.is_frames()) {
        print(table);
    }
    if is_wanted(pair::NAME) {
        println!("{}\n", pair::measure()?);
    }
    let is_plotted = |row: &&Row| row.device == MAIN_DEVICE && row.is_frames() && row.is_tagger();
    let taggers: Vec<_> = rows.iter().filter(is_plotted).collect();
    if !taggers.is_empty() {
        let path = runs::folder("throughput.svg");
        plot::draw(&path, &taggers)?;
        println!("Plot: {}", path.display());
    }
    Ok(())
}

fn full_name(case: &Case, device: &str) -> String {
    let kind = match case.design {
        AnyDesign::Word(_) => "words",
        AnyDesign::Frame(_) => "frames",
    };
    format!("{kind} {} {device}", case.name)
}

fn print(table: &[Row]) {
    let device = table[0].device.to_uppercase();
    match table.iter().find_map(|row| Some((row.runs.0.len(), row.runs.median()?))) {
        Some((seeds, run)) => {
            println!("{device}, {seeds}-seed medians, {}:\n", run.tools.join(" and "))
        }
        None => println!("{device}:\n"),
    }
    println!("{}", table[0].heading());
    table.iter().for_each(|row| println!("{}", row.line()));
    println!();
}
