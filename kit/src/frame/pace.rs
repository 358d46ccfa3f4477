//! A core's rate and latency, counted in a simulation.

use minijinja::{Value, context};
use rmauth_hdl::{Result, Role};

use super::rig::Rig;

/// This many frames go in back to back, and the later half of them give the rate.
pub(super) const BURST: usize = 8;
const COUNTED: usize = BURST / 2;

/// The payload lengths that the datasheet has figures for, the shorter first.
pub(super) fn lengths(max_bytes: usize) -> Vec<usize> {
    let mut lengths = vec![max_bytes.min(64), max_bytes.min(1500)];
    lengths.dedup();
    lengths
}

/// The clock of the Ethernet whose width this is: 10G for 64 bits, and otherwise 1G.
pub(super) fn megahertz(width: usize) -> f64 {
    if width == 64 { 156.25 } else { 125.0 }
}

/// One row of the datasheet's table. The core must be at rest.
pub(super) fn measure(rig: &mut Rig, length: usize) -> Result<Value> {
    let earlier = [rig.input.count(), rig.output.count(), rig.results.len()];
    (0..BURST).try_for_each(|_| rig.send(length, false))?;
    rig.run(|_| {});
    let (input, output) = (&rig.input.transfers[earlier[0]..], &rig.output.transfers[earlier[1]..]);
    let sealed = if rig.design.role() == Role::Tagger { output } else { input };
    let last_beat = |beats: &[usize], frame: usize| beats[frame * beats.len() / BURST - 1];
    let counted_clocks = last_beat(sealed, BURST) - last_beat(sealed, BURST - COUNTED);
    let clocks = counted_clocks as f64 / COUNTED as f64;
    let bits = (8 * length) as f64 / clocks;
    Ok(context! {
        length,
        counted_clocks,
        beats => sealed.len() / BURST,
        clocks => clocks.to_string(),
        bits => format!("{bits:.2}"),
        megabits => format!("{:.0}", bits * megahertz(rig.design.width())),
        latency => rig.first_offer.map(|cycle| output[0] - cycle),
        result_latency => rig.results[earlier[2]] - last_beat(input, 1),
    })
}
