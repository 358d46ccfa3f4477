//! The key that each lane's core should hold, from the golden model's columns.

use rmauth_golden::{Code, Selection};
use rmauth_hdl::{Design, KeyFormat};

use super::{Wires, number};
use crate::plane::Plane;
use crate::word::pins::{KEY, RST};

pub(super) struct KeyModel<P> {
    code: Code,
    tag_bits: usize,
    key_beats: usize,
    is_mask: bool,
    is_ascending: bool,
    pub(super) loading: P,
    pub(super) good: P,
    pub(super) bad: P,
    malformed: P,
    beats: Vec<P>,
    positions: Vec<P>,
    position: Vec<P>,
    previous: Vec<P>,
    column: Vec<P>,
    /// For each tag bit, the generator's column at its position. They shift in from bit 0.
    columns: Vec<P>,
}

impl<P: Plane> KeyModel<P> {
    pub(super) fn new(design: &Design) -> Self {
        let (code, tag_bits) = (design.scheme().code().clone(), design.scheme().tag_bits());
        Self {
            tag_bits,
            key_beats: design.key_beat_count(),
            is_mask: design.key_format() == KeyFormat::Mask,
            is_ascending: design.scheme().selection() == Selection::Subset,
            loading: P::ZERO,
            good: P::ZERO,
            bad: P::ZERO,
            malformed: P::ZERO,
            beats: number::counter(design.key_beat_count()),
            positions: number::counter(tag_bits),
            position: vec![P::ZERO; code.position_bits()],
            previous: vec![P::ZERO; code.position_bits()],
            column: vec![P::ZERO; code.source_bits()],
            columns: vec![P::ZERO; tag_bits * code.source_bits()],
            code,
        }
    }

    #[inline(always)]
    pub(super) fn tag(&self, source: &[P], pad: &[P], tag: &mut [P]) {
        for ((bit, &pad), column) in tag.iter_mut().zip(pad).zip(self.columns.chunks(source.len()))
        {
            let mut sum = pad;
            for (&entry, &coefficient) in column.iter().zip(source) {
                sum = sum ^ (entry & coefficient);
            }
            *bit = sum;
        }
    }

    /// Takes this cycle's beat, and returns the lanes in which it ends a key.
    #[inline(always)]
    pub(super) fn observe(&mut self, wires: &Wires<P>) -> P {
        let live = !wires.bit(RST);
        let beat = wires.transfers(KEY) & live;
        let ended = beat & wires.bit(KEY.last);
        if beat.any() {
            self.take_beat(beat, &wires.0[KEY.data]);
        }
        let complete =
            number::is(&self.beats, self.key_beats) & number::is(&self.positions, self.tag_bits);
        let well_formed = complete & !self.malformed;
        self.good = live & beat.select(ended & well_formed, self.good);
        self.bad = live & beat.select(ended & !well_formed, self.bad);
        self.loading = live & beat.select(!ended, self.loading);
        self.malformed = self.malformed & self.loading;
        number::set(!self.loading, &mut self.beats, 0);
        number::set(!self.loading, &mut self.positions, 0);
        ended
    }

    #[inline(always)]
    fn take_beat(&mut self, beat: P, data: &[P]) {
        let (found, position) =
            if self.is_mask { (beat & data[0], &self.beats[..]) } else { (beat, data) };
        number::copy(P::ONES, &mut self.position, position);
        let mut wrong = number::is(&self.positions, self.tag_bits);
        if let Some(length) = self.code.length() {
            wrong = wrong | number::exceeds(&self.position, length - 1);
        }
        if self.is_ascending {
            let is_first = number::is(&self.positions, 0);
            wrong = wrong | !(is_first | number::less(&self.previous, &self.position));
            number::copy(found, &mut self.previous, &self.position);
        }
        self.malformed =
            self.malformed | (found & wrong) | (beat & number::is(&self.beats, self.key_beats));
        number::increment(beat, &mut self.beats);
        number::increment(found, &mut self.positions);

        if !found.any() {
            return;
        }
        self.code.column(&self.position, P::ONES, &mut self.column);
        for held in self.columns.chunks_mut(self.column.len()) {
            for (entry, carried) in held.iter_mut().zip(&mut self.column) {
                (*entry, *carried) = (found.select(*carried, *entry), *entry);
            }
        }
    }
}
