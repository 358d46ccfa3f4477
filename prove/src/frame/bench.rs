//! Plays a script at a core's ports, and holds the core to it.

use std::collections::VecDeque;
use std::time::Instant;

use oorandom::Rand32;
use rmauth_golden::FrameVerdict::{self, Authentic, Forged, Malformed, Replayed};

use super::beat::{Beat, Bits};
use super::script::Script;
use crate::circuit::Circuit;
use crate::symbolic::{Doubt, Machine, Stop, Value};
use crate::tour::Tour;

/// Cycles without a transfer that end a run: well once all has come out, and badly before.
const LINGER: usize = 150;
const HANG: usize = 2000;
/// There are thousands of cuts, and `order` and `verdict` prove that no payload or verdict
/// comes later.
const CUT_LINGER: usize = 8;
/// A sink that stops goes on for a while once nothing has moved for so many cycles.
const FULL: usize = 200;
const RESPITE: usize = 40;
/// About 700 MB.
const MAX_FORMULAS: usize = 30_000_000;
/// What an offer carries: of a key byte, a beat, and a pad.
const PAYLOADS: [&[&str]; 3] = [
    &["s_axis_key_tdata", "s_axis_key_tlast"],
    &["s_axis_frame_tdata", "s_axis_frame_tkeep", "s_axis_frame_tlast", "s_axis_frame_tuser"],
    &["s_axis_pad_tdata", "s_axis_pad_tuser"],
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// Out of 8 cycles, in how many a sender makes an offer, and a receiver is ready.
    pub(super) offers: u32,
    pub(super) readies: u32,
    /// How often the sink stops until the core is full.
    stops: usize,
}

impl Pace {
    pub(super) const ALL: [Self; 3] = [Self::steady(8, 8), Self::steady(5, 5), Self::steady(8, 2)];
    pub(super) const STOPPING: Self = Self { stops: 4, ..Self::steady(8, 8) };

    const fn steady(offers: u32, readies: u32) -> Self {
        Self { offers, readies, stops: 0 }
    }
}

type Result<T = ()> = std::result::Result<T, Doubt>;

pub(super) struct Bench<'a> {
    machine: Machine<'a>,
    script: Script<'a>,
    pace: Pace,
    random: Rand32,
    /// The keys begun, the newest one's bytes taken, and its frames' beats taken.
    eras: usize,
    key_bytes: usize,
    beats: usize,
    /// Whether an offer stands: of a key byte, a beat, and a pad.
    offers: [bool; 3],
    answers: VecDeque<Option<Bits>>,
    /// The frame that is coming out, and how many of its beats are known to be right.
    received: Vec<Beat>,
    checked: usize,
    quiet: usize,
    /// The cycles until the sink's next stop.
    respite: usize,
    /// An idle stream then shows zeros, since fresh unknowns would take most of the time.
    is_cut: bool,
}

impl<'a> Bench<'a> {
    pub(super) fn new(core: &'a Circuit, mut script: Script<'a>, pace: Pace) -> Self {
        let (mut machine, random) = (Machine::new(core, script.formulas.take()), Rand32::new(1));
        machine.set("rst", &[Value::ONE]);
        let (eras, key_bytes, beats, offers, answers, received, checked, quiet) =
            Default::default();
        Self {
            machine,
            script,
            pace,
            random,
            eras,
            key_bytes,
            beats,
            offers,
            answers,
            received,
            checked,
            quiet,
            respite: 0,
            is_cut: false,
        }
    }

    /// The cycles of each run: the script's own, and one for each of its cuts.
    pub(super) fn play(&mut self, deadline: Instant) -> std::result::Result<Vec<usize>, Stop> {
        let mut lengths = Vec::new();
        loop {
            if self.script.parts_after(self.beats) {
                let trunk = self.machine.formulas.branch();
                while let Some(mut fork) = self.fork() {
                    lengths.extend(fork.play(deadline)?);
                    self.machine.formulas = fork.machine.formulas;
                }
                self.machine.formulas.prune(trunk);
            }
            self.machine.tick();
            self.quiet += 1;
            let outcome = self.cycle();
            let is_over = self.script.frames.is_empty() && self.script.verdicts.is_empty();
            let linger = if self.is_cut { CUT_LINGER } else { LINGER };
            if outcome.is_err() || (is_over && self.quiet > linger) {
                lengths.push(self.machine.run.0.len());
                return match outcome.and_then(|()| self.conclude()) {
                    Ok(()) => Ok(lengths),
                    Err(doubt) => Err(Stop::Doubt(doubt, std::mem::take(&mut self.machine.run))),
                };
            }
            if Instant::now() > deadline || self.machine.formulas.len() > MAX_FORMULAS {
                return Err(Stop::Exhausted);
            }
        }
    }

