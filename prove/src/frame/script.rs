//! A run's traffic, and what the core must make of it. Lengths are fixed, and data is unknown.

use std::collections::VecDeque;

use rmauth_golden::{FrameScheme, FrameVerdict};
use rmauth_hdl::{FrameDesign, Role};
use rustc_hash::FxHashMap;

use super::beat::{Beat, Bits, beats};
use super::definition;
use crate::symbolic::{Formulas, Value};

/// What is wrong with a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Flaw {
    None,
    MarkedBad,
    /// One of its beats has this `tkeep`. In a tagger, all of them would otherwise be full.
    BadlyPacked {
        beat: usize,
        keep: usize,
    },
    NoPad,
    /// This bit of the tag is wrong, and the others are unknown.
    TagBit(usize),
    /// It has a number and a right tag, but is not fresh.
    Stale,
}

/// A payload under a number, with the tag of each of its lengths from 1 byte up.
pub(super) struct Message {
    number: Bits,
    payload: Bits,
    tags: Vec<Bits>,
}

/// What goes in under one key.
pub(super) struct Era {
    pub(super) key: Bits,
    pub(super) beats: Vec<Beat>,
    /// The store's answer for each number that matters.
    pub(super) pads: FxHashMap<Bits, Option<Bits>>,
}

pub(super) struct Script<'a> {
    pub(super) design: &'a FrameDesign,
    pub(super) formulas: Formulas,
    pub(super) eras: Vec<Era>,
    /// The frames that must come out.
    pub(super) frames: VecDeque<Vec<Beat>>,
    pub(super) verdicts: VecDeque<(FrameVerdict, Bits)>,
    /// The last key runs out of numbers, and a further frame must wait for ever.
    pub(super) spends_key: bool,
    /// The two messages of a script that is also played with the first cut short, and the lengths
    /// and flaws of those cuts, the last first.
    pub(super) trunk: Vec<Message>,
    pub(super) cuts: Vec<(usize, Flaw)>,
}

impl<'a> Script<'a> {
    pub(super) fn new(design: &'a FrameDesign, formulas: Formulas) -> Self {
        let (eras, frames, verdicts, trunk, cuts) = Default::default();
        Self { design, formulas, eras, frames, verdicts, spends_key: false, trunk, cuts }
    }

    /// A number with these `low` bits below `place`, and the bits of `high` from there up.
    pub(super) fn number(high: &[Value], place: usize, low: u64) -> Bits {
        (0..64)
            .map(|bit| if bit < place { Value::constant(low >> bit & 1 == 1) } else { high[bit] })
            .collect()
    }

    /// Loads a key that is unknown but for its first number.
    pub(super) fn key(&mut self, first: &[Value]) {
        let rest = self.design.scheme().key_bytes() - FrameScheme::NUMBER_BYTES;
        let key = [first, &self.formulas.unknowns(8 * rest)].concat();
        self.eras.push(Era { key, beats: Vec::new(), pads: FxHashMap::default() });
    }

    /// Sends a payload of so many bytes. A tagger must give it `number`, and a verifier gets it so.
    pub(super) fn frame(&mut self, number: &[Value], length: usize, flaw: Flaw) {
        let message = self.message(number, length, flaw);
        self.send(&message, length, flaw);
    }

    /// Whether the next cut has just so many beats in common with the trunk.
    pub(super) fn parts_after(&self, beats: usize) -> bool {
        self.cuts.last().is_some_and(|&(length, _)| {
            let is_tagger = self.design.role() == Role::Tagger;
            let bytes = if is_tagger { length - 1 } else { FrameScheme::NUMBER_BYTES + length };
            8 * bytes / self.design.width() == beats
        })
    }

    /// The script of the next cut, if that parts after `beats`. It takes the formulas.
    pub(super) fn cut(&mut self, beats: usize, formulas: &mut Formulas) -> Option<Self> {
        let (length, flaw) = self.parts_after(beats).then(|| self.cuts.pop())??;
        let mut script = Self::new(self.design, formulas.take());
        let Era { key, pads, .. } = &self.eras[0];
        script.eras.push(Era { key: key.clone(), beats: Vec::new(), pads: pads.clone() });
        script.send(&self.trunk[0], length, flaw);
        // A frame after every cut would cost several times as much.
        if self.is_near_longest(length) {
            script.send(&self.trunk[1], 1, Flaw::None);
        }
        Some(script)
    }

