//! Follows an Ethernet verifier's input, and passes on the frames that must get a verdict.

use rmauth_golden::FrameScheme;
use rmauth_hdl::FrameDesign;

use crate::frame::beat::Beat;
use crate::frame::pins::{DROPPED, IN, KEY, LOADED, UNSEALED};
use crate::frame::score::Checked;
use crate::frame::score::frame::Frame;
use crate::frame::score::intake::Intake;
use crate::frame::score::tally::Tally;
use crate::ports::Sample;

/// `frame_dropped` and `frame_unsealed` pulse this long after a beat of the frame that they mean.
/// Nothing else on the ports tells which frame that is.
const PULSE_DELAY: usize = 2;
/// Cycles after the core had a key and nothing to do, by which it must take frames again.
const RECOVERY: u64 = 16;

enum State {
    Idle,
    Receiving(Frame),
    /// The rest of a frame that has had its pulse.
    Skipping,
    /// The same, with what has come of the frame, until its marker is known to be missing.
    Unsealed(Frame),
}

pub(in crate::frame::score) struct Receiver {
    scheme: FrameScheme,
    width: usize,
    /// The input, delayed to meet the pulses.
    delay_line: [Option<Beat>; PULSE_DELAY],
    state: State,
    /// The last cycle in which a drop has a cause.
    may_drop_until: u64,
}

impl Receiver {
    pub(in crate::frame::score) fn new(design: &FrameDesign) -> Self {
        Self {
            scheme: design.scheme().clone(),
            width: design.width() / 8,
            delay_line: [None; _],
            state: State::Idle,
            may_drop_until: 0,
        }
    }

    pub(in crate::frame::score) fn is_busy(&self) -> bool {
        !matches!(self.state, State::Idle) || self.delay_line.iter().any(Option::is_some)
    }

    /// The core has no key, or may have no room.
    pub(in crate::frame::score) fn allow_drops(&mut self, cycle: u64) {
        self.may_drop_until = cycle + RECOVERY;
    }

    #[inline]
    pub(in crate::frame::score) fn observe(
        &mut self,
        sample: &Sample,
        cycle: u64,
        intake: &mut Intake,
        tally: &mut Tally,
    ) -> Checked {
        if !sample.is_high(IN.ready) {
            return Err("s_axis_frame_tready is low, but a MAC's receiver cannot wait".into());
        }
        if !sample.is_high(LOADED) || sample.is_high(KEY.valid) || !intake.frames.is_empty() {
            self.allow_drops(cycle);
        }
        let arriving = sample.is_high(IN.valid).then(|| Beat::on(IN, sample, self.width));
        let beat = std::mem::replace(&mut self.delay_line[cycle as usize % PULSE_DELAY], arriving);
        let is_first = matches!(self.state, State::Idle);
        if let Some(beat) = beat {
            if is_first {
                self.state = State::Receiving(intake.frame_under_current_key());
            }
            if let State::Receiving(frame) | State::Unsealed(frame) = &mut self.state {
                frame.push(beat, self.width);
                frame.read_number(intake.layout);
            }
        }
        if sample.is_high(DROPPED) || sample.is_high(UNSEALED) {
            self.pulse(sample, beat.map(|_| is_first), cycle, intake, tally)?;
        }
        if beat.is_some_and(|it| it.is_last) { self.end(intake) } else { Ok(()) }
    }

    /// `is_first` tells of the beat that the pulse follows, if there is one.
    #[cold]
    fn pulse(
        &mut self,
        sample: &Sample,
        is_first: Option<bool>,
        cycle: u64,
        intake: &mut Intake,
        tally: &mut Tally,
    ) -> Checked {
        let (is_dropped, is_unsealed) = (sample.is_high(DROPPED), sample.is_high(UNSEALED));
        let state = std::mem::replace(&mut self.state, State::Skipping);
        let (State::Receiving(mut frame), Some(is_first), true) =
            (state, is_first, is_dropped != is_unsealed)
        else {
            let port = if is_dropped { "frame_dropped" } else { "frame_unsealed" };
            return Err(format!(
                "{port} pulses, but not as a frame's only such pulse, {PULSE_DELAY} cycles after \
                 one of its beats"
            ));
        };
        if is_unsealed {
            tally.ethernet.unsealed += 1;
            self.state = State::Unsealed(frame);
            return Ok(());
        }
        if cycle > self.may_drop_until {
            return Err("frame_dropped pulses, but the core has a key and is empty".into());
        }
        tally.ethernet.dropped += 1;
        if !is_first {
            // What has reached the core ends there, as a bad frame.
            tally.ethernet.dropped_midway += 1;
            frame.is_cut_off = true;
            intake.admit(frame);
        }
        Ok(())
    }

    fn end(&mut self, intake: &mut Intake) -> Checked {
        match std::mem::replace(&mut self.state, State::Idle) {
            State::Receiving(frame) if frame.session.is_none() => {
                Err("a frame came without a good key, and frame_dropped did not pulse".into())
            }
            State::Receiving(frame) if self.scheme.is_unsealed(&frame.bytes) => Err(format!(
                "a frame of {} bytes has no marker, and frame_unsealed did not pulse",
                frame.bytes.len()
            )),
            State::Receiving(frame) => {
                intake.admit(frame);
                Ok(())
            }
            // A wrong `tkeep` leaves it open whether the marker's bytes were there.
            State::Unsealed(frame)
                if !self.scheme.is_unsealed(&frame.bytes)
                    && frame.unkept.first().is_none_or(|&it| it >= intake.layout.number_at()) =>
            {
                Err(format!("frame_unsealed pulsed for {}, which has its marker", frame.name()))
            }
            State::Unsealed(_) | State::Skipping | State::Idle => Ok(()),
        }
    }
}
