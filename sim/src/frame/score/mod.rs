//! Holds one frame core to the golden model.
//!
//! It assumes no latency. Outputs come from registers, so each cycle's are checked against the
//! inputs of earlier cycles alone.

mod ethernet;
mod frame;
mod intake;
mod keys;
mod layout;
mod pads;
mod payloads;
mod registers;
mod tagger;
mod tally;
mod verdicts;

use rmauth_hdl::{FrameDesign, Role};

use self::ethernet::{Gaps, Receiver};
use self::frame::Frame;
use self::intake::Intake;
use self::pads::Requests;
use self::payloads::Payloads;
pub(super) use self::registers::RegisterScoreboard;
use self::tagger::Tagger;
use self::tally::Tally;
use self::verdicts::Verdicts;
use super::beat::Beat;
use super::pins::{IN, KEY, OUT, is_ethernet_verifier};
use crate::counts::Counts;
use crate::kind::Scoreboard;
use crate::ports::Sample;
use crate::report::Violation;

type Checked = Result<(), String>;

enum End {
    Tagger(Tagger),
    Verifier(Verdicts, Payloads),
}

pub(super) struct FrameScoreboard {
    design: FrameDesign,
    width: usize,
    /// The stages of `--ethernet`.
    gaps: Option<Gaps>,
    receiver: Option<Receiver>,
    intake: Intake,
    requests: Requests,
    end: End,
    tally: Tally,
    /// The input's data in the latest cycles, which a core with no buffer may let show.
    echoes: [u64; 32],
}

impl FrameScoreboard {
    pub(super) fn new(design: &FrameDesign) -> Self {
        Self {
            design: design.clone(),
            width: design.width() / 8,
            gaps: design.scheme().is_ethernet().then(Gaps::default),
            receiver: is_ethernet_verifier(design).then(|| Receiver::new(design)),
            intake: Intake::new(design),
            requests: Requests::default(),
            end: match design.role() {
                Role::Tagger => End::Tagger(Tagger::new(design)),
                Role::Verifier => {
                    End::Verifier(Verdicts::new(design.scheme()), Payloads::new(design))
                }
            },
            tally: Tally::default(),
            echoes: [0; _],
        }
    }

    /// A trace cannot show what a bit depends on, so only plainly harmless values pass.
    #[inline]
    fn check_idle(&mut self, sample: &Sample, previous: Option<&Sample>, cycle: u64) -> Checked {
        self.echoes[cycle as usize % self.echoes.len()] = sample.word(IN.data);
        let shown = sample.word(OUT.data);
        let may_echo = || self.design.role() == Role::Tagger || self.design.is_cut_through();
        if sample.is_high(OUT.valid)
            || shown == 0
            || previous.is_some_and(|it| it.word(OUT.data) == shown)
            || may_echo() && self.echoes.contains(&shown)
        {
            return Ok(());
        }
        Err(format!(
            "m_axis_frame_tdata shows {shown:#x} while idle, not zero or the last value sent"
        ))
    }

    #[inline(always)]
    fn check(&mut self, sample: &Sample, previous: Option<&Sample>, cycle: u64) -> Checked {
        self.check_idle(sample, previous, cycle)?;
        let is_new = |stream: crate::ports::Stream| {
            sample.is_high(stream.valid) && !previous.is_some_and(|it| it.stalls(stream))
        };
        if is_new(KEY) && !self.intake.keys.is_loading() {
            self.tally.shared.key_changes_in_flight += u64::from(self.in_flight() > 0);
            self.tally.ascon.keys_during_setup += u64::from(self.intake.keys.is_setting_up());
        }
        let beat = is_new(OUT).then(|| Beat::on(OUT, sample, self.width));
        let Self { gaps, receiver, intake, requests, end, tally, .. } = self;
        gaps.as_mut().map_or(Ok(()), |it| it.check(sample, intake))?;
        match end {
            End::Tagger(tagger) => beat.map_or(Ok(()), |beat| tagger.check(beat, intake))?,
            End::Verifier(verdicts, payloads) => {
                verdicts.check(sample, intake, tally)?;
                beat.map_or(Ok(()), |beat| payloads.check(beat, intake))?;
            }
        }
        requests.observe(sample, &intake.keys)?;
        receiver.as_mut().map_or(Ok(()), |it| it.observe(sample, cycle, intake, tally))?;
        intake.observe(sample, tally)?;
        match end {
            End::Tagger(tagger) => tagger.observe(sample, intake, tally)?,
            End::Verifier(verdicts, payloads) => {
                verdicts.predict(intake)?;
                payloads.skip_dropped(intake);
                // A frame stays in flight while its last beat waits.
                while verdicts.told > 0 && payloads.passed > usize::from(sample.stalls(OUT)) {
                    intake.retire();
                    verdicts.retire();
                    payloads.passed -= 1;
                }
            }
        }
        Ok(())
    }
}

/// What the limit of `--registers` acts on.
impl FrameScoreboard {
    /// The number that a tagger's frame on offer has yet to take.
    fn offered_number(&self) -> Option<u64> {
        self.intake.frames.back().filter(|frame| frame.session.is_none())?;
        self.intake.keys.current()?.borrow().model.next_number()
    }

    /// The authentic frames that have not begun to leave a verifier.
    fn undelivered(&mut self) -> impl Iterator<Item = &mut Frame> {
        let begun = match &self.end {
            End::Tagger(_) => self.intake.frames.len(),
            End::Verifier(_, payloads) => payloads.passed + usize::from(payloads.is_midway()),
        };
        let frames = self.intake.frames.iter_mut().skip(begun);
        frames.filter(|frame| frame.is_authentic() && !frame.is_discarded)
    }

    /// Whether a verifier is in the middle of a frame's delivery.
    fn is_delivering(&self) -> bool {
        matches!(&self.end, End::Verifier(_, payloads) if payloads.is_midway())
    }
}

impl Scoreboard for FrameScoreboard {
    fn reset(&mut self) {
        self.tally.ascon.resets_during_setup += u64::from(self.intake.keys.is_setting_up());
        *self = Self { tally: std::mem::take(&mut self.tally), ..Self::new(&self.design) };
    }

    fn observe(
        &mut self,
        sample: &Sample,
        previous: Option<&Sample>,
        cycle: u64,
    ) -> Result<(), Violation> {
        self.check(sample, previous, cycle).map_err(|problem| Violation::new(cycle, problem))
    }

    fn in_flight(&self) -> usize {
        let frames = self.intake.frames.iter().filter(|it| it.is_begun || it.session.is_some());
        let End::Verifier(verdicts, payloads) = &self.end else { return frames.count() };
        let owed =
            frames.enumerate().filter(|(index, it)| *index >= verdicts.told || it.is_authentic());
        let is_arriving = self.receiver.as_ref().is_some_and(Receiver::is_busy);
        owed.count().max(payloads.is_midway().into()) + usize::from(is_arriving)
    }

    fn counts(&self) -> Counts {
        self.tally.counts(&self.design)
    }
}

/// Says how an output beat differs from the golden model's.
fn differences(actual: Beat, expected: Beat) -> String {
    let ports = |beat: Beat| [beat.data, beat.keep.into(), beat.is_last.into(), beat.user.into()];
    let pairs =
        ["tdata", "tkeep", "tlast", "tuser"].into_iter().zip(ports(actual)).zip(ports(expected));
    let wrong = pairs.filter(|((_, is), right)| is != right);
    let say =
        |((name, is), right)| format!("m_axis_frame_{name} is {is:#x} and should be {right:#x}");
    wrong.map(say).collect::<Vec<_>>().join(", ")
}
