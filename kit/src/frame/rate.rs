//! A core's rate and latency, counted in a simulation.

use minijinja::{Value, context};
use rmauth_golden::FrameScheme;
use rmauth_hdl::{FrameDesign, Result, Role};

use super::rig::{Frame, Log, Rig};

/// This many frames go in one after another, and the later half of them give the rate.
pub(super) const BURST: usize = 8;
/// The byte times that Ethernet adds to each frame: FCS, preamble and gap.
pub(super) const WIRE_OVERHEAD: usize = 24;

/// The payload lengths that the datasheet has figures for, the shorter first.
pub(super) fn lengths(scheme: &FrameScheme) -> Vec<usize> {
    let usual = if scheme.is_ethernet() { [60, 1514] } else { [64, 1500] };
    let mut lengths = usual.map(|length| scheme.max_bytes().min(length)).to_vec();
    lengths.dedup();
    lengths
}

/// The clock of the Ethernet whose width this is: 10G for 64 bits, and otherwise 1G.
pub(super) fn megahertz(width: usize) -> f64 {
    if width == 64 { 156.25 } else { 125.0 }
}

/// The clocks for which a sealed Ethernet frame has the wire.
pub(super) fn wire_clocks(design: &FrameDesign, payload_bytes: usize) -> f64 {
    let byte_times = design.scheme().sealed_bytes(payload_bytes) + WIRE_OVERHEAD;
    (8 * byte_times) as f64 / design.width() as f64
}

/// Sends frames of one length as fast as they can come: back to back, or to an Ethernet verifier,
/// which cannot make them wait, at line rate.
pub(super) fn burst(rig: &mut Rig, frame: Frame, count: usize) -> Result<Log> {
    let design = rig.design;
    let is_paced = design.scheme().is_ethernet() && design.role() == Role::Verifier;
    let period = wire_clocks(design, frame.payload_bytes);
    let arrival = |nth: usize| is_paced.then_some((nth as f64 * period) as usize);
    rig.run((0..count).map(|nth| Frame { arrival: arrival(nth), ..frame }))
}

/// The average time from one of these cycles to the next, over their later half.
pub(super) fn period(cycles: &[usize]) -> f64 {
    let later = &cycles[cycles.len() / 2 - 1..];
    (later[later.len() - 1] - later[0]) as f64 / (later.len() - 1) as f64
}

/// One row of the datasheet's table.
pub(super) fn measure(rig: &mut Rig, length: usize) -> Result<Value> {
    // At rest a cipher works ahead, which would flatter the rate for dozens of frames.
    rig.restart();
    let (design, log) = (rig.design, burst(rig, Frame::of(length), BURST)?);
    let alone = burst(rig, Frame::of(length), 1)?;
    let sealed = if design.role() == Role::Tagger { &log.output } else { &log.input };
    let clocks = period(&sealed.last_beats);
    // On Ethernet it is the wire that sets the pace, unless the core is slower still.
    let wire = design.scheme().is_ethernet().then(|| wire_clocks(design, length));
    let sustained = wire.map_or(clocks, |wire| wire.max(clocks));
    let bits = (8 * length) as f64 / sustained;
    Ok(context! {
        length,
        beats => design.scheme().sealed_bytes(length).div_ceil(design.width() / 8),
        half_burst_clocks => (clocks * (BURST / 2) as f64) as usize,
        clocks => clocks.to_string(),
        wire_clocks => wire.map(|it| it.to_string()),
        sustained_clocks => sustained.to_string(),
        bits => format!("{bits:.2}"),
        megabits => format!("{:.0}", bits * megahertz(design.width())),
        latency => alone.output.first_beat.zip(alone.start).map(|(first, start)| first - start),
        result_latency => alone.results[0] - alone.input.last_beats[0],
    })
}
