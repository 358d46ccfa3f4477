//! Processor time, which a busy machine disturbs far less than the time of day.

use std::fs;

use crate::Result;

const REPEATS: usize = 3;
/// Linux reports in these on every architecture.
const TICKS_A_SECOND: f64 = 100.0;

/// User and system time of this process and of its children that have ended.
fn now() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let fields = stat.rsplit_once(')').ok_or("the system does not report times")?.1;
    let ticks = fields.split_whitespace().skip(11).take(4).map(str::parse::<f64>);
    Ok(ticks.sum::<std::result::Result<f64, _>>()? / TICKS_A_SECOND)
}

pub(crate) fn seconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = now()?;
    work()?;
    Ok(now()? - start)
}

/// Prints the best and the worst of a few runs, and returns the best, in million cycles a second.
pub(crate) fn rate(
    label: &str,
    cycles: u64,
    mut work: impl FnMut(u64) -> Result<()>,
) -> Result<f64> {
    let rates = (0..REPEATS).map(|_| Ok(cycles as f64 / seconds(|| work(cycles))? / 1e6));
    let mut rates = rates.collect::<Result<Vec<f64>>>()?;
    rates.sort_by(f64::total_cmp);
    let (worst, best) = (rates[0], rates[REPEATS - 1]);
    println!("  {label:<44}{best:>8.4} M cycles/s (worst {worst:.4})");
    Ok(best)
}
