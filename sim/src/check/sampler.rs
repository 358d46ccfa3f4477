//! Turns value changes into one sample for each rising clock edge.

use std::collections::BTreeMap;

use rmauth_golden::Bits;
use wellen::{Hierarchy, ScopeRef, SignalRef, SignalValueRef, Time, Var};

use super::locate::pieces;
use crate::ports::{Pinout, Sample};

/// A port's bits, least significant first. `None` is X or Z.
type Level = Vec<Option<bool>>;

pub(super) struct Sampler {
    /// Each signal's ports, and its offset in them. Joined nets share a signal.
    targets: BTreeMap<SignalRef, Vec<(usize, usize)>>,
    levels: Vec<Level>,
    changed: Vec<bool>,
    time: Time,
    /// The ports at the end of the last time step. An edge samples these, so data that changes
    /// on the edge's own timestamp belongs to the next cycle.
    settled: Sample,
    clock_was_low: bool,
}

/// Each piece's offset, provided that together they make exactly `width` bits.
fn layout(hierarchy: &Hierarchy, pieces: &[&Var], width: usize) -> Result<Vec<usize>, usize> {
    let low = |it: &&Var| it.index().map_or(0, |index| index.lsb().min(index.msb()));
    let lowest = pieces.iter().map(low).min().unwrap_or(0);
    let offsets: Vec<usize> = pieces.iter().map(|it| low(it).abs_diff(lowest) as usize).collect();
    let length = |it: &&Var| it.length(hierarchy).unwrap_or(0) as usize;
    let mut spans: Vec<_> = offsets.iter().copied().zip(pieces.iter().map(length)).collect();
    spans.sort_unstable();
    spans.dedup();
    let total = spans.iter().map(|(_, length)| length).sum();
    let end =
        spans.iter().try_fold(0, |end, &(offset, length)| (offset == end).then_some(end + length));
    if end == Some(width) { Ok(offsets) } else { Err(total) }
}

impl Sampler {
    pub(super) fn new(
        hierarchy: &Hierarchy,
        scope: ScopeRef,
        pinout: &Pinout,
    ) -> Result<Self, String> {
        let ports =
            pinout.pins().iter().map(|pin| (pin.name.as_str(), pin.width)).chain([("clk", 1)]);
        let place = hierarchy[scope].full_name(hierarchy);
        let mut targets: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (pin, (name, width)) in ports.clone().enumerate().filter(|(_, (_, width))| *width > 0) {
            let pieces = pieces(hierarchy, scope, name);
            if pieces.is_empty() {
                return Err(format!("the port {name} is missing from {place}"));
            }
            let offsets = layout(hierarchy, &pieces, width).map_err(|found| {
                format!("{place}.{name} has {found} bits, but in this design it has {width}")
            })?;
            for (piece, offset) in pieces.iter().zip(offsets) {
                targets.entry(piece.signal_ref()).or_default().push((pin, offset));
            }
        }
        let levels = ports.map(|(_, width)| vec![None; width]).collect();
        let (settled, changed) = (pinout.idle(), vec![true; pinout.pins().len()]);
        Ok(Self { targets, levels, changed, time: 0, settled, clock_was_low: false })
    }

    pub(super) fn signals(&self) -> Vec<SignalRef> {
        self.targets.keys().copied().collect()
    }

    /// Takes a change. If it opens a new time step and the last had an edge, returns that edge.
    pub(super) fn change(
        &mut self,
        time: Time,
        signal: SignalRef,
        value: SignalValueRef,
    ) -> Option<(Time, Sample)> {
        let edge = if time > self.time { self.end_time_step() } else { None };
        self.time = time;
        let (SignalValueRef::BitVec(value), Some(targets)) = (value, self.targets.get(&signal))
        else {
            return edge;
        };
        for &(pin, offset) in targets {
            for (level, bit) in self.levels[pin][offset..].iter_mut().zip(value.iter_lsb_to_msb()) {
                // VHDL's weak levels count as their strong ones.
                *level = match bit.as_ascii() {
                    '0' | 'l' => Some(false),
                    '1' | 'h' => Some(true),
                    _ => None,
                };
            }
            if let Some(changed) = self.changed.get_mut(pin) {
                *changed = true;
            }
        }
        edge
    }

    pub(super) fn end_time_step(&mut self) -> Option<(Time, Sample)> {
        let clock = self.levels[self.changed.len()][0];
        let edge =
            (self.clock_was_low && clock == Some(true)).then(|| (self.time, self.settled.clone()));
        self.clock_was_low = clock == Some(false);
        for pin in (0..self.changed.len()).filter(|&pin| std::mem::take(&mut self.changed[pin])) {
            let level = &self.levels[pin];
            let value = Bits::from_fn(level.len(), |bit| level[bit] == Some(true));
            self.settled.set_words(pin, value.words());
            if level.contains(&None) {
                self.settled.set_unknown(pin);
            }
        }
        edge
    }
}