    /// Plays a script of known values to its end, whatever the core makes of it, and says which of
    /// `wires` rise.
    pub(super) fn watch(mut self, mut wires: Vec<String>) -> Tour {
        let (mut raised, mut taken, mut idle) = (Vec::new(), (0, 0, 0), 0);
        // What comes out does not count, since a broken core may send for ever.
        while self.quiet < HANG / 4 && idle < HANG {
            self.machine.tick();
            self.quiet += 1;
            let _ = self.cycle();
            raised.extend(wires.extract_if(.., |wire| self.machine.get(wire) == [Value::ONE]));
            let before = std::mem::replace(&mut taken, (self.eras, self.key_bytes, self.beats));
            idle = if before == taken { idle + 1 } else { 0 };
        }
        Tour { run: self.machine.run, raised }
    }

    /// A copy that goes on with the script's next cut, if that parts from it here. It borrows the
    /// formulas. All that led here is thus played once for all the cuts.
    fn fork(&mut self) -> Option<Self> {
        let mut script = self.script.cut(self.beats, &mut self.machine.formulas)?;
        let mut machine = self.machine.clone();
        machine.formulas = script.formulas.take();
        let (answers, received) = (self.answers.clone(), self.received.clone());
        Some(Self { machine, script, answers, received, checked: 0, is_cut: true, ..*self })
    }

    fn cycle(&mut self) -> Result {
        let (eras, key_length) = (&self.script.eras, self.script.design.scheme().key_bytes());
        let era = self.eras.checked_sub(1).map(|newest| &eras[newest]);
        let loading = era.filter(|_| self.key_bytes < key_length);
        let mut beat = era.and_then(|era| era.beats.get(self.beats)).cloned();
        // A key is offered while the frames before it are still inside, and a frame during its key.
        let key = loading.or(eras.get(self.eras).filter(|_| beat.is_none()));
        let place = self.key_bytes % key_length;
        let key = key.map(|era| era.key[8 * place..][..8].to_vec());
        let one_too_many = beat.is_none() && key.is_none() && self.script.spends_key;
        if one_too_many {
            beat = era.map(|era| era.beats[0].clone());
        }
        let pad = self.answers.front().cloned();

        let wanted = [key.is_some(), beat.is_some(), pad.is_some()];
        for (offer, wanted) in self.offers.iter_mut().zip(wanted) {
            *offer |= wanted && self.random.rand_range(0..8) < self.pace.offers;
        }
        let mut ready = [(); 2].map(|()| self.random.rand_range(0..8) < self.pace.readies);
        ready[0] &= !self.sink_is_stopped();
        let (offers, machine) = (self.offers, &mut self.machine);
        for (port, level) in [
            ("rst", false),
            ("s_axis_key_tvalid", offers[0]),
            ("s_axis_frame_tvalid", offers[1]),
            ("s_axis_pad_tvalid", offers[2]),
            ("m_axis_frame_tready", ready[0]),
            ("m_axis_number_tready", ready[1]),
        ] {
            machine.set(port, &[Value::constant(level)]);
        }
        for (ports, _) in PAYLOADS.iter().zip(offers).filter(|(_, offer)| self.is_cut && !offer) {
            ports.iter().for_each(|port| machine.set(port, &[Value::ZERO; 128]));
        }
        if let Some(byte) = key.filter(|_| offers[0]) {
            machine.set("s_axis_key_tdata", &byte);
            machine.set("s_axis_key_tlast", &[Value::constant(place + 1 == key_length)]);
        }
        if let Some(beat) = beat.filter(|_| offers[1]) {
            beat.offer(machine, "s_axis_frame");
        }
        if let Some(pad) = pad.filter(|_| offers[2]) {
            machine.set("s_axis_pad_tuser", &[Value::constant(pad.is_none())]);
            machine.set("s_axis_pad_tdata", &pad.unwrap_or(vec![Value::ZERO; 128]));
        }

        if offers[2] && self.machine.flag("s_axis_pad_tready")? {
            self.offers[2] = false;
            self.answers.pop_front();
        }
        if self.machine.flag("m_axis_number_tvalid")? && ready[1] {
            self.answer();
        }
        if offers[1] && self.machine.flag("s_axis_frame_tready")? {
            Doubt::unless(!one_too_many)?;
            (self.offers[1], self.beats, self.quiet) = (false, self.beats + 1, 0);
        }
        if offers[0] && self.machine.flag("s_axis_key_tready")? {
            if place == 0 {
                (self.eras, self.beats) = (self.eras + 1, 0);
            }
            (self.offers[0], self.key_bytes, self.quiet) = (false, place + 1, 0);
        }
        if self.machine.flag("m_axis_frame_tvalid")? && ready[0] {
            self.receive()?;
        }
        [Authentic, Forged, Replayed, Malformed]
            .into_iter()
            .try_for_each(|it| self.check_verdict(it))?;
        Doubt::unless(self.quiet < HANG)
    }

