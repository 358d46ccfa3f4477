//! A pad store that keeps its rules.

use std::collections::VecDeque;

use crate::frame::pins::{PAD, REQUEST};
use crate::ports::Sample;

/// What goes on `s_axis_pad`. The data is there even if the pad is missing, to tempt the core.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub(super) pad: u128,
    pub(super) is_missing: bool,
}

#[derive(Default)]
pub(super) struct Store {
    /// It takes no request until its last answer is taken.
    pub(super) is_one_register: bool,
    answers: VecDeque<Answer>,
    is_offered: bool,
}

impl Store {
    pub(super) fn reset(&mut self) {
        self.answers.clear();
        self.is_offered = false;
    }

    fn has_room(&self) -> bool {
        !self.is_one_register || self.answers.is_empty()
    }

    /// Whether it makes the core wait by choice.
    #[inline]
    pub(super) fn is_pausing(&self, sample: &Sample) -> bool {
        sample.stalls(REQUEST) && self.has_room() || !self.answers.is_empty() && !self.is_offered
    }

    #[inline]
    pub(super) fn drive(&mut self, sample: &mut Sample, [takes, answers]: [bool; 2], noise: u64) {
        sample.set_bit(REQUEST.ready, takes && self.has_room());
        if self.is_offered {
            return;
        }
        let answer = self.answers.front().filter(|_| answers);
        let (words, user) = answer
            .map_or(([noise, noise.swap_bytes()], noise >> 61 & 1 == 1), |it| {
                ([it.pad as u64, (it.pad >> 64) as u64], it.is_missing)
            });
        self.is_offered = answer.is_some();
        sample.set_bit(PAD.valid, self.is_offered);
        sample.set_bit(PAD.user, user);
        sample.set_words(PAD.data, &words);
    }

    #[inline]
    pub(super) fn observe(&mut self, sample: &Sample, answer: impl FnOnce(u64) -> Answer) {
        if sample.transfers(PAD) {
            self.answers.pop_front();
            self.is_offered = false;
        }
        if sample.transfers(REQUEST) {
            self.answers.push_back(answer(sample.word(REQUEST.data)));
        }
    }
}
