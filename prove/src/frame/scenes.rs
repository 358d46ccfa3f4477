//! The runs behind each property that is only bounded.
//!
//! A few bits of each number and tag are fixed, so that the right verdict is the same for all
//! values of the others. Between them, the runs put the deciding bit in every place.

use std::time::Instant;

use rmauth_hdl::{FrameDesign, Role};

use super::bench::{Bench, Pace};
use super::script::{Flaw, Script};
use crate::Property;
use crate::circuit::Circuit;
use crate::symbolic::{Trial, Value};

/// A core for longer payloads would take too long over every length.
const MAX_CUT: usize = 2048;
/// More than the beats that a core has under way, or keeps room for.
const SPARE_BEATS: usize = 80;

#[derive(Clone, Copy, Debug)]
pub(super) enum Scene {
    /// A tagger's count carries into this bit.
    Carry(usize),
    /// A tagger reaches the last number.
    LastNumber,
    /// A verifier meets numbers that differ first in this bit.
    Order(usize),
    /// A verifier's highest number climbs past every power of two, to the last number.
    Ladder,
    /// Good frames of the shortest lengths, under two keys, and then one of the longest.
    Short,
    /// A good frame of every length from 2, each in a run of its own, and for a verifier a forged
    /// one. A core beyond `MAX_CUT` gets only those near the longest.
    Lengths,
    /// A tag that is wrong in each bit in turn.
    Forgeries,
    /// Good frames among every kind of short bad one.
    Mixture,
    /// A long frame that is refused, between good ones.
    Refused(usize, Flaw),
    /// Every `tkeep` that is wrong for a last beat, and every one that is wrong for another.
    Packings,
    /// More than the core can hold, if the sink stops.
    Flood,
}

/// Plays all the runs behind one property on the bare `core`.
pub(super) fn try_all(
    design: &FrameDesign,
    core: &Circuit,
    property: Property,
    deadline: Instant,
) -> Trial {
    Trial::of(scenes(design, property), |(scene, pace), formulas| {
        let mut script = Script::new(design, formulas);
        script.play(scene);
        Bench::new(core, script, pace).play(deadline)
    })
}

fn scenes(design: &FrameDesign, property: Property) -> Vec<(Scene, Pace)> {
    let (longest, is_tagger) = (design.scheme().max_bytes(), design.role() == Role::Tagger);
    let at_all_paces = |scene| Pace::ALL.map(|pace| (scene, pace)).to_vec();
    let in_turn =
        |scenes: Vec<Scene>| scenes.into_iter().zip(Pace::ALL.into_iter().cycle()).collect();
    match property {
        Property::Numbers if is_tagger => {
            [in_turn((4..64).map(Scene::Carry).collect()), at_all_paces(Scene::LastNumber)].concat()
        }
        Property::Numbers => {
            [in_turn((1..64).map(Scene::Order).collect()), at_all_paces(Scene::Ladder)].concat()
        }
        Property::Tag => {
            let mut scenes = at_all_paces(Scene::Short);
            scenes.push((Scene::Lengths, Pace::ALL[0]));
            scenes.extend((!is_tagger).then_some((Scene::Forgeries, Pace::ALL[0])));
            scenes
        }
        _ => {
            let mut long = vec![
                Scene::Refused(longest + 1, Flaw::None),
                Scene::Refused(2 * longest + 70, Flaw::None),
            ];
            long.extend((!is_tagger).then_some(Scene::Refused(longest, Flaw::TagBit(0))));
            let mut scenes = [at_all_paces(Scene::Mixture), in_turn(long)].concat();
            scenes.push((Scene::Flood, Pace::STOPPING));
            scenes.extend((design.width() > 8).then_some((Scene::Packings, Pace::ALL[0])));
            scenes
        }
    }
}