    /// These lengths fill the last beat in every way.
    pub(super) fn is_near_longest(&self, length: usize) -> bool {
        length + self.design.width().max(16) / 8 > self.design.scheme().max_bytes()
    }

    /// Sends the first `length` bytes of a message.
    pub(super) fn send(&mut self, message: &Message, length: usize, flaw: Flaw) {
        let fits = (1..=self.design.scheme().max_bytes()).contains(&length);
        let (number, mut payload) = (&message.number[..], message.payload[..8 * length].to_vec());
        let mut tag = if fits { message.tags[length - 1].clone() } else { self.unknown_tag() };
        let (marked, packed) = (flaw == Flaw::MarkedBad, !matches!(flaw, Flaw::BadlyPacked { .. }));
        let byte_lanes = self.design.width() / 8;
        let mut sent;
        if self.design.role() == Role::Tagger {
            let bad = !fits || flaw != Flaw::None;
            if let Flaw::BadlyPacked { beat, keep } = flaw {
                // The rules leave open whether a byte that is not kept comes out as zero.
                let bytes = payload.chunks_mut(8).skip(beat * byte_lanes).zip(0..byte_lanes);
                bytes
                    .filter(|(_, lane)| keep >> lane & 1 == 0)
                    .for_each(|it| it.0.fill(Value::ZERO));
            }
            if bad {
                tag.fill(Value::ZERO);
            }
            sent = self.beats(&payload, marked, true);
            let sealed = self.beats(&[number, &payload, &tag].concat(), bad, false);
            self.frames.push_back(sealed);
        } else {
            let verdict = match flaw {
                _ if !fits || marked || !packed => FrameVerdict::Malformed,
                Flaw::Stale => FrameVerdict::Replayed,
                Flaw::NoPad | Flaw::TagBit(_) => FrameVerdict::Forged,
                _ => FrameVerdict::Authentic,
            };
            if let Flaw::TagBit(bit) = flaw {
                let (wrong, others) = (!tag[bit], self.unknown_tag());
                // Chance would never leave all the others right, so the first choice does.
                if self.formulas.choice != Some(0) {
                    tag = others;
                }
                tag[bit] = wrong;
            }
            sent = self.beats(&[number, &payload, &tag].concat(), marked, true);
            if verdict == FrameVerdict::Authentic {
                let opened = self.beats(&payload, false, false);
                self.frames.push_back(opened);
            }
            self.verdicts.push_back((verdict, number.into()));
        }
        if let Flaw::BadlyPacked { beat, keep } = flaw {
            sent[beat].pack(keep);
        }
        self.era().beats.extend(sent);
    }

    /// Sends a verifier so few bytes that they hold no payload.
    pub(super) fn runt(&mut self, length: usize) {
        let bytes = self.formulas.unknowns(8 * length);
        // The number is known, since a core may judge it before it sees the frame's end.
        let bytes: Bits =
            (0..).zip(bytes).map(|(at, it)| if at < 64 { Value::ZERO } else { it }).collect();
        let beats = self.beats(&bytes, false, true);
        self.era().beats.extend(beats);
        self.verdicts.push_back((FrameVerdict::Malformed, Vec::new()));
    }

    fn era(&mut self) -> &mut Era {
        self.eras.last_mut().expect("a script starts with a key")
    }

    fn unknown_tag(&mut self) -> Bits {
        self.formulas.unknowns(self.design.scheme().tag_bits())
    }

    pub(super) fn message(&mut self, number: &[Value], length: usize, flaw: Flaw) -> Message {
        let (scheme, width) = (self.design.scheme(), self.design.width());
        let payload = self.formulas.unknowns(8 * length);
        let pad = Some(self.unknown_tag()).filter(|_| flaw != Flaw::NoPad);
        let pad = self.era().pads.entry(number.into()).or_insert(pad).clone();
        // The store shows zeros where it has no pad, and a forger would count on that.
        let pad = pad.unwrap_or(vec![Value::ZERO; scheme.tag_bits()]);
        let key = self.era().key[64..].to_vec();
        let tagged = &payload[..8 * length.min(scheme.max_bytes())];
        let tags =
            definition::tags(&mut self.formulas, scheme, width, &key, [number, &pad, tagged]);
        Message { number: number.into(), payload, tags }
    }

    fn beats(&mut self, bits: &[Value], bad: bool, inward: bool) -> Vec<Beat> {
        beats(&mut self.formulas, self.design.width(), bits, bad, inward)
    }
}