    fn sink_is_stopped(&mut self) -> bool {
        self.respite = self.respite.saturating_sub(1);
        if self.pace.stops > 0 && self.respite == 0 && self.quiet >= FULL {
            (self.pace.stops, self.respite) = (self.pace.stops - 1, RESPITE + self.pace.stops);
        }
        self.pace.stops > 0 && self.respite == 0
    }

    fn answer(&mut self) {
        let number = self.machine.get("m_axis_number_tdata");
        let tag_bits = self.script.design.scheme().tag_bits();
        let pads = &mut self.script.eras[self.eras.saturating_sub(1)].pads;
        let pad =
            pads.entry(number).or_insert_with(|| Some(self.machine.formulas.unknowns(tag_bits)));
        self.answers.push_back(pad.clone());
    }

    fn receive(&mut self) -> Result {
        let beat = Beat::shown(&mut self.machine, "m_axis_frame")?;
        let (last, user) = (beat.last, self.machine.known(beat.user)?);
        self.received.push(beat);
        self.quiet = 0;
        // Only its end shows whether a frame that is cut through is one that must come out.
        let is_cut_through = self.script.design.is_cut_through();
        Doubt::unless(self.received.len() <= 4 * self.script.design.scheme().max_bytes() + HANG)?;
        if is_cut_through && (!last || user) {
            self.received.retain(|_| !last);
            return Ok(());
        }
        for place in self.checked..self.received.len() {
            let due = self.script.frames.front().and_then(|frame| frame.get(place));
            let (due, seen) = (due.ok_or(Doubt::certain())?.clone(), self.received[place].clone());
            Doubt::unless(seen.last == due.last && seen.user == due.user)?;
            self.machine.compare(&seen.data, &due.data)?;
            self.machine.compare(&seen.keep, &due.keep)?;
        }
        if last {
            self.received.clear();
            self.script.frames.pop_front();
        }
        self.checked = self.received.len();
        Ok(())
    }

    fn check_verdict(&mut self, verdict: FrameVerdict) -> Result {
        if !self.machine.flag(&format!("frame_{}", verdict.name()))? {
            return Ok(());
        }
        let due = self.script.verdicts.pop_front().filter(|due| due.0 == verdict);
        let (_, number) = due.ok_or(Doubt::certain())?;
        self.quiet = 0;
        let shown =
            if verdict == Authentic { self.machine.get("accepted_number") } else { Vec::new() };
        self.machine.compare(&shown, &number)
    }

    fn conclude(&mut self) -> Result {
        let spent = self.script.spends_key
            && !self.machine.flag("key_loaded")?
            && !self.machine.flag("key_error")?;
        Doubt::unless(
            self.received.is_empty()
                && self.script.cuts.is_empty()
                && spent == self.script.spends_key,
        )
    }
}