impl Script<'_> {
    pub(super) fn play(&mut self, scene: Scene) {
        let scheme = self.design.scheme();
        let (longest, high) = (scheme.max_bytes(), self.formulas.unknowns(64));
        let counted = |count: usize| Script::number(&high, 10, count as u64);
        let fixed = |number: u64| Script::number(&[], 64, number);
        match scene {
            Scene::Carry(place) => {
                // The first of these runs also carries into every bit below.
                let (count, last) = (if place == 4 { 17 } else { 4 }, 1 << place);
                let number = |back: u64| Script::number(&high, place + 1, last - back);
                self.key(&number(count - 1));
                for back in (0..count).rev() {
                    self.frame(
                        &number(back),
                        1,
                        if back == 2 { Flaw::MarkedBad } else { Flaw::None },
                    );
                }
            }
            Scene::LastNumber => {
                self.key(&fixed(u64::MAX - 2));
                (u64::MAX - 2..=u64::MAX)
                    .for_each(|number| self.frame(&fixed(number), 1, Flaw::None));
                self.spends_key = true;
            }
            Scene::Order(place) => {
                // Bit 0 is fixed too, for a core that keeps the number after the highest.
                let [first, lower, higher, forged] = [false, false, true, true].map(|bit| {
                    let low = self.formulas.unknowns(place - 1);
                    [&[Value::ZERO], &low[..], &[Value::constant(bit)], &high[place + 1..]].concat()
                });
                self.key(&first);
                self.frame(&forged, 1, Flaw::TagBit(place % scheme.tag_bits()));
                self.frame(&forged, 1, Flaw::MarkedBad);
                self.accept_once(&first);
                self.accept_once(&higher);
                self.frame(&lower, 1, Flaw::Stale);
            }
            Scene::Ladder => {
                self.key(&fixed(2));
                self.frame(&fixed(1), 1, Flaw::Stale);
                for top in (0..63).rev().map(|place| u64::MAX >> place) {
                    self.accept_once(&fixed(top));
                    let after = top.checked_add(1);
                    self.frame(
                        &fixed(after.unwrap_or(0)),
                        1,
                        after.map_or(Flaw::Stale, |_| Flaw::None),
                    );
                }
            }
            Scene::Short => {
                for last in [longest.min(24), longest.min(2)] {
                    self.key(&counted(0));
                    (1..=last)
                        .for_each(|length| self.frame(&counted(length - 1), length, Flaw::None));
                }
                self.frame(&counted(longest.min(2)), longest, Flaw::None);
            }
            Scene::Lengths => {
                self.key(&counted(0));
                for (count, length) in [longest, 1].into_iter().enumerate() {
                    let message = self.message(&counted(count), length, Flaw::None);
                    self.send(&message, length, Flaw::None);
                    self.trunk.push(message);
                }
                let is_verifier = self.design.role() == Role::Verifier;
                let is_tried = |&length: &usize| longest <= MAX_CUT || self.is_near_longest(length);
                for length in (2..=longest).rev().filter(is_tried).collect::<Vec<_>>() {
                    let forged = (length, Flaw::TagBit(length % scheme.tag_bits()));
                    self.cuts.extend(is_verifier.then_some(forged));
                    self.cuts.extend((length < longest).then_some((length, Flaw::None)));
                }
            }
            Scene::Forgeries => {
                self.key(&counted(0));
                for bit in 0..scheme.tag_bits() {
                    self.frame(&counted(0), longest.min(1 + bit % 8), Flaw::TagBit(bit));
                }
                self.frame(&counted(0), 1, Flaw::None);
            }
            Scene::Mixture => self.mixture(&counted),
            Scene::Refused(length, flaw) => {
                self.key(&counted(0));
                self.frame(&counted(0), longest.min(11), Flaw::None);
                self.frame(&counted(1), length, flaw);
                self.frame(&counted(2), longest.min(11), Flaw::None);
            }
            Scene::Packings => self.packings(&counted),
            Scene::Flood => self.flood(&counted),
        }
    }

    fn flood(&mut self, counted: &dyn Fn(usize) -> Vec<Value>) {
        let (longest, width) = (self.design.scheme().max_bytes(), self.design.width());
        let held = if super::buffers(self.design) { (8 * longest).div_ceil(width) } else { 0 };
        let wanted = (held + SPARE_BEATS).next_power_of_two() + 2 * SPARE_BEATS;
        self.key(&counted(0));
        for (count, length) in [longest, 1, longest, longest].into_iter().cycle().enumerate() {
            if count > 2 && self.frames.iter().map(Vec::len).sum::<usize>() >= wanted {
                return;
            }
            self.frame(&counted(count), length, Flaw::None);
        }
    }

    fn packings(&mut self, counted: &dyn Fn(usize) -> Vec<Value>) {
        let (scheme, byte_lanes) = (self.design.scheme(), self.design.width() / 8);
        let (length, added) = match self.design.role() {
            Role::Tagger => (2 * byte_lanes, 0),
            Role::Verifier => (scheme.max_bytes().min(2 * byte_lanes), scheme.added_bytes()),
        };
        let (last, full) = ((length + added - 1) / byte_lanes, (1usize << byte_lanes) - 1);
        let is_tried = |&(keep, beat): &(usize, usize)| match beat == last {
            true => keep == 0 || !(keep + 1).is_power_of_two(),
            // A single missing byte goes in every beat, and each other pattern in one.
            false => (full ^ keep).is_power_of_two() || beat == keep % last,
        };
        let ways = (0..full).flat_map(|keep| (0..=last).map(move |beat| (keep, beat)));
        self.key(&counted(0));
        let mut count = 0;
        for (keep, beat) in ways.filter(is_tried) {
            self.frame(&counted(count), length, Flaw::BadlyPacked { beat, keep });
            count += 1;
            if count % 8 == 1 {
                self.frame(&counted(count), 1, Flaw::None);
                count += 1;
            }
        }
    }

    /// An authentic frame, and its number again straight after it.
    fn accept_once(&mut self, number: &[Value]) {
        self.frame(number, 1, Flaw::None);
        self.frame(number, 1, Flaw::Stale);
    }

    fn mixture(&mut self, counted: &dyn Fn(usize) -> Vec<Value>) {
        let scheme = self.design.scheme();
        let (longest, is_verifier) = (scheme.max_bytes(), self.design.role() == Role::Verifier);
        let (short, beat) = (longest.min(11), self.design.width() / 8);
        let flawed = [
            (true, short, Flaw::MarkedBad),
            (beat > 1, 2 * beat, Flaw::BadlyPacked { beat: 0, keep: 2 }),
            (scheme.needs_pads(), short, Flaw::NoPad),
            (is_verifier, short, Flaw::TagBit(0)),
            (is_verifier, 0, Flaw::None),
        ];
        self.key(&counted(0));
        let mut count = 0;
        for (_, length, flaw) in flawed.into_iter().filter(|it| it.0) {
            self.frame(&counted(count), short, Flaw::None);
            self.frame(&counted(count + 1), length, flaw);
            count += 2;
        }
        if is_verifier {
            self.frame(&counted(0), short, Flaw::Stale);
            (1..scheme.added_bytes()).for_each(|length| self.runt(length));
        }
        self.frame(&counted(count), short, Flaw::None);
    }
}
