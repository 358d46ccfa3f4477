//! What a core asks of a source and a sink that cannot wait, counted in a simulation.

use minijinja::{Value, context};
use rmauth_golden::FrameScheme;
use rmauth_hdl::{FrameDesign, Result, Role};

use super::rate::{self, BURST};
use super::rig::{Frame, Log, Rig};

/// The numbers lost before each frame in turn: none, to within reach of a pad that a core has made
/// ready, and past it, from odd and from even numbers.
const LOSSES: &[u64] = &[0, 5, 0, 0, 4, 1, 2, 5];
/// One of these before every frame is the worst that a link can keep up.
const STEADY_LOSSES: &[u64] = &[3, 4];

pub(super) fn facts(rig: &mut Rig) -> Result<Value> {
    let mut pauses = Pauses::default();
    let own = if rig.design.scheme().is_ethernet() {
        context! { slow_length => length_below_line_rate(rig, &mut pauses)? }
    } else {
        let in_order = needs(rig, &[0], &[0], &mut pauses)?;
        let with_losses = match rig.design.role() {
            Role::Tagger => in_order,
            Role::Verifier => needs(rig, STEADY_LOSSES, LOSSES, &mut pauses)?,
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

fn needs(rig: &mut Rig, steady: &[u64], mixed: &[u64], pauses: &mut Pauses) -> Result<Needs> {
    let (bursts, mut gap) = (bursts(rig.design), 0);
    for (&(length, count), &lost) in
        bursts.iter().flat_map(|it| steady.iter().map(move |n| (it, n)))
    {
        let log = rate::burst(rig, Frame { lost, ..Frame::of(length) }, count)?;
        pauses.note(&log);
        gap =
            gap.max(rate::period(&log.input.last_beats).ceil() as usize - rig.input_beats(length));
    }

    // The first frame under a key may wait longest, and short frames may queue behind long ones.
    rig.restart();
    let (mut frames, mut arrival) = (Vec::new(), 0);
    for &(length, count) in bursts.iter().chain(&bursts[..1]) {
        for _ in 0..count / 2 {
            let lost = mixed[frames.len() % mixed.len()];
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
