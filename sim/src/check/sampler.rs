//! Turns value changes into one sample for each rising clock edge.

use rustc_hash::FxHashMap;

use super::dump::{Event, Signal, Time, Variable, pieces, width};
use super::level::{Level, is_ignored};
use crate::ports::{Pin, Pinout, RST, Sample};

pub(super) enum Moment<'a> {
    Edge(&'a Sample),
    /// The dump shows nothing from here, for a while or for good.
    Gap,
}

/// Times at which the file leaves it open what the core saw.
#[derive(Default)]
pub(super) struct Doubts {
    /// The latest edge on whose own timestamp an input changed.
    pub(super) input_on_edge: Option<Time>,
    /// The latest timestamp in which the clock both rose and fell.
    pub(super) clock_pulse: Option<Time>,
    /// The latest time at which the clock became X or Z.
    pub(super) clock_unknown: Option<Time>,
    pub(super) reset_was_high: bool,
}

/// Some bits of a port: its pin, their offset and their count.
type Piece = (Pin, usize, usize);

pub(super) struct Sampler<'a> {
    pinout: &'a Pinout,
    targets: FxHashMap<Signal, Vec<Piece>>,
    /// One for each pin, and the clock's last.
    levels: Vec<Level>,
    changed: Vec<Pin>,
    time: Time,
    /// The ports at the end of the last time step. An edge samples these, so data that changes
    /// on the edge's own timestamp belongs to the next cycle.
    settled: Sample,
    /// The clock then. `None` until the dump shows something: a first value is no edge.
    clock: Option<Option<bool>>,
    clock_changes: usize,
    is_paused: bool,
    pub(super) doubts: Doubts,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(scope: &[Variable], place: &str, pinout: &'a Pinout) -> Result<Self, String> {
        let pins = pinout.pins();
        let ports = pins.iter().map(|pin| (pin.name.as_str(), pin.width)).chain([("clk", 1)]);
        let mut targets: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut settled = pinout.idle();
        for (pin, (name, wanted)) in ports.clone().enumerate().filter(|(_, (_, it))| *it > 0) {
            let (pieces, found) = (pieces(scope, name), width(scope, name));
            let Some(lowest) = pieces.first().map(|it| it.lowest_bit) else {
                return Err(format!("the port {name} is missing from {place}"));
            };
            if found != wanted {
                return Err(format!(
                    "{place}.{name} has {found} bits, but in this design it has {wanted}"
                ));
            }
            for piece in pieces {
                let offset = piece.lowest_bit.abs_diff(lowest) as usize;
                if offset > wanted - piece.width {
                    return Err(format!("some bits of {place}.{name} are missing"));
                }
                targets.entry(piece.signal).or_default().push((pin, offset, piece.width));
            }
            if pin < pins.len() {
                settled.set_unknown(pin);
            }
        }
        Ok(Self {
            pinout,
            targets,
            levels: ports.map(|(_, width)| Level::unknown(width)).collect(),
            changed: Vec::new(),
            time: 0,
            settled,
            clock: None,
            clock_changes: 0,
            is_paused: false,
            doubts: Doubts::default(),
        })
    }

    pub(super) fn signals(&self) -> Vec<Signal> {
        self.targets.keys().copied().collect()
    }

    /// Takes an event. If it opens a new time step, `tell` hears what happened in the last.
    pub(super) fn take<E>(
        &mut self,
        time: Time,
        event: Event,
        tell: impl FnMut(Time, Moment) -> Result<(), E>,
    ) -> Result<(), E> {
        if time > self.time {
            self.end_step(tell)?;
            self.time = time;
        }
        match event {
            Event::Change(signal, digits) => {
                for &(pin, offset, width) in self.targets.get(&signal).into_iter().flatten() {
                    match self.levels[pin].set(offset, width, digits) {
                        true if pin == self.pinout.pins().len() => self.clock_changes += 1,
                        true if !self.changed.contains(&pin) => self.changed.push(pin),
                        _ => {}
                    }
                }
            }
            Event::Paused | Event::Full => self.is_paused = true,
            Event::Resumed => self.is_paused = false,
        }
        Ok(())
    }

    pub(super) fn end_step<E>(
        &mut self,
        mut tell: impl FnMut(Time, Moment) -> Result<(), E>,
    ) -> Result<(), E> {
        let (pins, now) = (self.pinout.pins(), Some(self.time));
        let clock = self.levels[pins.len()].bit();
        let is_blank = clock.is_none()
            && pins.iter().zip(&self.levels).all(|(pin, it)| pin.width == 0 || !it.is_known());
        let clock_changes = std::mem::take(&mut self.clock_changes);
        if let Some(before) = self.clock.filter(|_| !is_blank) {
            if clock_changes > 1 {
                self.doubts.clock_pulse = now;
            }
            if before.is_some() && clock.is_none() {
                self.doubts.clock_unknown = now;
            }
            // These are Verilog's `posedge`.
            if matches!((before, clock), (Some(false), Some(true) | None) | (None, Some(true))) {
                if self.changed.iter().any(|&pin| pins[pin].is_input) {
                    self.doubts.input_on_edge = now;
                }
                tell(self.time, Moment::Edge(&self.settled))?;
            }
        }
        if self.is_paused || (is_blank && self.clock.is_some()) {
            tell(self.time, Moment::Gap)?;
        }
        self.clock = (!self.is_paused && !is_blank).then_some(clock);
        self.settle();
        Ok(())
    }

    fn settle(&mut self) {
        if self.changed.is_empty() {
            return;
        }
        for pin in self.changed.drain(..) {
            self.settled.set_words(pin, &self.levels[pin].value);
        }
        for (pin, _) in self.pinout.pins().iter().enumerate().filter(|(_, it)| it.width > 0) {
            if self.levels[pin].is_known() {
                continue;
            }
            if is_ignored(self.pinout, &self.levels, pin) {
                self.settled.set_words(pin, &self.levels[pin].value);
            } else {
                self.settled.set_unknown(pin);
            }
        }
        self.doubts.reset_was_high |= self.settled.is_high(RST);
    }
}
