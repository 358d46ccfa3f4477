//! Learns the pads from the answers on the ports, and holds both sides to the pad store's rules.

use std::collections::VecDeque;

use super::Checked;
use super::keys::Keys;
use crate::frame::pins::{KEY, PAD, REQUEST};
use crate::ports::Sample;

const BLAME: &str = "the bench's pad store is at fault, not the core";

#[derive(Default)]
pub(super) struct Requests {
    unanswered: VecDeque<u64>,
    /// The first one's answer is on offer, and has been noted.
    is_noted: bool,
}

impl Requests {
    #[inline]
    pub(super) fn observe(&mut self, sample: &Sample, keys: &Keys) -> Checked {
        if sample.is_high(REQUEST.valid) && (keys.is_loading() || sample.transfers(KEY)) {
            return Err("m_axis_number asks for a pad while a key goes in".into());
        }
        if sample.transfers(REQUEST) {
            self.unanswered.push_back(sample.word(REQUEST.data));
        }
        if sample.is_high(PAD.valid) && !self.is_noted {
            self.note(sample, keys)?;
        }
        if sample.transfers(PAD) {
            self.is_noted = false;
            let unasked = || format!("s_axis_pad answers no request: {BLAME}");
            self.unanswered.pop_front().ok_or_else(unasked)?;
        }
        match self.unanswered.front() {
            Some(number) if sample.transfers(KEY) => {
                Err(format!("s_axis_key was taken before the answer for pad {number}"))
            }
            _ => Ok(()),
        }
    }

    /// An offer must stand until it is taken, so a core may act on it already.
    fn note(&mut self, sample: &Sample, keys: &Keys) -> Checked {
        let (Some(&number), Some(session)) = (self.unanswered.front(), keys.current()) else {
            return Ok(());
        };
        self.is_noted = true;
        let pad = sample.words(PAD.data).iter().rfold(0, |pad, &it| pad << 64 | u128::from(it));
        let answer = (!sample.is_high(PAD.user)).then_some(pad);
        let earlier = session.borrow_mut().pads.insert(number, answer);
        let Some(earlier) = earlier.filter(|&earlier| earlier != answer) else { return Ok(()) };
        let [was, is] =
            [earlier, answer].map(|it| it.map_or("none".into(), |it| format!("{it:#x}")));
        Err(format!("s_axis_pad gave {was} for number {number}, and now gives {is}: {BLAME}"))
    }
}
