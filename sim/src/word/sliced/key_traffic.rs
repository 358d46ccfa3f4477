//! Random keys, a beat at a time. About one in four is malformed, each way of being so included.

use rmauth_golden::Selection;
use rmauth_hdl::{Design, KeyFormat};

use super::key_model::KeyModel;
use super::{Pace, Random, Wires, number};
use crate::plane::Plane;
use crate::word::pins::KEY;

pub(super) struct KeyTraffic<P> {
    pace: Pace,
    tag_bits: usize,
    length: Option<usize>,
    is_mask: bool,
    is_ascending: bool,
    sending: P,
    /// The beat that should have been the last has gone by.
    overrun: P,
    beats: Vec<P>,
    positions: Vec<P>,
    /// The next position to send, and the greatest that leaves room for those after it.
    position: Vec<P>,
    ceiling: Vec<P>,
    candidate: Vec<P>,
    /// The low bits in which an ascending position may differ from the one before.
    stride: Vec<P>,
}

impl<P: Plane> KeyTraffic<P> {
    pub(super) fn new(design: &Design, pace: Pace) -> Self {
        let (scheme, code) = (design.scheme(), design.scheme().code());
        let position = vec![P::ZERO; code.position_bits()];
        Self {
            pace,
            tag_bits: scheme.tag_bits(),
            length: code.length(),
            is_mask: design.key_format() == KeyFormat::Mask,
            is_ascending: scheme.selection() == Selection::Subset,
            sending: P::ZERO,
            overrun: P::ZERO,
            beats: number::counter(pace.key_beats),
            positions: number::counter(scheme.tag_bits()),
            ceiling: position.clone(),
            candidate: position.clone(),
            stride: position.clone(),
            position,
        }
    }

    #[inline(always)]
    pub(super) fn change_mood(&mut self, random: &mut Random<P>) {
        let (mut reached, period) = (P::ZERO, self.stride.len().div_ceil(2));
        for bit in self.stride.iter_mut().rev() {
            reached = reached | random.one_in(period);
            *bit = reached;
        }
    }

    #[inline(always)]
    pub(super) fn drive(
        &mut self,
        wires: &mut Wires<P>,
        random: &mut Random<P>,
        key: &KeyModel<P>,
        was_reset: P,
        [offer, noisy]: [P; 2],
        warm: P,
    ) {
        let sent = wires.transfers(KEY);
        let free = !wires.stalls(KEY) | was_reset;
        let position_sent = if self.is_mask { sent & wires.bit(KEY.data) } else { sent };
        self.sending = self.sending & !was_reset & !(sent & wires.bit(KEY.last));
        self.overrun = self.sending & (self.overrun | (sent & self.at_last_beat()));
        number::increment(sent, &mut self.beats);
        number::increment(position_sent, &mut self.positions);

        let change = random.one_in(2 * self.pace.round()) & warm;
        let start = !self.sending & (change | (!key.good & (random.one_in(16) | !warm)));
        self.sending = self.sending | start;
        number::set(start, &mut self.beats, 0);
        number::set(start, &mut self.positions, 0);
        let repeat = random.one_in(16 * self.tag_bits) & warm & P::splat(!self.is_mask);
        self.choose_position(random, start, position_sent & !repeat & !start);

        let valid = self.sending & offer;
        let garbled = !valid | (random.one_in(8 * self.pace.key_beats) & warm);
        let renewed = free & (valid | noisy);
        if self.is_mask {
            let here = !number::differ(&self.beats, &self.position);
            let bit = here & !number::is(&self.positions, self.tag_bits);
            number::copy(renewed, &mut wires.0[KEY.data], &[bit ^ garbled]);
        } else {
            number::copy(renewed, &mut wires.0[KEY.data], &self.position);
            random.refill(renewed & garbled, &mut wires.0[KEY.data]);
        }
        let last = self.last(random, warm) | (!valid & random.next());
        number::copy(free, &mut wires.0[KEY.last], &[last & (valid | noisy)]);
        wires.set_bit(KEY.valid, valid | !free);
    }

    #[inline(always)]
    fn at_last_beat(&self) -> P {
        number::is(&self.beats, self.pace.key_beats - 1)
    }

    /// An overlong key may run on until a counter in the core would have wrapped.
    #[inline(always)]
    fn last(&self, random: &mut Random<P>, warm: P) -> P {
        let early = random.one_in(16 * self.pace.key_beats) & warm;
        let late = random.one_in(16) & warm;
        let on_time = self.at_last_beat().select(!late, early);
        self.overrun.select(random.one_in(self.pace.key_beats + 1), on_time)
    }

    #[inline(always)]
    fn choose_position(&mut self, random: &mut Random<P>, start: P, step: P) {
        random.refill(P::ONES, &mut self.candidate);
        if !self.is_ascending {
            if let (Some(length), Some(top)) = (self.length, self.candidate.len().checked_sub(1)) {
                self.candidate[top] =
                    self.candidate[top] & !number::exceeds(&self.candidate, length - 1);
            }
            return number::copy(start | step, &mut self.position, &self.candidate);
        }
        // Above 2^32 the length is a power of two, and n - l is all ones but for its low bits.
        match self.length {
            Some(length) => number::set(start, &mut self.ceiling, length - self.tag_bits),
            None => {
                number::set(start, &mut self.ceiling, self.tag_bits - 1);
                for bit in &mut self.ceiling {
                    *bit = *bit ^ start;
                }
            }
        }
        number::set(start, &mut self.position, 0);
        number::increment(step, &mut self.position);
        number::increment(step, &mut self.ceiling);
        let leap = random.one_in(2 * self.tag_bits) | (start & random.next());
        for ((bit, &least), &stride) in
            self.candidate.iter_mut().zip(&self.position).zip(&self.stride)
        {
            *bit = (stride | leap).select(*bit, least);
        }
        let fits = number::less(&self.position, &self.candidate)
            & !number::less(&self.ceiling, &self.candidate);
        number::copy((start | step) & fits, &mut self.position, &self.candidate);
    }
}
