//! The runs behind each property that is only bounded.
//!
//! A few bits of each number and tag are fixed, so that the right verdict is the same for all
//! values of the others. Between them, the runs put the deciding bit in every place.

use rmauth_golden::Keying;
use rmauth_hdl::{FrameDesign, Role};

use super::bench::Pace;
use super::script::{Flaw, Script};
use crate::Property;
use crate::symbolic::Value;

/// A core for longer payloads would take too long over every length.
const MAX_CUT: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub(super) enum Scene {
    /// A tagger's count carries into this bit.
    Carry(usize),
    /// A tagger reaches the last number.
    LastNumber,
    /// A verifier meets numbers that differ first in this bit.
    Order(usize),
    /// A verifier's mark climbs past every power of two, to the last number.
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
    /// Enough to fill any buffer, if the sink is slow.
    Flood,
}

pub(super) fn scenes(design: &FrameDesign, property: Property) -> Vec<(Scene, Pace)> {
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
                Scene::Flood,
            ];
            long.extend((!is_tagger).then_some(Scene::Refused(longest, Flaw::TagBit(0))));
            [at_all_paces(Scene::Mixture), in_turn(long)].concat()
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
                // Bit 0 is fixed too, for a core that keeps the number after the mark.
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
            Scene::Flood => {
                self.key(&counted(0));
                let short = std::iter::repeat_n(longest.min(16), 12);
                for (count, length) in [longest, 1, longest].into_iter().chain(short).enumerate() {
                    self.frame(&counted(count), length, Flaw::None);
                }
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
            (beat > 1, 2 * beat, Flaw::BadlyPacked),
            (scheme.keying() == Keying::Pads, short, Flaw::NoPad),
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
