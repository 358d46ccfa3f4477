//! What a core asks of a source and a sink that cannot wait, counted in a simulation.

use minijinja::{Value, context};
use rmauth_golden::FrameScheme;
use rmauth_hdl::{FrameDesign, Result, Role};

use super::rate::{self, BURST};
use super::rig::{Frame, Log, Rig};

/// How many numbers a link loses before each frame.
struct Losses {
    /// The worst that it can keep up, each for a burst of its own.
    steady: &'static [u64],
    /// One after another.
    mixed: &'static [u64],
}

const NONE: Losses = Losses { steady: &[0], mixed: &[0] };
/// To within reach of a pad that a core has made ready and past it, from odd and even numbers.
const ANY: Losses = Losses { steady: &[3, 4], mixed: &[0, 5, 0, 0, 4, 1, 2, 5] };

pub(super) fn facts(rig: &mut Rig) -> Result<Value> {
    let mut pauses = Pauses::default();
    let own = if rig.design.scheme().is_ethernet() {
        context! { slow_length => length_below_line_rate(rig, &mut pauses)? }
    } else {
        let in_order = needs(rig, NONE, &mut pauses)?;
        let with_losses = match rig.design.role() {
            Role::Tagger => in_order,
            Role::Verifier => needs(rig, ANY, &mut pauses)?,
        };
        let row = |Needs { gap, fifo }| context! { gap, fifo };
        context! { in_order => row(in_order), with_losses => row(with_losses) }
    };
    Ok(context! { input_pauses => pauses.input, output_pauses => pauses.output, ..own })
}

/// The most clocks without a transfer inside one frame, at each port.
#[derive(Default)]
struct Pauses {
    input: usize,
    output: usize,
}

impl Pauses {
    fn note(&mut self, log: &Log) {
        self.input = self.input.max(log.input.most_pauses);
        self.output = self.output.max(log.output.most_pauses);
    }
}

/// The idle clocks that a source must leave between frames, and the FIFO that it then needs.
#[derive(Clone, Copy)]
struct Needs {
    gap: usize,
    fifo: usize,
}

/// The shortest payloads, which end in every byte lane, and the longest. Each has its count.
fn bursts(design: &FrameDesign) -> Vec<(usize, usize)> {
    let scheme = design.scheme();
    let first = if scheme.is_ethernet() { FrameScheme::SHORTEST_ETHERNET_FRAME } else { 1 };
    let short = (first..=scheme.max_bytes()).take(design.width() / 4);
    short.map(|length| (length, 2 * BURST)).chain([(scheme.max_bytes(), BURST / 2)]).collect()
}

fn needs(rig: &mut Rig, losses: Losses, pauses: &mut Pauses) -> Result<Needs> {
    let (bursts, mut gap) = (bursts(rig.design), 0);
    for &(length, count) in &bursts {
        for &lost in losses.steady {
            let log = rate::burst(rig, Frame { lost, ..Frame::of(length) }, count)?;
            let clocks = rate::period(&log.input.last_beats).ceil() as usize;
            gap = gap.max(clocks - rig.input_beats(length));
            pauses.note(&log);
        }
    }

    // The first frame under a key may wait longest, and short frames may queue behind long ones.
    rig.restart();
    let (mut frames, mut arrival) = (Vec::new(), 0);
    for &(length, count) in bursts.iter().chain(&bursts[..1]) {
        for _ in 0..count / 2 {
            let lost = losses.mixed[frames.len() % losses.mixed.len()];
            frames.push(Frame { lost, arrival: Some(arrival), ..Frame::of(length) });
            arrival += rig.input_beats(length) + gap;
        }
    }
    let log = rig.run(frames)?;
    pauses.note(&log);
    // At most one beat arrives in each clock of a wait.
    Ok(Needs { gap, fifo: log.longest_wait })
}

/// A payload length at which an Ethernet core falls behind the wire, if there is one.
fn length_below_line_rate(rig: &mut Rig, pauses: &mut Pauses) -> Result<Option<usize>> {
    let mut slow = None;
    for (length, count) in bursts(rig.design) {
        let log = rate::burst(rig, Frame::of(length), count)?;
        pauses.note(&log);
        // The counted frames may take a fraction of a clock more than the wire does.
        let rounding = 2.0 / count as f64;
        let keeps_up = log.output.last_beats.len() == count
            && rate::period(&log.results) < rate::wire_clocks(rig.design, length) + rounding;
        slow = slow.or((!keeps_up).then_some(length));
    }
    Ok(slow)
}
