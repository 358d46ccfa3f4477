//! Gathers the frames that come in, and gives each its key.

use std::collections::VecDeque;

use rmauth_hdl::{FrameDesign, Role};

use super::Checked;
use super::frame::Frame;
use super::keys::Keys;
use super::layout::Layout;
use super::tally::Tally;
use crate::frame::beat::Beat;
use crate::frame::pins::{IN, KEY, NUMBER_BYTES, is_ethernet_verifier};
use crate::ports::Sample;

const SPENT: &str = "the tagger went on to another frame after frame 2^64 - 1";

pub(super) struct Intake {
    pub(super) keys: Keys,
    pub(super) frames: VecDeque<Frame>,
    pub(super) layout: Layout,
    /// The number that a tagger's frame took last, until the registers' scoreboard takes it.
    pub(super) last_numbered: Option<u64>,
    /// Buffers to use again.
    spare: Vec<Vec<u8>>,
    width: usize,
    is_tagger: bool,
    /// Frames come by [`Intake::admit`], and not from the ports.
    is_behind_receiver: bool,
    /// The beats of the newest frame so far.
    beats: usize,
    /// The beat on offer is in its frame already.
    is_noted: bool,
}

impl Intake {
    pub(super) fn new(design: &FrameDesign) -> Self {
        Self {
            keys: Keys::new(design.scheme()),
            frames: VecDeque::new(),
            layout: Layout::of(design.scheme()),
            last_numbered: None,
            spare: Vec::new(),
            width: design.width() / 8,
            is_tagger: design.role() == Role::Tagger,
            is_behind_receiver: is_ethernet_verifier(design),
            beats: 0,
            is_noted: false,
        }
    }

    /// Whether a tagger's oldest frame has yet to bring an address byte before `end`.
    #[inline]
    pub(super) fn lacks_addresses(&self, end: usize) -> bool {
        self.beats * self.width < end.min(self.layout.address_bytes) && !self.frames[0].is_complete
    }

    #[inline]
    pub(super) fn observe(&mut self, sample: &Sample, tally: &mut Tally) -> Checked {
        self.keys.check_status(sample, || self.is_ending())?;
        let is_key_start = sample.transfers(KEY) && !self.keys.is_loading();
        let is_open = |frame: &&Frame| frame.session.is_some() && !frame.is_in;
        if is_key_start
            && !(sample.transfers(IN) && sample.is_high(IN.last))
            && let Some(frame) = self.frames.back().filter(is_open)
        {
            return Err(format!("s_axis_key was taken in the middle of {}", frame.name()));
        }
        if sample.is_high(IN.valid) && !self.is_behind_receiver {
            self.take_beat(sample)?;
        }
        if self.keys.observe(sample, tally) {
            for index in 0..self.frames.len() {
                if self.frames[index].is_begun {
                    self.give_key(index)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn take_beat(&mut self, sample: &Sample) -> Checked {
        if self.frames.back().is_none_or(|frame| frame.is_in) {
            let mut frame = self.empty_frame();
            if self.is_tagger {
                self.layout.append_header(&mut frame.bytes);
            }
            self.frames.push_back(frame);
            self.beats = 0;
        }
        let index = self.frames.len() - 1;
        let (frame, is_taken) = (&mut self.frames[index], sample.is_high(IN.ready));
        if !std::mem::replace(&mut self.is_noted, !is_taken) {
            frame.push(Beat::on(IN, sample, self.width), self.width);
            if self.is_tagger {
                self.layout.place_addresses(&mut frame.bytes, self.beats * self.width);
                frame.is_zero_filled = frame.is_complete && self.layout.fill(&mut frame.bytes);
            } else {
                frame.read_number(self.layout);
            }
            self.beats += 1;
        }
        frame.is_in = is_taken && frame.is_complete;
        if is_taken && !std::mem::replace(&mut frame.is_begun, true) {
            self.give_key(index)?;
        }
        Ok(())
    }

    fn empty_frame(&mut self) -> Frame {
        let mut bytes = self.spare.pop().unwrap_or_default();
        bytes.clear();
        Frame { bytes, ..Frame::default() }
    }

    /// For a stage in front to fill, and perhaps to [`Intake::admit`].
    pub(super) fn frame_under_current_key(&mut self) -> Frame {
        Frame { session: self.keys.current().cloned(), ..self.empty_frame() }
    }

    pub(super) fn admit(&mut self, frame: Frame) {
        self.frames.push_back(Frame { is_begun: true, is_complete: true, is_in: true, ..frame });
    }

    /// Ties a frame to the key in force, if it has none yet. In a tagger that numbers it.
    pub(super) fn give_key(&mut self, index: usize) -> Checked {
        let frame = &mut self.frames[index];
        if frame.session.is_some() {
            return Ok(());
        }
        let Some(session) = self.keys.current() else {
            return if self.keys.is_spent() { Err(SPENT.into()) } else { Ok(()) };
        };
        if self.is_tagger {
            let model = &mut session.borrow_mut().model;
            let number = model.next_number().ok_or(SPENT)?;
            model.pass(number);
            let place = &mut frame.bytes[self.layout.number_at()..][..NUMBER_BYTES];
            place.copy_from_slice(&number.to_le_bytes());
            (frame.number, self.last_numbered) = (Some(number), Some(number));
        }
        frame.session = Some(session.clone());
        Ok(())
    }

    /// Whether a tagger has given its last number to a frame, or has a frame on offer for it.
    fn is_ending(&self) -> bool {
        let Some(session) = self.keys.current().filter(|_| self.is_tagger) else { return false };
        let is_offered = self.frames.back().is_some_and(|frame| frame.session.is_none());
        session.borrow().model.next_number().is_none_or(|next| next == u64::MAX && is_offered)
    }

    /// Forgets the oldest frame.
    pub(super) fn retire(&mut self) {
        self.spare.extend(self.frames.pop_front().map(|frame| frame.bytes));
    }
}
